// Maps positions in a read to positions on the reference, by its CIGAR.
import {
  type BamRecord,
  CONSUMES_READ,
  CONSUMES_REFERENCE,
  damagedBam,
  DELETION,
  HARD_CLIP,
  int32At,
  SOFT_CLIP,
} from '../../formats/bam/record.js';
import { withRoom } from '../../io/buffers.js';
import type { InputError } from '../../io/errors.js';
import type { CallGroup } from './call-group.js';

export const UNALIGNED = -1;

const ALIGNS = CONSUMES_READ & CONSUMES_REFERENCE;
const BEYOND = 2 ** 31 - 1;

/** Holds a record's CIGAR as `count` blocks: the stretches of the reference that it matches or deletes. */
export class Alignment {
  count = 0;
  /** Where each block starts and ends on the reference. */
  starts = new Int32Array(0);
  ends = new Int32Array(0);
  /** Where each block starts and ends in SEQ. The two are equal for a deletion. One more pair lies beyond any read. */
  offsets = new Int32Array(0);
  offsetEnds = new Int32Array(0);
  private placed = new Int32Array(0);
  private readLength = 0;
  private isReverse = false;

  load(record: BamRecord): this {
    const { bytes, cigarAt } = record;
    const operations = record.isMapped ? record.cigarLength : 0;
    const starts = (this.starts = withRoom(this.starts, operations + 1));
    const ends = (this.ends = withRoom(this.ends, operations + 1));
    const offsets = (this.offsets = withRoom(this.offsets, operations + 1));
    const offsetEnds = (this.offsetEnds = withRoom(this.offsetEnds, operations + 1));
    let count = 0;
    let offset = 0;
    let { position } = record;
    // Every operation is written and some are kept, to spare a branch that cannot be predicted.
    for (let at = cigarAt, end = cigarAt + 4 * operations; at < end; at += 4) {
      const operation = int32At(bytes, at);
      const kind = operation & 15;
      starts[count] = position;
      offsets[count] = offset;
      ends[count] = position += (operation >>> 4) & -((CONSUMES_REFERENCE >> kind) & 1);
      offsetEnds[count] = offset += (operation >>> 4) & -((CONSUMES_READ >> kind) & 1);
      count += ((ALIGNS | (1 << DELETION)) >> kind) & 1;
    }
    if (operations > 0 && record.length > 0 && offset !== record.length) throw cigarMismatch(record);
    offsets[count] = offsetEnds[count] = BEYOND;
    this.count = count;
    this.readLength = record.length;
    this.isReverse = record.isReverse;
    return this;
  }

  /** Gives the reference position of each call, or `UNALIGNED`. The array is overwritten when this is next used. */
  place({ positions, count }: CallGroup): Int32Array {
    const { starts, offsets, offsetEnds, isReverse } = this;
    const placed = (this.placed = withRoom(this.placed, count));
    const step = isReverse ? -1 : 1;
    const origin = isReverse ? this.readLength - 1 : 0;
    for (let left = count, call = isReverse ? count - 1 : 0, block = 0; left > 0; left--, call += step) {
      const offset = origin + (isReverse ? -positions[call] | 0 : positions[call]);
      while (offset >= offsetEnds[block]) block++;
      const into = offset - offsets[block];
      placed[call] = into >= 0 ? starts[block] + into : UNALIGNED;
    }
    return placed;
  }
}

export function cigarMismatch({ name, file }: BamRecord): InputError {
  return damagedBam(`the CIGAR and SEQ of read ${name} differ in length`, file);
}

/** The soft clips at the start and the end of the read as it was sequenced. */
export function softClips(record: BamRecord): [number, number] {
  const count = record.isMapped ? record.cigarLength : 0;
  const clipFrom = (first: number, step: number): number => {
    let clipped = 0;
    for (let index = first; index >= 0 && index < count; index += step) {
      const kind = record.operation(index) & 15;
      if (kind === SOFT_CLIP) clipped += record.operation(index) >>> 4;
      else if (kind !== HARD_CLIP) break;
    }
    return clipped;
  };
  const [left, right] = [clipFrom(0, 1), clipFrom(count - 1, -1)];
  return record.isReverse ? [right, left] : [left, right];
}
