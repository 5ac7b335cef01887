// The worker thread that read-ahead.ts starts. It answers each task with the store's next batch.
import { workerData } from 'node:worker_threads';
import { ZarrStore } from '../../formats/zarr/store.js';
import { silentReporter } from '../../io/reporter.js';
import { serveTasks } from '../../io/threads/workers.js';
import type { Batch } from '../../table/batch.js';
import type { RowsWanted } from './read-ahead.js';
import { ClamColumns } from './slice.js';
import { openClamStore } from './store.js';

async function* rows({ location, stretches }: RowsWanted): AsyncGenerator<Batch, undefined> {
  const store = await openClamStore(await ZarrStore.open(location, silentReporter));
  yield* new ClamColumns([store]).rowsOf(stretches);
  return undefined;
}

const batches = rows(workerData as RowsWanted);
serveTasks(
  async () => (await batches.next()).value,
  // A batch's columns share one buffer.
  (batch) => (batch ? [batch.counts.buffer as ArrayBuffer] : []),
);
