// Reads many inputs into spools. A few readers each take one input after another into a spool of their own, so the number
// of open files does not grow with the number of inputs.
import { workerData } from 'node:worker_threads';
import { fileSize } from '../read/raw-input.js';
import { Spool, type SpoolHandle } from '../spool.js';
import { serveTasks, TaskThread } from './workers.js';

/** Pipes are read side by side, so that the programs behind them run side by side. */
const PIPES_AT_ONCE = 16;

/** Appends an input to a spool, and says where its parts lie there. */
type Ingest<Setup, Result> = (path: string, setup: Setup, spool: Spool) => Promise<Result>;

export interface SpoolPlan<Setup, Result> {
  readonly ingest: Ingest<Setup, Result>;
  readonly setup: Setup;
  /** Calls `serveSpooling` with the same `ingest`. */
  readonly script: URL;
  readonly workers: number;
}

export type Spooled<Result> = Result & { readonly spool: Spool };

/** How many workers pay for starting. Only regular files can be handed to one. */
export function workersWorth(paths: readonly string[], threads: number, bytesEach: number): number {
  const sizes = paths.flatMap((path) => fileSize(path) ?? []);
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  return Math.max(0, Math.min(threads - 1, sizes.length - 1, Math.floor(bytes / bytesEach)));
}

export async function spoolInputs<Setup, Result>(
  paths: readonly string[],
  { ingest, setup, script, workers }: SpoolPlan<Setup, Result>,
): Promise<Spooled<Result>[]> {
  const files: number[] = [];
  const pipes: number[] = [];
  for (const [input, path] of paths.entries()) (fileSize(path) === undefined ? pipes : files).push(input);
  const results = new Array<Spooled<Result>>(paths.length);

  async function spoolHere(queue: number[]): Promise<void> {
    const spool = new Spool();
    for (let input = queue.shift(); input !== undefined; input = queue.shift()) {
      results[input] = { ...(await ingest(paths[input], setup, spool)), spool };
    }
  }

  async function spoolInWorker(): Promise<void> {
    const thread = new TaskThread<string, readonly [Result, SpoolHandle]>(script, setup);
    const done = new Map<number, Result>();
    let handle: SpoolHandle | undefined;
    try {
      for (let input = files.shift(); input !== undefined; input = files.shift()) {
        const reply = await thread.run(paths[input]);
        done.set(input, reply[0]);
        handle = reply[1];
      }
    } finally {
      await thread.close();
    }
    if (!handle) return;
    const spool = Spool.adopt(handle);
    for (const [input, result] of done) results[input] = { ...result, spool };
  }

  await Promise.all([
    ...Array.from({ length: Math.min(pipes.length, PIPES_AT_ONCE) }, () => spoolHere(pipes)),
    ...Array.from({ length: workers }, spoolInWorker),
    spoolHere(files),
  ]);
  return results;
}

export function serveSpooling(ingest: Ingest<never, unknown>): void {
  const spool = new Spool();
  serveTasks(async (path: string) => [await ingest(path, workerData as never, spool), spool.handle()]);
}
