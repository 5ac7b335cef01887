// Outputs are built under a hidden name beside their final one, and renamed when whole.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onFile } from './errors.js';
import { statOf } from './raw-input.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const unfinished = new Set<Staged>();
const finished: string[] = [];

/** The files and folders that this process has put in place. */
export function finishedOutputs(): readonly string[] {
  return finished;
}

export function discardUnfinished(): void {
  for (const staged of unfinished) staged.discard();
}

function dieBySignal(signal: NodeJS.Signals): void {
  discardUnfinished();
  process.kill(process.pid, signal);
}

/** A file or folder under construction at `temporary`. The caller creates it. */
export class Staged {
  readonly temporary: string;
  /** A symbolic link is followed, as the shell's `>` would. */
  private readonly target: string;

  constructor(
    readonly path: string,
    private readonly options: { readonly replacesFolder?: boolean } = {},
  ) {
    this.target = statOf(path) ? fs.realpathSync(path) : path;
    const name = `.${basename(this.target).slice(0, 60)}.${crypto.randomUUID().slice(0, 8)}.part`;
    this.temporary = join(dirname(this.target), name);
    // Handlers run only between events, so they are there only while there is something to remove.
    if (unfinished.size === 0) for (const signal of SIGNALS) process.on(signal, dieBySignal);
    unfinished.add(this);
  }

  commit(): void {
    onFile(this.path, () => {
      const old = statOf(this.target);
      if (old?.isFile() && statOf(this.temporary)?.isFile()) fs.chmodSync(this.temporary, old.mode);
      if (old?.isDirectory() && this.options.replacesFolder) this.replaceFolder();
      else fs.renameSync(this.temporary, this.target);
    });
    finished.push(this.path);
    this.release();
  }

  discard(): void {
    if (statOf(this.temporary)) fs.rmSync(this.temporary, { recursive: true, force: true });
    this.release();
  }

  // A folder cannot be renamed over, so the old one steps aside, whole, until the new one is in place.
  private replaceFolder(): void {
    const aside = this.temporary.replace(/part$/, 'old');
    fs.renameSync(this.target, aside);
    try {
      fs.renameSync(this.temporary, this.target);
    } catch (error) {
      fs.renameSync(aside, this.target);
      throw error;
    }
    fs.rmSync(aside, { recursive: true, force: true });
  }

  private release(): void {
    unfinished.delete(this);
    if (unfinished.size === 0) for (const signal of SIGNALS) process.off(signal, dieBySignal);
  }
}
