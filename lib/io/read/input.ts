// Opens a file, pipe or stdin, and inflates it if its content shows it to be compressed.
import fs from 'node:fs';
import { BGZF_HEADER_SIZE, inflateBgzf, inflateBgzfHere, isBgzf } from '../bgzf.js';
import { type Chunks, peek } from '../chunks.js';
import { InputError } from '../errors.js';
import { inflateGzip, isGzip } from '../gzip.js';
import { displayName, isPipe, readRaw, statOf, STDIN } from './raw-input.js';

const HEAD_SIZE = 1 << 16;

export type Compression = 'none' | 'gzip' | 'bgzf';

/** An opened file, pipe or stdin, inflated if need be. */
export interface Input {
  readonly path: string;
  /** What messages call the input. */
  readonly name: string;
  readonly compression: Compression;
  /** Its bytes come through a pipe as they are, so only their ending can show that the writer was killed. */
  readonly isPlainPipe?: boolean;
  /** The first 64 KiB, for recognising the format. */
  readonly head: Buffer;
  /** Everything, from the first byte. Can be iterated once. */
  readonly chunks: Chunks;
  /** Promises that no chunk is looked at once the next has been asked for, so that its memory may be used again. */
  readonly allowReuse?: () => void;
}

const OTHER_COMPRESSORS = [
  { magic: /^425a683.314159/, program: 'bzip2' },
  { magic: /^fd377a585a00/, program: 'xz' },
  { magic: /^28b52ffd/, program: 'zstd' },
];

export interface InputOptions {
  /** Inflate BGZF on this thread. That is less work in all, and better when the other cores are busy anyway. */
  readonly inflateHere?: boolean;
  /** The bytes to read, if not straight from the path. */
  readonly bytes?: Chunks;
}

export async function openInput(path: string, { inflateHere, bytes }: InputOptions = {}): Promise<Input> {
  const name = displayName(path);
  const raw = await peek(bytes ?? readRaw(path), BGZF_HEADER_SIZE);
  if (path === STDIN && raw.head.length === 0) {
    throw new InputError('is empty; the command before this one wrote nothing, so check that it worked', {
      file: name,
    });
  }
  const other = OTHER_COMPRESSORS.find(({ magic }) => magic.test(raw.head.toString('hex')));
  if (other) {
    throw new InputError(`is compressed with ${other.program}; pipe it through ${other.program} -dc`, { file: name });
  }

  const compression = isBgzf(raw.head) ? 'bgzf' : isGzip(raw.head) ? 'gzip' : 'none';
  let mayReuse = false;
  const inflate = {
    none: () => raw.chunks,
    gzip: () => inflateGzip(raw.chunks, name),
    bgzf: () => (inflateHere ? inflateBgzfHere(raw.chunks, name, () => mayReuse) : inflateBgzf(raw.chunks, name)),
  }[compression];
  const isPlainPipe = compression === 'none' && isPipe(path === STDIN ? fs.fstatSync(0) : statOf(path));
  const allowReuse = (): boolean => (mayReuse = true);
  return { path, name, compression, isPlainPipe, ...(await peek(inflate(), HEAD_SIZE)), allowReuse };
}

/** Lets go of an input that will not be read to its end. */
export async function closeInput(input: Input): Promise<void> {
  await input.chunks[Symbol.asyncIterator]().return?.();
}
