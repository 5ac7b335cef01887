// The errors that a user can cause, and the wording that their messages share.
import { withoutQuery } from './url.js';

export interface Place {
  readonly file: string;
  readonly line?: number;
}

export const placeText = ({ file, line }: Place): string => (line === undefined ? file : `${file}:${line}`);

/** Something wrong with the data or the files. Exit 1. Word it as "what is wrong; what to do". */
export class InputError extends Error {
  override name = 'InputError';

  constructor(problem: string, place?: Place) {
    super(place ? `${placeText(place)}: ${problem}` : problem);
  }
}

/** Something wrong with the command line. Exit 2. */
export class UsageError extends Error {
  override name = 'UsageError';
}

/** The tool that wrote our input failed, and said so in the stream. */
export class UpstreamError extends InputError {
  constructor(
    /** What followed `##error=`, to be passed on unchanged. */
    readonly notice: string,
    readonly file: string,
  ) {
    super(`the tool that wrote it failed: ${notice.split('\t')[0]}`, { file });
  }
}

/** Whoever reads our output has had enough, as `head` does. Not a failure. */
export class ReaderLeft extends Error {}

const SYSTEM_PROBLEMS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full; free some space and run again',
  EDQUOT: 'the disk quota is used up; free some space and run again',
  EFBIG: 'the file is larger than this system allows; see ulimit -f',
  EMFILE: 'too many open files; raise ulimit -n',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Rewords an error of the operating system as one about `file`. Any other error is returned as it is. */
export function fileError(error: unknown, file: string): unknown {
  const code = errorCode(error);
  if (code === undefined || !(error instanceof Error) || !('syscall' in error)) return error;
  if (/^[a-z][a-z\d]+:\/\//i.test(file)) {
    const problem = 'is a URL, and only Zarr stores can be read from one; download it, or give <(curl -fsSL URL)';
    return new InputError(problem, { file: withoutQuery(file) });
  }
  return new InputError(SYSTEM_PROBLEMS[code] ?? error.message, { file });
}

/** Runs a file operation, so that its failure names `file`. */
export function onFile<T>(file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw fileError(error, file);
  }
}

/** Users' text as it appears in a message: quoted, escaped and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** The first few of `items`, for a message. */
export function listSome(items: Iterable<string>, most = 8): string {
  const all = [...items];
  if (all.length === 0) return 'none';
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}

/** Follows "a number" in a message. */
export function rangeInWords(least: number, most: number): string {
  if (most < Infinity) return least > -Infinity ? ` from ${least} to ${most}` : ` up to ${most}`;
  return least > -Infinity ? ` of ${least} or more` : '';
}
