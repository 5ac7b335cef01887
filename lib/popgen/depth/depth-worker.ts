import { serveLane } from '../../io/lanes.js';
import { ingestDepths } from './ingest.js';

serveLane(ingestDepths);
