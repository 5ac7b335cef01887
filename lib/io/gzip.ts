// gzip, as in RFC 1952: any number of members in a row.
import zlib from 'node:zlib';
import { awaitedLater, type Chunks } from './chunks.js';
import { errorCode, errorMessage, InputError } from './errors.js';

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function damaged(detail: string, file: string): InputError {
  return new InputError(`the compressed data is damaged (${detail}); make or fetch it again`, { file });
}

/** Zeros after a member are padding, as tapes and block devices leave it. zlib stops there, so it is started again. */
export async function* inflateGzip(chunks: Chunks, file: string): Chunks {
  const source = chunks[Symbol.asyncIterator]();
  try {
    for (let start = await pastZeros(Buffer.alloc(0), source); start;) {
      const gunzip = zlib.createGunzip({ chunkSize: 1 << 19 });
      const unused = awaitedLater(feed(gunzip, start, source));
      yield* gunzip;
      start = await pastZeros(await unused, source);
    }
  } catch (error) {
    const code = errorCode(error);
    if (code === 'Z_BUF_ERROR') throw new InputError('is cut off in its gzip data; make or fetch it again', { file });
    throw code?.startsWith('Z_') ? damaged(errorMessage(error), file) : error;
  } finally {
    // This is not waited for, since a read from a pipe may be under way.
    source.return?.().catch(() => undefined);
  }
}

/** The next bytes that start with something other than zero. Undefined at the end of the input. */
async function pastZeros(first: Buffer, source: AsyncIterator<Buffer>): Promise<Buffer | undefined> {
  for (let next: IteratorResult<Buffer> = { value: first }; !next.done; next = await source.next()) {
    const at = next.value.findIndex((byte) => byte !== 0);
    if (at >= 0) return next.value.subarray(at);
  }
  return undefined;
}

/** Writes until the input ends or zlib takes no more. Returns what zlib left of the last chunk. */
async function feed(gunzip: zlib.Gunzip, first: Buffer, source: AsyncIterator<Buffer>): Promise<Buffer> {
  try {
    for (let next: IteratorResult<Buffer> = { value: first }; !next.done; next = await source.next()) {
      const [chunk, before] = [next.value, gunzip.bytesWritten];
      await new Promise((resolve) => gunzip.write(chunk, resolve));
      const taken = gunzip.bytesWritten - before;
      if (taken < chunk.length) return chunk.subarray(taken);
    }
    gunzip.end();
    return Buffer.alloc(0);
  } catch (error) {
    gunzip.destroy(error as Error);
    throw error;
  }
}
