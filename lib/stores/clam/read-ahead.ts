import { mapAhead } from '../../io/chunks.js';
import { TaskThread } from '../../io/threads/workers.js';
import type { Batch, Batches } from '../../table/batch.js';
import type { Stretch } from '../../table/contigs.js';

/** This many batches keep their consumer busy while the next chunk is inflated. */
const BATCHES_AHEAD = 64;

export interface RowsWanted {
  readonly location: string;
  readonly stretches: readonly Stretch[];
}

function* forever(): Generator<undefined> {
  for (;;) yield undefined;
}

/** A store's runs, inflated and joined on another thread. */
export async function* readAhead(wanted: RowsWanted): Batches {
  const script = new URL('./clam-rows-worker.js', import.meta.url);
  const thread = new TaskThread<undefined, Batch | undefined>(script, wanted);
  try {
    for await (const batch of mapAhead(forever(), BATCHES_AHEAD, (task) => thread.run(task))) {
      if (!batch) return;
      yield batch;
    }
  } finally {
    await thread.close();
  }
}
