import { serveLane } from '../../io/threads/spool-inputs.js';
import { ingest } from './ingest.js';

serveLane(ingest);
