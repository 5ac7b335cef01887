// An alignment record, as in section 4.2 of the SAM specification. SAM and CRAM are read into the same bytes.
import { bytesOf } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { ARRAY_HEADER_SIZE, isArrayOf, TAG_HEADER_SIZE, tagEnd, tagId, tagIdAt } from './tags.js';

export const PAIRED = 0x1;
export const UNMAPPED = 0x4;
export const MATE_UNMAPPED = 0x8;
export const REVERSE = 0x10;
export const MATE_REVERSE = 0x20;
export const FIRST_MATE = 0x40;
const LAST_MATE = 0x80;
const DUPLICATE = 0x400;
/** Secondary, duplicate or supplementary. */
const NOT_PRIMARY = 0xd00;

export const CIGAR_LETTERS = 'MIDNSHP=X';
export const [MATCH, INSERTION, DELETION, SKIP, SOFT_CLIP, HARD_CLIP, PADDING] = [0, 1, 2, 3, 4, 5, 6];
/** Sets of operations, a bit for each. */
export const CONSUMES_READ = 0b110010011;
export const CONSUMES_REFERENCE = 0b110001101;

export const BASE_LETTERS = '=ACMGRSVTWYHKDBN';
/** The fields of fixed size, with the record's own size. */
export const FIXED_SIZE = 36;
export const MAX_ALIGNED_POSITION = 2 ** 31 - 1;

const LONG_CIGAR = tagId('CG');

export function int32At(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function damagedBam(detail: string, file: string): InputError {
  return new InputError(`is damaged (${detail}); make or fetch it again`, { file });
}

/** A view of the record at `from`. Fields ending in `At` are places in `bytes`. */
export class BamRecord {
  readonly to: number;
  /** An index into the header's contigs, or -1. */
  readonly contig: number;
  readonly position: number;
  readonly flag: number;
  /** The number of bases that the SEQ field stores. */
  readonly length: number;
  readonly cigarAt: number;
  readonly cigarLength: number;
  readonly basesAt: number;
  readonly qualitiesAt: number;
  readonly tagsAt: number;

  constructor(
    readonly bytes: Buffer,
    readonly from: number,
    readonly file: string,
  ) {
    this.to = from + 4 + int32At(bytes, from);
    this.contig = int32At(bytes, from + 4);
    this.position = int32At(bytes, from + 8);
    this.cigarLength = bytes[from + 16] | (bytes[from + 17] << 8);
    this.flag = bytes[from + 18] | (bytes[from + 19] << 8);
    this.length = int32At(bytes, from + 20);
    this.cigarAt = from + FIXED_SIZE + bytes[from + 12];
    this.basesAt = this.cigarAt + 4 * this.cigarLength;
    this.qualitiesAt = this.basesAt + ((this.length + 1) >>> 1);
    this.tagsAt = this.qualitiesAt + this.length;
    if (this.length < 0 || this.tagsAt > this.to || bytes[from + 12] === 0 || bytes[this.cigarAt - 1] !== 0) {
      throw damagedBam("a record's fields do not fit in it", file);
    }
    // A CIGAR of more than 65,535 operations is kept in a tag, behind one that clips the whole read.
    const tag =
      this.cigarLength === 2 && this.operation(0) === this.length * 16 + SOFT_CLIP ? this.tag(LONG_CIGAR) : -1;
    if (tag >= 0 && isArrayOf(bytes, tag, 'I')) {
      this.cigarAt = tag + ARRAY_HEADER_SIZE;
      this.cigarLength = int32At(bytes, tag + TAG_HEADER_SIZE + 1);
    }
  }

  get name(): string {
    return this.bytes.toString('utf8', this.from + FIXED_SIZE, this.nameEnd);
  }

  get nameEnd(): number {
    return this.from + FIXED_SIZE + this.bytes[this.from + 12] - 1;
  }

  get isMapped(): boolean {
    return (this.flag & UNMAPPED) === 0 && this.contig >= 0 && this.position >= 0;
  }

  get isPrimary(): boolean {
    return (this.flag & NOT_PRIMARY) === 0;
  }

  get isDuplicate(): boolean {
    return (this.flag & DUPLICATE) !== 0;
  }

  get isReverse(): boolean {
    return (this.flag & REVERSE) !== 0;
  }

  /** Tells apart the reads of a pair, which share a name. It is 0 for a single read. */
  get mate(): number {
    return this.flag & (FIRST_MATE | LAST_MATE);
  }

  /** The length times 16, plus the kind. */
  operation(index: number): number {
    return int32At(this.bytes, this.cigarAt + 4 * index) >>> 0;
  }

  /** The total length of the operations in a set such as `CONSUMES_REFERENCE`. */
  lengthOf(kinds: number): number {
    const { bytes, cigarAt } = this;
    let total = 0;
    for (let at = cigarAt, end = cigarAt + 4 * this.cigarLength; at < end; at += 4) {
      const operation = int32At(bytes, at);
      total += (operation >>> 4) & -((kinds >> (operation & 15)) & 1);
    }
    return total;
  }

  /** Where the alignment ends on the reference. One that covers nothing counts as a base, as it does in an index. */
  end(): number {
    const end = this.position + Math.max(1, this.isMapped ? this.lengthOf(CONSUMES_REFERENCE) : 0);
    if (end > MAX_ALIGNED_POSITION) throw damagedBam(`read ${this.name} ends past position 2^31`, this.file);
    return end;
  }

  /** The base at this offset of SEQ, as an index into `BASE_LETTERS`. */
  baseAt(offset: number): number {
    return (this.bytes[this.basesAt + (offset >> 1)] >> (offset & 1 ? 0 : 4)) & 15;
  }

  /** Where the tag after the one at `at` starts. The last one ends at `to`. */
  nextTag(at: number): number {
    const end = tagEnd(this.bytes, at, this.to);
    if (end < 0) throw damagedBam(`the tags of read ${this.name} cannot be read`, this.file);
    return end;
  }

  /** Where the first tag with this `tagId` starts, or -1. */
  tag(id: number): number {
    for (let at = this.tagsAt; at < this.to;) {
      const next = this.nextTag(at);
      if (tagIdAt(this.bytes, at) === id) return at;
      at = next;
    }
    return -1;
  }

  view(): Buffer {
    return this.bytes.subarray(this.from, this.to);
  }
}

/** `block` holds whole records, side by side. */
export function recordsIn(block: Uint8Array, file: string): BamRecord[] {
  const bytes = bytesOf(block);
  const records: BamRecord[] = [];
  for (let at = 0; at < bytes.length; at = records[records.length - 1].to) records.push(new BamRecord(bytes, at, file));
  return records;
}
