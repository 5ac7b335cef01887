// No output may take the place of an input. Some of each are known only once the work is under way, such as the data
// that a tracks file names and the files of an output folder, so both are checked where they are opened.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../errors.js';

/** Paths by identity. Undefined in the library, whose caller may well rewrite a file that it has read. */
let inputs: Map<string, string> | undefined;

/** The same for every name of one file or folder, links too. Undefined for anything else. */
export function identityOf(file: string | number): string | undefined {
  try {
    const stats = typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true });
    return stats.isFile() || stats.isDirectory() ? `${stats.dev}.${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** From now on, these files and all that are read are safe from outputs. */
export function guardInputs(files: readonly string[]): void {
  inputs = new Map();
  files.forEach((path) => {
    noteInput(path);
  });
}

/** A folder stands for all that is in it. */
export function noteInput(path: string, file: string | number = path): void {
  const identity = inputs && identityOf(file);
  if (identity !== undefined) inputs?.set(identity, path);
}

export function bothInputAndOutput(name: string): UsageError {
  return new UsageError(`${name} is both an input and an output; write to another file`);
}

/** The identities of the folders that hold `path`, from the nearest to the root. */
function foldersAbove(path: string): (string | undefined)[] {
  const folders = [];
  if (identityOf(path) === undefined) return [];
  for (let at = fs.realpathSync(path); at !== dirname(at); at = dirname(at)) folders.push(identityOf(dirname(at)));
  return folders;
}

export function refuseReplacingInput(path: string): void {
  if (!inputs) return;
  const [itself, ...folders] = [identityOf(path), ...foldersAbove(path)].map((identity) => inputs?.get(identity ?? ''));
  if (itself !== undefined) throw bothInputAndOutput(itself);
  if (folders.some((folder) => folder !== undefined)) throw bothInputAndOutput(path);
}

/** For a store, which may replace itself, but not along with other inputs that lie in it. */
export function refuseRemovingInputs(folder: string): void {
  const identity = identityOf(folder);
  if (!inputs || identity === undefined) return;
  const inside = [...inputs.values()].find((path) => foldersAbove(path).includes(identity));
  if (inside !== undefined) throw new UsageError(`${inside} is an input, and would go with the old ${folder}; move it`);
}
