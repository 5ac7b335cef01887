// Shares a stream of tasks among threads, this one too, and gives the results in order.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mapAhead } from '../chunks.js';
import { serveTasks, TaskThread } from './workers.js';

/** A worker has its next task waiting, so that it does not idle while this thread is busy with one of its own. */
const TASKS_EACH = 3;

type Message<Setup, Task> = { readonly setup: Setup } | { readonly task: Task };
type Prepare<Setup, Task, Result> = (setup: Setup) => Promise<(task: Task) => Result>;

export class SharedStream<Setup, Task, Result> {
  private threads: TaskThread<Message<Setup, Task>, Result | undefined>[] = [];

  /** `script` calls `serveStream` with the same `prepare`. */
  constructor(
    private readonly prepare: Prepare<Setup, Task, Result>,
    private readonly script: URL,
    private readonly threadCount: number,
  ) {}

  /** Call it once the work is known to be worth them. They load while this thread goes on, and may join late. */
  startWorkers(): void {
    if (this.threads.length > 0) return;
    this.threads = Array.from({ length: this.threadCount - 1 }, () => new TaskThread(this.script));
  }

  async *map(setup: Setup, tasks: AsyncIterable<Task>): AsyncGenerator<Result> {
    const work = await this.prepare(setup);
    const prepared = new Map<unknown, Promise<unknown>>();
    const run = async (task: Task): Promise<Result> => {
      const thread = this.threads.find(({ backlog }) => backlog < TASKS_EACH);
      if (!thread) return work(task);
      if (!prepared.has(thread)) prepared.set(thread, thread.run({ setup }));
      return (await Promise.all([prepared.get(thread), thread.run({ task })]))[1] as Result;
    };
    // Waiting between tasks lets the workers' replies be seen.
    async function* paced(): AsyncGenerator<Task> {
      for await (const task of tasks) yield await nextTurn(task);
    }
    try {
      yield* mapAhead(paced(), 3 * TASKS_EACH * this.threadCount, run);
    } finally {
      await Promise.all(this.threads.map((thread) => thread.close()));
    }
  }
}

/** A result that is bytes is moved and not copied, so it must have memory of its own. */
export function serveStream<Setup, Task>(prepare: Prepare<Setup, Task, Uint8Array>): void {
  let work: ((task: Task) => Uint8Array) | undefined;
  serveTasks(
    async (message: Message<Setup, Task>) => {
      if ('task' in message) return work?.(message.task);
      work = await prepare(message.setup);
      return undefined;
    },
    (result) => (result ? [result.buffer as ArrayBuffer] : []),
  );
}
