// Spools all the inputs of a merge, in worker threads where that pays.
import { type Spooled, spoolInputs, workersWorth } from '../../io/threads/spool-inputs.js';
import { ingest, type Ingested, type IngestOptions } from './ingest.js';
import { rowsEach } from './run-join.js';

/** A worker takes about as long to start as this many compressed bytes take to read. */
const BYTES_WORTH_A_WORKER = 2 << 20;

export type SpooledInput = Spooled<Ingested>;

export function ingestAll(paths: readonly string[], options: IngestOptions, threads: number): Promise<SpooledInput[]> {
  const workers = workersWorth(paths, threads, BYTES_WORTH_A_WORKER);
  const setup = { ...options, blockRows: rowsEach(paths.length), inflateHere: workers === threads - 1 };
  return spoolInputs(paths, { ingest, setup, workers, script: new URL('./ingest-worker.js', import.meta.url) });
}
