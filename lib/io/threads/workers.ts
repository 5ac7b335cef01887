// The one way to run tasks in a worker thread. How tasks are shared out is left to its callers.
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, parentPort, type Transferable, Worker } from 'node:worker_threads';
import { addressLimit, LIMITED_CODE_RANGE_MIB } from '../address-limit.js';
import { errorCode, errorMessage, InputError, UpstreamError, UsageError } from '../errors.js';

/** Each thread costs tens of megabytes, and past four the disk or the pipe sets the pace. */
export function defaultThreads(): number {
  return Math.min(4, availableParallelism());
}

type Failure =
  | { readonly kind: 'input' | 'usage' | 'internal'; readonly message: string; readonly stack?: string }
  | { readonly kind: 'upstream'; readonly notice: string; readonly file: string };
type Reply<Result> = { readonly result: Result } | { readonly failure: Failure };

/** A thread that does tasks one at a time, in order. Its script calls `serveTasks`. */
export class TaskThread<Task, Result> {
  private readonly worker: Worker;
  private readonly waiting: { resolve(result: Result): void; reject(error: unknown): void }[] = [];
  private death: Error | undefined;

  /** `setup` reaches the script as `workerData`. */
  constructor(script: URL, setup?: unknown) {
    const resourceLimits = addressLimit() === undefined ? undefined : { codeRangeSizeMb: LIMITED_CODE_RANGE_MIB };
    // Spools opened by the thread outlive it. Sharing our stdout or stderr would have Node make a pipe non-blocking, and
    // each write to a full one would then have to sleep.
    this.worker = new Worker(script, {
      workerData: setup,
      trackUnmanagedFds: false,
      stdout: true,
      stderr: true,
      resourceLimits,
    });
    this.worker.on('message', (reply: Reply<Result>) => {
      const waiter = this.waiting.shift();
      if ('failure' in reply) waiter?.reject(errorFrom(reply.failure));
      else waiter?.resolve(reply.result);
    });
    this.worker.on('error', (error) => {
      this.die(errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory' : `crashed: ${error.message}`);
    });
    this.worker.on('exit', () => {
      this.die('stopped before its work was done');
    });
  }

  /** Tasks given and not yet answered. */
  get backlog(): number {
    return this.waiting.length;
  }

  run(task: Task, transfer: readonly Transferable[] = []): Promise<Result> {
    if (this.death) return Promise.reject(this.death);
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.worker.postMessage(task, transfer);
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private die(how: string): void {
    this.death ??= new Error(`a worker thread ${how}`);
    for (const waiter of this.waiting.splice(0)) waiter.reject(this.death);
  }
}

/** The other end of a `TaskThread`. `transferOf` names the buffers of a result to move rather than copy. */
export function serveTasks<Result>(
  handle: (task: never) => Result | Promise<Result>,
  transferOf: (result: Result) => readonly Transferable[] = () => [],
): void {
  let queue = Promise.resolve();
  parentPort?.on('message', (task: unknown) => {
    queue = queue.then(async () => {
      try {
        const result = await handle(task as never);
        parentPort?.postMessage({ result }, transferOf(result));
      } catch (error) {
        parentPort?.postMessage({ failure: failureFrom(error) });
      }
    });
  });
}

// An error's class does not survive the trip between threads.
function failureFrom(error: unknown): Failure {
  if (error instanceof UpstreamError) return { kind: 'upstream', notice: error.notice, file: error.file };
  const kind = error instanceof InputError ? 'input' : error instanceof UsageError ? 'usage' : 'internal';
  return { kind, message: errorMessage(error), stack: error instanceof Error ? error.stack : undefined };
}

function errorFrom(failure: Failure): Error {
  if (failure.kind === 'upstream') return new UpstreamError(failure.notice, failure.file);
  const ErrorClass = { input: InputError, usage: UsageError, internal: Error }[failure.kind];
  return Object.assign(new ErrorClass(failure.message), { stack: failure.stack });
}

let nowhere: MessagePort | undefined;

/**
 * Frees memory now, which must not be used again. Left to the collector, spent buffers pile up by the hundred megabytes,
 * and each new one costs fresh pages.
 */
export function release(buffers: readonly ArrayBuffer[]): void {
  if (!nowhere) (nowhere = new MessageChannel().port1).close();
  nowhere.postMessage(null, buffers);
}
