// The work that can be done on another thread. A job takes its settings once, and gives a function that does a task.
import { inflateGroup } from '../../io/bgzf.js';
import { bytesOf } from '../../io/chunks.js';
import { RecordingReporter, type Report, type Reporter } from '../../io/reporter.js';
import { entropyJob } from '../entropy/job.js';
import { extractJob } from '../extract/job.js';
import { readStatsJob } from '../extract/read-stats.js';
import { hemiJob } from '../pileup/hemi.js';
import { pileupJob } from '../pileup/job.js';
import { rewriteJob } from '../rewrite/job.js';
import { sampleJob } from '../sample/job.js';

function inflateJob(file: string) {
  return ({ blocks, dataSize }: { blocks: Uint8Array; dataSize: number }): Uint8Array =>
    inflateGroup({ blocks: bytesOf(blocks), dataSize }, file);
}

const JOBS = { inflateJob, sampleJob, pileupJob, hemiJob, entropyJob, extractJob, readStatsJob, rewriteJob };

export type JobName = keyof typeof JOBS;
export type SettingsOf<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type TaskOf<Name extends JobName> = Parameters<ReturnType<(typeof JOBS)[Name]>>[0];
export type ResultOf<Name extends JobName> = ReturnType<ReturnType<(typeof JOBS)[Name]>>;

export interface JobRequest {
  /** The id stands for the job and its settings. */
  readonly id: number;
  /** This comes only with the first request of that id that a thread gets. */
  readonly setup?: { readonly name: JobName; readonly settings: unknown };
  readonly task: unknown;
}

export interface JobReply {
  readonly result: unknown;
  readonly reports: readonly Report[];
}

/** Runs one thread's tasks, and keeps each job's state from one task to the next. */
export class JobRunner {
  private readonly jobs = new Map<number, (task: never) => unknown>();
  private readonly report = new RecordingReporter();

  run({ id, setup, task }: JobRequest): JobReply {
    if (setup) {
      const job: (settings: never, report: Reporter) => (task: never) => unknown = JOBS[setup.name];
      this.jobs.set(id, job(setup.settings as never, this.report));
    }
    return { result: this.jobs.get(id)?.(task as never), reports: this.report.reports.splice(0) };
  }
}

/** Finds the memory behind a task or a result. It is moved between threads, so nothing else may be using it. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) return found.add(value.buffer as ArrayBuffer);
  if (typeof value !== 'object' || value === null) return found;
  for (const part of value instanceof Map ? value.values() : Object.values(value)) buffersIn(part, found);
  return found;
}
