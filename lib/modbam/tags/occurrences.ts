import { BASE_LETTERS, type BamRecord } from '../../formats/bam/record.js';
import { reverseComplement } from '../../motif/reference-motif.js';
import { withRoom } from '../arrays.js';
import { BASE_OF_BAM_CODE, BASES, complement } from '../codes.js';

/** For each base, and each byte of SEQ: 2 if the byte's first base is that one, plus 1 if its second is. */
const MATCHES = Array.from(BASES, (_, base) =>
  Uint8Array.from(
    { length: 256 },
    (_, byte) => 2 * Number(BASE_OF_BAM_CODE[byte >> 4] === base) + Number(BASE_OF_BAM_CODE[byte & 15] === base),
  ),
);

/** The base at a position of the read as it was sequenced. */
export function forwardBase(record: BamRecord, position: number): number {
  if (!record.isReverse) return BASE_OF_BAM_CODE[record.baseAt(position)];
  return complement(BASE_OF_BAM_CODE[record.baseAt(record.length - 1 - position)]);
}

/** Where each base is in the read as it was sequenced, which is what an MM tag counts along. */
export class Occurrences {
  private readonly scratch = Array.from(BASES, () => new Int32Array(0));
  private found: (Int32Array | undefined)[] = [];
  private record: BamRecord | undefined;

  /** Valid until another record is asked about. */
  of(record: BamRecord, base: number): Int32Array {
    if (record !== this.record) {
      this.record = record;
      this.found = [undefined, undefined, undefined, undefined];
    }
    const positions = (this.scratch[base] = withRoom(this.scratch[base], record.length + 2));
    return (this.found[base] ??= positions.subarray(
      0,
      record.isReverse
        ? findBackwards(record, MATCHES[complement(base)], positions)
        : findForwards(record, MATCHES[base], positions),
    ));
  }
}

// Every position is written and only a match is kept, since a branch here would be mispredicted all the time.
function findForwards({ bytes, basesAt, length }: BamRecord, matches: Uint8Array, positions: Int32Array): number {
  let count = 0;
  for (let position = 0, at = basesAt; position < length; position += 2) {
    const match = matches[bytes[at++]];
    positions[count] = position;
    count += match >> 1;
    positions[count] = position + 1;
    count += match & 1;
  }
  return count > 0 && positions[count - 1] === length ? count - 1 : count;
}

function findBackwards({ bytes, basesAt, length }: BamRecord, matches: Uint8Array, positions: Int32Array): number {
  let at = basesAt + (length >> 1);
  let count = length & 1 ? matches[bytes[at]] >> 1 : 0;
  positions[0] = 0;
  for (let position = length & 1; position < length; position += 2) {
    const match = matches[bytes[--at]];
    positions[count] = position;
    count += match & 1;
    positions[count] = position + 1;
    count += match >> 1;
  }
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
