// Checks on the files that a command line names, made before any work.
import { dirname, resolve } from 'node:path';
import { InputError, UsageError } from '../io/errors.js';
import { displayName, fileSize, isStdin, statOf } from '../io/read/raw-input.js';
import { isUrl, withoutQuery } from '../io/url.js';
import { bothInputAndOutput, identityOf } from '../io/write/input-guard.js';
import { STDOUT } from '../io/write/stdout.js';
import type { Arguments } from './arguments.js';
import type { OptionTable } from './options.js';

export function filesNamed({ uses }: Arguments, table: OptionTable, role: 'input' | 'output'): string[] {
  return [...uses].flatMap(([key, words]) => {
    const { file, pathsIn = (word: string) => [word] } = table[key];
    return file === role ? words.flat().flatMap(pathsIn) : [];
  });
}

const identity = (path: string, standardFd: number): string | undefined => identityOf(path === '-' ? standardFd : path);

export function checkFiles(inputs: readonly string[], outputs: readonly string[]): void {
  const read = new Map(inputs.map((path) => [identity(path, 0), path]));
  read.delete(undefined);
  const written = new Set<string>();
  for (const path of outputs) {
    const input = read.get(identity(path, 1));
    if (input !== undefined) throw bothInputAndOutput(displayName(input));
    if (path === STDOUT) continue;
    if (isUrl(path)) throw new InputError('is a URL; write a file, and upload that', { file: withoutQuery(path) });
    if (written.has(resolve(path))) throw new UsageError(`${path} is named as two outputs`);
    written.add(resolve(path));
    if (!statOf(dirname(path))) throw new InputError('its folder does not exist; make it first', { file: path });
  }
}

/** modality separates a list's items with spaces, which makes all but the first into operands here. */
export function checkStrayItems({ flags }: Arguments, table: OptionTable): void {
  const isStray = (word: string): boolean => !/^-$|\/|\.[a-z]\w*$/i.test(word) && !statOf(word);
  for (const { key, flag, words, followers = [] } of flags) {
    const strays = followers.filter(isStray);
    if (strays.length === 0) continue;
    const advice = table[key].isList
      ? `to give ${flag} several items, separate them with commas: ${[...words, ...strays].join()}`
      : flag === '-v' && 'covariates' in table && "-v means verbose here, and modality's -v is --covariates";
    if (advice) throw new InputError(`no such file or folder; ${advice}`, { file: strays[0] });
  }
}

export function checkStdinReadOnce(inputs: readonly string[]): void {
  const isReadOnce = (path: string): boolean => isStdin(path) && fileSize(path) === undefined;
  if (inputs.filter(isReadOnce).length > 1) throw new UsageError('stdin (-) can be only one of the inputs');
}

/** Overlapping patterns of file names would count a sample twice. */
export function repeatedFiles(paths: readonly string[]): string[] {
  const seen = new Set<string>();
  return paths.flatMap((path) => {
    const key = identity(path, 0) ?? path;
    return seen.size === seen.add(key).size
      ? [`${displayName(path)} is given more than once, and counts each time`]
      : [];
  });
}
