// Shares out large tasks that can be listed beforehand. Each thread takes the next one when it is free, this thread too.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { serveTasks, TaskThread } from './workers.js';

interface Round<Task> {
  readonly tasks: readonly Task[];
  /** The index of the first task that no thread has taken, in shared memory. */
  readonly next: Int32Array;
}

type Done<Result> = [index: number, result: Result][];

async function takeTasks<Task, Result>(
  { tasks, next }: Round<Task>,
  work: (task: Task) => Result | Promise<Result>,
  onProgress?: (share: number) => void,
): Promise<Done<Result>> {
  const done: Done<Result> = [];
  for (let index; (index = Atomics.add(next, 0, 1)) < tasks.length;) {
    onProgress?.(index / tasks.length);
    // Waiting lets signals be seen between tasks.
    done.push([index, await nextTurn(await work(tasks[index]))]);
  }
  return done;
}

export class TaskPool<Task, Result> {
  private readonly threads: TaskThread<Round<Task>, Done<Result>>[];

  /** `script` calls `servePool` with the same `work`. */
  constructor(
    private readonly work: (task: Task) => Result | Promise<Result>,
    script: URL,
    workers: number,
  ) {
    this.threads = Array.from({ length: workers }, () => new TaskThread(script));
  }

  /** The results, in the order of the tasks. Every worker gets a copy of all the tasks, so they should be small. */
  async map(tasks: readonly Task[], onProgress?: (share: number) => void): Promise<Result[]> {
    const round = { tasks, next: new Int32Array(new SharedArrayBuffer(4)) };
    const shares = [...this.threads.map((thread) => thread.run(round)), takeTasks(round, this.work, onProgress)];
    const results = new Array<Result>(tasks.length);
    for (const [index, result] of (await Promise.all(shares)).flat()) results[index] = result;
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map((thread) => thread.close()));
  }
}

export function servePool(work: (task: never) => unknown): void {
  serveTasks((round: Round<never>) => takeTasks(round, work));
}
