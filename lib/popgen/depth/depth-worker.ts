import { workerData } from 'node:worker_threads';
import { Spool, type SpoolHandle } from '../../io/spool.js';
import { serveTasks } from '../../io/workers.js';
import { type DepthParsing, ingestDepths, type Ingested } from './ingest.js';

export type DepthReply = readonly [Ingested, SpoolHandle];

const spool = new Spool();
serveTasks<DepthReply>(async (path: string) => [
  await ingestDepths(path, workerData as DepthParsing, spool),
  spool.handle(),
]);
