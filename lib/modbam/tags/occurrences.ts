// Reads a record's bases in the direction in which they were sequenced. SEQ has them reverse-complemented if the read
// is aligned to the minus strand.
import { type BamRecord, BASE_LETTERS } from '../../formats/bam/record.js';
import { withRoom } from '../../io/buffers.js';
import { type Kernel, kernel } from '../../io/kernel.js';
import { reverseComplement } from '../../motif/reference-motif.js';
import { BASE_OF_BAM_CODE, complement, NOT_A_BASE, READ_BASES } from '../calls/codes.js';

/** The kernel's scratch space holds the bases and the positions of a read of this length. */
const LONGEST_IN_KERNEL = 1_500_000;
const PADDING = 16;

/** The base at a position of the read as it was sequenced. */
export function forwardBase(record: BamRecord, position: number): number {
  if (!record.isReverse) return BASE_OF_BAM_CODE[record.baseAt(position)];
  return complement(BASE_OF_BAM_CODE[record.baseAt(record.length - 1 - position)]);
}

/** Lists where each base occurs in the read as it was sequenced. An MM tag counts along these lists. */
export class Occurrences {
  private readonly scratch = Array.from(READ_BASES, () => new Int32Array(0));
  private found: (Int32Array | undefined)[] = [];
  private record: BamRecord | undefined;

  /**
   * The list is valid until another record is asked about. That of `NOT_A_BASE` has every position, as MM's `N` does.
   */
  of(record: BamRecord, base: number): Int32Array {
    if (record !== this.record) {
      this.record = record;
      this.found = [undefined, undefined, undefined, undefined, undefined];
    }
    return (this.found[base] ??= this.find(record, base));
  }

  private find(record: BamRecord, base: number): Int32Array {
    const positions = (this.scratch[base] = withRoom(this.scratch[base], record.length));
    if (base === NOT_A_BASE) return positions.subarray(0, record.length).map((_, position) => position);
    const wasm = record.length <= LONGEST_IN_KERNEL ? kernel() : null;
    return positions.subarray(
      0,
      wasm ? findInKernel(wasm, record, base, positions) : findPlainly(record, base, positions),
    );
  }
}

export function findPlainly(record: BamRecord, base: number, positions: Int32Array): number {
  let count = 0;
  for (let position = 0; position < record.length; position++) {
    if (forwardBase(record, position) === base) positions[count++] = position;
  }
  return count;
}

function findInKernel(
  { bytes, int32s, scratch, findBase }: Kernel,
  record: BamRecord,
  base: number,
  positions: Int32Array,
): number {
  const { length, isReverse, basesAt, qualitiesAt } = record;
  const start = scratch + PADDING;
  const end = start + record.bytes.copy(bytes, start, basesAt, qualitiesAt);
  if (length & 1) bytes[end - 1] &= 0xf0;
  const list = (end + 2 * PADDING) >> 2;
  const count = findBase(start, length, 1 << (isReverse ? complement(base) : base), Number(isReverse), 4 * list);
  positions.set(int32s.subarray(list, list + count));
  return count;
}

const LETTERS = Buffer.from(BASE_LETTERS);
const COMPLEMENTS = Buffer.from(reverseComplement(BASE_LETTERS)).reverse();

/** The letter for each of BAM's base codes, or its complement. */
export function lettersOf(isComplemented: boolean): Buffer {
  return isComplemented ? COMPLEMENTS : LETTERS;
}

/** The letters of the read as it was sequenced. */
export function forwardRead(record: BamRecord): Buffer {
  const bases = Buffer.allocUnsafe(record.length);
  const letters = lettersOf(record.isReverse);
  for (let offset = 0; offset < bases.length; offset++) bases[offset] = letters[record.baseAt(offset)];
  return record.isReverse ? bases.reverse() : bases;
}
