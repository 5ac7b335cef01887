import type { Chunks } from '../../io/chunks.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { type AlignmentHeader, cutOff } from './header.js';
import { damagedBam, FIXED_SIZE, int32At } from './record.js';

/** Cuts inflated BAM data again, after its first `skip` bytes, so that each block holds whole records. */
export async function* recordBlocks(chunks: Chunks, skip: number, header: AlignmentHeader, file: string): Chunks {
  const isContig = (id: number): boolean => id >= -1 && id < header.contigs.length;
  const sizeAt = (bytes: Buffer, at: number): number => {
    if (at + FIXED_SIZE > bytes.length) return FIXED_SIZE;
    const size = 4 + int32At(bytes, at);
    if (size <= FIXED_SIZE || size > MAX_RECORD_BYTES) throw damagedBam(`a record claims ${size} bytes`, file);
    if (isContig(int32At(bytes, at + 4)) && isContig(int32At(bytes, at + 24))) return size;
    throw damagedBam('a record is on a contig that the header lacks', file);
  };

  // Only a record that straddles chunks is copied.
  let pieces: Buffer[] = [];
  let missing = 0;
  let toSkip = skip;
  for await (const chunk of chunks) {
    let from = Math.min(toSkip, chunk.length);
    toSkip -= from;
    while (missing > 0 && from < chunk.length) {
      const piece = chunk.subarray(from, from + missing);
      pieces.push(piece);
      from += piece.length;
      missing -= piece.length;
      if (missing > 0) break;
      const joined = Buffer.concat(pieces);
      pieces = [joined];
      missing = sizeAt(joined, 0) - joined.length;
      if (missing === 0) yield joined;
    }
    let at = from;
    while (at < chunk.length) {
      const size = sizeAt(chunk, at);
      if (at + size > chunk.length) {
        pieces = [chunk.subarray(at)];
        missing = at + size - chunk.length;
        break;
      }
      at += size;
    }
    if (at > from) yield chunk.subarray(from, at);
  }
  if (missing > 0 || toSkip > 0) throw cutOff(file);
}
