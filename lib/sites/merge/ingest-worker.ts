import { serveLane } from '../../io/lanes.js';
import { ingest } from './ingest.js';

serveLane(ingest);
