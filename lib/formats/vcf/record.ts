// The fixed fields of the VCF record that a reader is at.
import { OrderCheck } from '../../table/order.js';
import { COMMA, DOT } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { decimalAt } from '../text/numbers.js';
import { ALT, CHROM, FIRST_SAMPLE, INFO, POS } from './header.js';

export const COLON = 0x3a;
const SEMICOLON = 0x3b;
const LESS_THAN = 0x3c;
const END_KEY = Buffer.from('END=').readUInt32BE();

/** Steps through records, and checks their width and order. */
export class RecordCursor {
  chrom = '';
  /** 0-based. */
  start = 0;
  private readonly chroms = new FieldCache((text) => text);
  private readonly order = new OrderCheck();

  constructor(
    readonly lines: LineReader,
    private readonly sampleCount: number,
  ) {}

  /** False when the reader's `fill` is due. */
  next(): boolean {
    const { lines } = this;
    if (!lines.next()) return false;
    if (lines.isComment) lines.fail('a header line comes among the records; join VCFs with bcftools concat');
    lines.expectFields(FIRST_SAMPLE + this.sampleCount, 'the #CHROM line');
    const position = lines.position(POS);
    if (position === 0) lines.failField(POS, 'a position, as those start at 1');
    this.chrom = this.chroms.get(lines, CHROM);
    this.start = position - 1;
    const problem = this.order.problem(this.chrom, position);
    if (problem) lines.fail(`${problem}; sort them with bcftools sort`);
    return true;
  }
}

/** REF and each ALT. */
export function alleleCount(lines: LineReader): number {
  if (lines.soleByte(ALT) === DOT) return 1;
  let count = 2;
  for (let at = lines.startOf(ALT), end = lines.endOf(ALT); at < end; at++) if (lines.bytes[at] === COMMA) count++;
  return count;
}

const anyOtherAllele = new FieldCache((text) => text === '<*>' || text === '<NON_REF>');

/** Whether the record names no alternative allele. */
export function isInvariant(lines: LineReader): boolean {
  if (lines.soleByte(ALT) === DOT) return true;
  return lines.bytes[lines.startOf(ALT)] === LESS_THAN && anyOtherAllele.get(lines, ALT);
}

/** INFO's `END`, or -1 if it has none. */
export function infoEnd(lines: LineReader): number {
  const { bytes } = lines;
  const end = lines.endOf(INFO);
  for (let from = lines.startOf(INFO), to = from; from + 4 <= end; from = ++to) {
    while (to < end && bytes[to] !== SEMICOLON) to++;
    if (bytes.readUInt32BE(from) !== END_KEY) continue;
    if (to === from + 5 && bytes[from + 4] === DOT) return -1;
    const value = decimalAt(bytes, from + 4, to);
    return Number.isInteger(value) && value >= 0 ? value : lines.fail('its END is not a position');
  }
  return -1;
}

/** The number in place `index` of a sample's field. -1 if it is missing. */
export function sampleNumber(lines: LineReader, field: number, index: number): number {
  const { bytes } = lines;
  const end = lines.endOf(field);
  let from = lines.startOf(field);
  for (let passed = 0; passed < index && from < end; from++) if (bytes[from] === COLON) passed++;
  let to = from;
  while (to < end && bytes[to] !== COLON) to++;
  if (to === from || (to === from + 1 && bytes[from] === DOT)) return -1;
  const value = decimalAt(bytes, from, to);
  return value >= 0 ? value : lines.failField(field, `a sample with a number of 0 or more in place ${index + 1}`);
}
