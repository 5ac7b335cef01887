import { serveSpooling } from '../../io/threads/spool-inputs.js';
import { ingest } from './ingest.js';

serveSpooling(ingest);
