// Shares out the tasks of the jobs in jobs.ts among threads, and gives their results in order.
import type { Inflater } from '../../formats/alignments/source.js';
import { transferableCopy } from '../../io/buffers.js';
import { bytesOf, mapAhead } from '../../io/chunks.js';
import { replay, type Reporter } from '../../io/reporter.js';
import { TaskThread } from '../../io/threads/workers.js';
import { entryOf } from '../maps.js';
import {
  buffersIn,
  type JobName,
  type JobReply,
  type JobRequest,
  JobRunner,
  type ResultOf,
  type SettingsOf,
  type TaskOf,
} from './jobs.js';

/** Workers take about as long to start as this many bytes take to deal with. */
const BYTES_WORTH_WORKERS = 4 << 20;

/** A place to run tasks: a worker, or this thread if `thread` is absent. */
interface Slot {
  readonly thread?: TaskThread<JobRequest, JobReply>;
  /** The ids of the jobs that it has been set up for. */
  readonly jobs: Set<number>;
  /** The size in bytes of the tasks that it has not finished. */
  load: number;
}

type Dispatch = (task: unknown) => Promise<JobReply>;
type Job<Name extends JobName> = (tasks: AsyncIterable<TaskOf<Name>>, ahead?: number) => AsyncGenerator<ResultOf<Name>>;

/** Does jobs on this thread while the input is small, and on workers once it is not. */
export class WorkerPool {
  private readonly runner = new JobRunner();
  private readonly inflaters = new Map<string, Dispatch>();
  private slots: Slot[] = [{ jobs: new Set(), load: 0 }];
  private bytesSeen = 0;
  private jobCount = 0;

  constructor(
    readonly threads: number,
    private readonly report: Reporter,
  ) {}

  /** Notes that so many more bytes are coming, and starts the workers once there are enough. */
  expectBytes(bytes: number): void {
    this.bytesSeen += bytes;
    if (this.bytesSeen < BYTES_WORTH_WORKERS || this.slots.length === this.threads) return;
    const script = new URL('./reads-worker.js', import.meta.url);
    this.slots = Array.from({ length: this.threads }, () => ({
      thread: new TaskThread(script),
      jobs: new Set(),
      load: 0,
    }));
  }

  /** Gives a function from tasks to their results, in order. What the tasks report comes in that order too. */
  job<Name extends JobName>(name: Name, settings: SettingsOf<Name>): Job<Name> {
    const dispatch = this.dispatcher(name, settings);
    const { report, threads } = this;
    return async function* (tasks, ahead = threads + 1) {
      for await (const { result, reports } of mapAhead(tasks, ahead, dispatch)) {
        replay(reports, report);
        yield result as ResultOf<Name>;
      }
    };
  }

  readonly inflate: Inflater = (groups, file, ahead = 4 * this.threads) => {
    const dispatch = entryOf(this.inflaters, file, () => this.dispatcher('inflateJob', file));
    return mapAhead(groups, ahead, async ({ blocks, dataSize }) => {
      const { result } = await dispatch({ blocks: transferableCopy(blocks), dataSize });
      return bytesOf(result as ResultOf<'inflateJob'>);
    });
  };

  async close(): Promise<void> {
    await Promise.all(this.slots.flatMap(({ thread }) => thread?.close() ?? []));
  }

  private dispatcher(name: JobName, settings: unknown): Dispatch {
    const id = this.jobCount++;
    return async (task) => {
      const buffers = [...buffersIn(task)];
      const size = buffers.reduce((sum, { byteLength }) => sum + byteLength, 0);
      this.expectBytes(size);
      const slot = this.slots.reduce((idlest, other) => (other.load < idlest.load ? other : idlest));
      const request = { id, task, setup: slot.jobs.has(id) ? undefined : { name, settings } };
      slot.jobs.add(id);
      if (!slot.thread) return this.runner.run(request);
      slot.load += size;
      const reply = await slot.thread.run(request, buffers);
      slot.load -= size;
      return reply;
    };
  }
}
