// SIGKILL leaves a hidden file beside an output. Its name says whose it is, so that a later run can clear it away.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import zlib from 'node:zlib';
import { errorCode } from '../errors.js';

/** An output under construction, or the folder that it was about to replace. */
export type Ending = 'part' | 'old';

const HIDDEN_NAME = /^\..*\.[0-9a-f]+-\d+-[0-9a-f]{8}\.(part|old)$/s;
/** The names in each folder. A folder is listed once, since a run may write thousands of files in it. */
const listings = new Map<string, string[]>();

function orElse<T>(fallback: T, attempt: () => T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

/** A process id means something only on one machine, and in one container. */
function machine(): string {
  return zlib.crc32(hostname() + orElse('', () => fs.readlinkSync('/proc/self/ns/pid'))).toString(16);
}

const stemOf = (target: string): string => `.${basename(target).slice(0, 60)}.${machine()}-`;

export function hiddenPath(target: string, ending: Ending): string {
  return join(dirname(target), `${stemOf(target)}${process.pid}-${crypto.randomUUID().slice(0, 8)}.${ending}`);
}

function isDead(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

function hiddenNamesIn(folder: string): string[] {
  const names =
    listings.get(folder) ?? orElse([], () => fs.readdirSync(folder).filter((name) => HIDDEN_NAME.test(name)));
  listings.set(folder, names);
  return names;
}

/** Removes what dead writers of `target` left. A writer on another machine may be alive, so its files stay. */
export function clearLeftovers(target: string, ending: Ending): void {
  const [folder, stem] = [dirname(target), stemOf(target)];
  for (const name of hiddenNamesIn(folder)) {
    if (!name.startsWith(stem) || !name.endsWith(ending) || !isDead(parseInt(name.slice(stem.length)))) continue;
    // One that is another user's is no reason to fail.
    orElse(undefined, () => {
      fs.rmSync(join(folder, name), { recursive: true, force: true });
    });
  }
}
