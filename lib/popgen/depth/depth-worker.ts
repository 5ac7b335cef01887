// The worker thread that open-tracks.ts starts.
import { serveSpooling } from '../../io/threads/spool-inputs.js';
import { ingestDepths } from './ingest.js';

serveSpooling(ingestDepths);
