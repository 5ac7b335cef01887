// Reads a file, pipe or stdin as it is, without inflating it.
import fs from 'node:fs';
import { promisify } from 'node:util';
import { awaitedLater, type Chunks } from '../chunks.js';
import { fileError, UsageError } from '../errors.js';
import { noteInput } from '../write/input-guard.js';
import { countBytesRead } from './meter.js';

export const STDIN = '-';
const CHUNK_SIZE = 1 << 19;

const open = promisify(fs.open);
const read = promisify(fs.read);

/** How a path is named in messages. */
export function displayName(path: string): string {
  return path === STDIN ? 'stdin' : path;
}

export function isStdin(path: string): boolean {
  return path === STDIN || path === '/dev/stdin';
}

export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

export function isPipe(stats: fs.Stats | undefined): boolean {
  return stats !== undefined && (stats.isFIFO() || stats.isSocket());
}

/** The size of a regular file. Undefined for stdin, pipes and anything else that can be read only once. */
export function fileSize(path: string): number | undefined {
  const stats = path === STDIN ? undefined : statOf(path);
  return stats?.isFile() ? stats.size : undefined;
}

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** The bytes of a file, a pipe or stdin, as they are. A range needs a regular file. */
export async function* readRaw(path: string, range?: ByteRange): Chunks {
  try {
    const fd = isStdin(path) ? 0 : await open(path, 'r');
    const stats = fs.fstatSync(fd);
    if (stats.isFile()) noteInput(displayName(path), fd);
    if (isPipe(stats)) yield* await pipeStream(fd);
    else if (path === STDIN && stats.isCharacterDevice() && process.stdin.isTTY) throw noInput();
    // A file with a name is read from its start each time, even where the name stands for a descriptor that has moved on.
    else yield* readFile(fd, range ?? (path !== STDIN && stats.isFile() ? { start: 0, end: Infinity } : undefined));
  } catch (error) {
    throw fileError(error, displayName(path));
  }
}

function noInput(): UsageError {
  return new UsageError('no input; name a file or pipe one in, or see --help');
}

// A blocking read on the thread pool would keep a failed process from exiting.
async function pipeStream(fd: number): Promise<Chunks> {
  const { Socket } = await import('node:net');
  return new Socket({ fd, readable: true, writable: false });
}

async function* readFile(fd: number, range?: ByteRange): Chunks {
  let position = range?.start ?? 0;
  const readNext = async (): Promise<Buffer> => {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, (range?.end ?? Infinity) - position));
    const { bytesRead } = await read(fd, buffer, 0, buffer.length, range ? position : null);
    position += bytesRead;
    countBytesRead(bytesRead);
    return buffer.subarray(0, bytesRead);
  };
  let next = readNext();
  try {
    for (let chunk = await next; chunk.length > 0; chunk = await next) {
      next = awaitedLater(readNext());
      yield chunk;
    }
  } finally {
    await next.catch(() => undefined);
    if (fd !== 0) fs.closeSync(fd);
  }
}
