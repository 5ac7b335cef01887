import type { Chunks } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { NEWLINE } from './bytes.js';

/** Copying this much costs less than handling one more block. */
const SMALL_CHUNK = 1 << 17;

/** Cuts text again so that each block holds whole lines. Only the last can lack its final newline. It keeps no chunk. */
export async function* lineBlocks(chunks: Chunks | Iterable<Buffer>, file: string): Chunks {
  let pieces: Buffer[] = [];
  let pending = 0;
  for await (const chunk of chunks) {
    const firstEnd = chunk.indexOf(NEWLINE) + 1;
    if (pending + (firstEnd > 0 ? firstEnd - 1 : chunk.length) > MAX_RECORD_BYTES) {
      throw new InputError(`has a line longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB`, { file });
    }
    const lastEnd = firstEnd > 0 ? chunk.lastIndexOf(NEWLINE) + 1 : 0;
    if (firstEnd > 0) {
      // Of a large chunk, only the line that straddles two is copied.
      const from = pending === 0 ? 0 : chunk.length > SMALL_CHUNK ? firstEnd : lastEnd;
      if (pending > 0) yield Buffer.concat([...pieces, chunk.subarray(0, from)]);
      if (from < lastEnd) yield chunk.subarray(from, lastEnd);
      pieces = [];
      pending = 0;
    }
    pieces.push(Buffer.from(chunk.subarray(lastEnd)));
    pending += chunk.length - lastEnd;
  }
  if (pending > 0) yield Buffer.concat(pieces);
}
