import { serveLane } from '../../io/threads/spool-inputs.js';
import { ingestDepths } from './ingest.js';

serveLane(ingestDepths);
