// Shares streams of small tasks among threads, this one too, and gives the results in order.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { awaitedLater, mapAhead } from '../chunks.js';
import { serveTasks, TaskThread } from './workers.js';

/** A worker has its next task waiting, so that it does not idle while this thread is busy with one of its own. */
const TASKS_EACH = 3;

/** One kind of work. A result is moved between threads and not copied, so it must have memory of its own. */
export interface Job<Setup, Task, Result extends ArrayBufferView> {
  readonly name: string;
  readonly prepare: (setup: Setup) => ((task: Task) => Result) | Promise<(task: Task) => Result>;
}

type Message = { readonly job: string; readonly setup: unknown } | { readonly task: unknown } | 'hello';
type Thread = TaskThread<Message, ArrayBufferView | undefined>;

export class SharedStream {
  private threads: Thread[] = [];
  /** Those that have loaded. A task given to another would hold up the results behind it. */
  private readonly ready: Thread[] = [];

  /** `script` calls `serveStream` with all the jobs that will be asked for. Without it, this thread does all the work. */
  constructor(private readonly workers?: { readonly script: URL; readonly count: number }) {}

  /** Call it once the work is known to be worth them. They load while this thread goes on, and may join late. */
  startWorkers(): void {
    const { workers } = this;
    if (!workers || this.threads.length > 0) return;
    this.threads = Array.from({ length: workers.count }, () => new TaskThread(workers.script));
    // A worker that fails to start is never ready, and the others do its share.
    for (const thread of this.threads) void awaitedLater(thread.run('hello').then(() => this.ready.push(thread)));
  }

  /** One stream must end before the next begins. */
  async *map<Setup, Task, Result extends ArrayBufferView>(
    job: Job<Setup, Task, Result>,
    setup: Setup,
    tasks: AsyncIterable<Task> | Iterable<Task>,
  ): AsyncGenerator<Result> {
    const work = await job.prepare(setup);
    const prepared = new Map<Thread, Promise<unknown>>();
    const run = async (task: Task): Promise<Result> => {
      const thread = this.ready.find(({ backlog }) => backlog < TASKS_EACH);
      if (!thread) return work(task);
      if (!prepared.has(thread)) prepared.set(thread, thread.run({ job: job.name, setup }));
      return (await Promise.all([prepared.get(thread), thread.run({ task })]))[1] as Result;
    };
    // Waiting between tasks lets signals and the workers' replies be seen.
    async function* paced(): AsyncGenerator<Task> {
      for await (const task of tasks) yield await nextTurn(task);
    }
    yield* mapAhead(paced(), 3 * TASKS_EACH * (1 + (this.workers?.count ?? 0)), run);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }
}

export function serveStream(jobs: readonly Job<never, never, ArrayBufferView>[]): void {
  let work: ((task: never) => ArrayBufferView) | undefined;
  serveTasks(
    async (message: Message) => {
      if (message === 'hello') return undefined;
      if ('task' in message) return work?.(message.task as never);
      work = await jobs.find(({ name }) => name === message.job)?.prepare(message.setup as never);
      if (!work) throw new Error(`this worker has no job ${message.job}`);
      return undefined;
    },
    (result) => (result ? [result.buffer as ArrayBuffer] : []),
  );
}
