import { workerData } from 'node:worker_threads';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import { serveTasks } from '../../io/workers.js';
import { ingest, type Ingested, type IngestSetup } from './ingest.js';

export interface WorkerReply {
  readonly ingested: Ingested;
  readonly spool: SpoolHandle;
}

const spool = new Spool();

serveTasks(async (path: string): Promise<WorkerReply> => {
  const ingested = await ingest(path, workerData as IngestSetup, spool);
  return { ingested, spool: spool.handle() };
});
