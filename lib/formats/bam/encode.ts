import { binNumber, MIN_SHIFT, TBI_DEPTH } from '../tabix/binning.js';
import { BASE_LETTERS, CONSUMES_REFERENCE, FIXED_SIZE, SKIP, SOFT_CLIP, UNMAPPED } from './record.js';

export const LONGEST_NAME = 254;

export interface RecordFields {
  /** The read's name has at most `LONGEST_NAME` bytes. */
  readonly name: Uint8Array;
  readonly flag: number;
  readonly contig: number;
  readonly position: number;
  readonly mappingQuality: number;
  /** Each a length times 16, plus a kind. */
  readonly cigar: readonly number[];
  readonly mateContig: number;
  readonly matePosition: number;
  readonly templateLength: number;
  /** The sequence as letters, one to a byte. */
  readonly bases: Uint8Array;
  /** Phred values, one for each base. */
  readonly qualities?: Uint8Array;
  /** Each tag is already in BAM's encoding. */
  readonly tags: readonly Uint8Array[];
}

const MOST_OPERATIONS = 0xffff;
const BASE_CODES = new Uint8Array(256).fill(BASE_LETTERS.indexOf('N'));
for (const letter of `${BASE_LETTERS}U`) {
  const code = BASE_LETTERS.indexOf(letter.replace('U', 'T'));
  BASE_CODES[letter.charCodeAt(0)] = BASE_CODES[letter.toLowerCase().charCodeAt(0)] = code;
}

export function encodeRecord(fields: RecordFields): Buffer {
  const { name, bases, position } = fields;
  const span = fields.cigar.reduce((sum, op) => sum + ((CONSUMES_REFERENCE >> (op & 15)) & 1) * (op >>> 4), 0);
  const isLong = fields.cigar.length > MOST_OPERATIONS;
  const cigar = isLong ? [bases.length * 16 + SOFT_CLIP, span * 16 + SKIP] : fields.cigar;
  const tags = isLong
    ? [...fields.tags, Buffer.from('CGBI'), words([fields.cigar.length].concat(fields.cigar))]
    : fields.tags;
  const qualities = fields.qualities ?? Buffer.alloc(bases.length, 0xff);
  const record = Buffer.concat([
    Buffer.alloc(FIXED_SIZE),
    name,
    Buffer.of(0),
    words(cigar),
    packed(bases),
    qualities,
    ...tags,
  ]);
  record.writeInt32LE(record.length - 4, 0);
  record.writeInt32LE(fields.contig, 4);
  record.writeInt32LE(position, 8);
  record[12] = name.length + 1;
  record[13] = fields.mappingQuality;
  record.writeUInt16LE(binOf(position, position + Math.max(1, fields.flag & UNMAPPED ? 0 : span)) & 0xffff, 14);
  record.writeUInt16LE(cigar.length, 16);
  record.writeUInt16LE(fields.flag, 18);
  record.writeInt32LE(bases.length, 20);
  record.writeInt32LE(fields.mateContig, 24);
  record.writeInt32LE(fields.matePosition, 28);
  record.writeInt32LE(fields.templateLength, 32);
  return record;
}

function words(values: readonly number[]): Uint8Array {
  return new Uint8Array(new Uint32Array(values).buffer);
}

function packed(bases: Uint8Array): Uint8Array {
  const bytes = Buffer.alloc((bases.length + 1) >> 1);
  for (let at = 0; at < bases.length; at++) bytes[at >> 1] |= BASE_CODES[bases[at]] << (at & 1 ? 0 : 4);
  return bytes;
}

function binOf(start: number, end: number): number {
  let height = 0;
  let index = start >> MIN_SHIFT;
  for (; height < TBI_DEPTH && index !== (end - 1) >> (MIN_SHIFT + 3 * height); height++) index >>= 3;
  return binNumber({ height, index }, TBI_DEPTH);
}
