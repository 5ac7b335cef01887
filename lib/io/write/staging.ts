// Outputs are built under a hidden name beside their final one, and renamed when whole.
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { onFile, UsageError } from '../errors.js';
import { indexPaths } from '../index-paths.js';
import { statOf } from '../read/raw-input.js';
import { refuseRemovingInputs, refuseReplacingInput } from './input-guard.js';
import { clearLeftovers, hiddenPath } from './leftovers.js';

// Batch systems send the last two when a job's time is up.
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGUSR2'] as const;
const unfinished = new Set<Staged>();
const finished: string[] = [];
/** Whole outputs that wait for the others, by target. Undefined while each takes its name at once. */
let held: Map<string, Staged> | undefined;

/** The files and folders that this process has put in place. */
export function finishedOutputs(): readonly string[] {
  return finished;
}

/** Makes outputs wait for `releaseOutputs`, so that a run that fails leaves no mix of new files and old. */
export function holdOutputs(): void {
  held = new Map();
}

export function releaseOutputs(): void {
  const whole = [...(held?.values() ?? [])].filter((staged) => unfinished.has(staged));
  held = undefined;
  for (const staged of whole) staged.spareInputs();
  for (const staged of whole) staged.commit();
}

export function discardUnfinished(): void {
  for (const staged of unfinished) staged.discard();
}

function dieBySignal(signal: NodeJS.Signals): void {
  // A program that uses the library and handles the signal itself may mean to go on.
  if (process.listenerCount(signal) > 1) return;
  discardUnfinished();
  process.kill(process.pid, signal);
}

// Handlers run only between events, so they are there only while there is something to remove.
function setHandlers(method: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[method](signal, dieBySignal);
  process[method]('exit', discardUnfinished);
}

/** A symbolic link is followed, even to a file that is not there yet, as the shell's `>` would. */
function targetOf(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync.native(path);
  const folder = fs.realpathSync.native(dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(folder, fs.readlinkSync(path))) : join(folder, basename(path));
}

export interface StagingOptions {
  /** It may be a folder, and may replace the store that it was made from. */
  readonly isStore?: boolean;
}

/** A file or folder under construction at `temporary`. The caller creates it. */
export class Staged {
  readonly temporary: string;
  private readonly target: string;

  constructor(
    readonly path: string,
    private readonly options: StagingOptions = {},
  ) {
    this.target = onFile(path, () => targetOf(path));
    this.spareInputs();
    clearLeftovers(this.target, 'part');
    this.temporary = hiddenPath(this.target, 'part');
    if (unfinished.size === 0) setHandlers('on');
    unfinished.add(this);
  }

  spareInputs(): void {
    (this.options.isStore ? refuseRemovingInputs : refuseReplacingInput)(this.path);
  }

  commit(): void {
    if (held?.has(this.target)) throw new UsageError(`${this.path} is named as two outputs`);
    if (held) held.set(this.target, this);
    else this.takeName();
  }

  discard(): void {
    try {
      fs.rmSync(this.temporary, { recursive: true, force: true });
    } catch {
      // The failure that led here is the one to report.
    }
    this.forget();
  }

  private takeName(): void {
    onFile(this.path, () => {
      const old = fs.statSync(this.target, { throwIfNoEntry: false });
      if (old?.isFile() && fs.statSync(this.temporary).isFile()) fs.chmodSync(this.temporary, old.mode);
      this.removeOldIndexes();
      if (old?.isDirectory() && this.options.isStore) this.replaceFolder();
      else fs.renameSync(this.temporary, this.target);
    });
    clearLeftovers(this.target, 'old');
    finished.push(this.path);
    this.forget();
  }

  // The index of an earlier file would be believed, and would lose rows. A new one takes its name after this file.
  private removeOldIndexes(): void {
    for (const index of new Set([this.path, this.target].flatMap((path) => indexPaths(path)))) {
      if (statOf(index)?.isFile()) fs.rmSync(index);
    }
  }

  // A folder cannot be renamed over, so the old one steps aside, whole, until the new one is in place.
  private replaceFolder(): void {
    const aside = hiddenPath(this.target, 'old');
    fs.renameSync(this.target, aside);
    try {
      fs.renameSync(this.temporary, this.target);
    } catch (error) {
      fs.renameSync(aside, this.target);
      throw error;
    }
    fs.rmSync(aside, { recursive: true, force: true });
  }

  private forget(): void {
    unfinished.delete(this);
    if (unfinished.size === 0) setHandlers('off');
  }
}
