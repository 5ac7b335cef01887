import { fileSize } from '../../io/raw-input.js';
import { Spool } from '../../io/spool.js';
import { TaskThread } from '../../io/workers.js';
import type { WorkerReply } from './ingest-worker.js';
import { ingest, type Ingested, type IngestOptions, type IngestSetup } from './ingest.js';
import { rowsEach } from './run-join.js';

/** A worker takes about as long to start as this many compressed bytes take to read. */
const BYTES_WORTH_A_WORKER = 2 << 20;
/** Pipes are read side by side, so that the programs behind them run side by side. */
const PIPES_AT_ONCE = 16;

export interface SpooledInput extends Ingested {
  readonly spool: Spool;
}

/**
 * Reads all inputs into spools. A few lanes each take one input after another into a spool of their own, so the
 * number of open files does not grow with the number of inputs.
 */
export async function ingestAll(
  paths: readonly string[],
  options: IngestOptions,
  threads: number,
): Promise<SpooledInput[]> {
  const sizes = paths.map(fileSize);
  const files = [...paths.keys()].filter((input) => sizes[input] !== undefined);
  const pipes = [...paths.keys()].filter((input) => sizes[input] === undefined);
  const bytes = files.reduce((sum, input) => sum + (sizes[input] ?? 0), 0);
  const workers = Math.max(0, Math.min(threads - 1, files.length - 1, Math.floor(bytes / BYTES_WORTH_A_WORKER)));
  const blockRows = rowsEach(paths.length);
  const setup: IngestSetup = { ...options, blockRows, inflateHere: workers === threads - 1 };
  const results = new Array<SpooledInput>(paths.length);

  async function laneHere(queue: number[]): Promise<void> {
    const spool = new Spool();
    for (let input = queue.shift(); input !== undefined; input = queue.shift()) {
      results[input] = { ...(await ingest(paths[input], setup, spool)), spool };
    }
  }

  async function laneInWorker(queue: number[]): Promise<void> {
    const thread = new TaskThread<string, WorkerReply>(new URL('./ingest-worker.js', import.meta.url), setup);
    const replies = new Map<number, WorkerReply>();
    try {
      for (let input = queue.shift(); input !== undefined; input = queue.shift()) {
        replies.set(input, await thread.run(paths[input]));
      }
    } finally {
      await thread.close();
    }
    let spool: Spool | undefined;
    for (const [input, reply] of [...replies].reverse()) {
      spool ??= Spool.adopt(reply.spool);
      results[input] = { ...reply.ingested, spool };
    }
  }

  await Promise.all([
    ...Array.from({ length: Math.min(pipes.length, PIPES_AT_ONCE) }, () => laneHere(pipes)),
    ...Array.from({ length: workers }, () => laneInWorker(files)),
    laneHere(files),
  ]);
  return results;
}
