// Where the VCF record that a reader is at lies.
import { quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MAX_POSITION } from '../../table/limits.js';
import { OrderCheck } from '../../table/order.js';
import { DOT } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { decimalAt } from '../text/numbers.js';
import { isInvariant } from './alleles.js';
import { CHROM, FIRST_SAMPLE, INFO, POS, REF } from './header.js';

const SEMICOLON = 0x3b;
const END_KEY = Buffer.from('END=').readUInt32BE();
const NO_END = -1;

/** What a `Loss` of whole records is a part of. */
export const recordsOf = (file: string): string => `records of ${file}`;

/** Steps through records, and checks their width, their order, and that they lie within the `lengths` that are known. */
export class RecordCursor {
  chrom = '';
  /** The record's position, 0-based. */
  start = 0;
  private length = MAX_POSITION;
  private records = 0;
  private telomeres = 0;
  private readonly chroms = new FieldCache((text) => text);
  private readonly order = new OrderCheck();

  constructor(
    readonly lines: LineReader,
    private readonly sampleCount: number,
    private readonly lengths: ReadonlyMap<string, number> = new Map(),
  ) {}

  /** False when the reader's `fill` is due. */
  next(): boolean {
    const { lines } = this;
    while (lines.next()) {
      if (lines.isComment) lines.fail('a header line comes among the records; join VCFs with bcftools concat');
      lines.expectFields(FIRST_SAMPLE + this.sampleCount, 'the #CHROM line');
      const position = lines.position(POS);
      const chrom = this.chroms.get(lines, CHROM);
      if (chrom !== this.chrom) this.length = this.lengths.get(chrom) ?? MAX_POSITION;
      this.chrom = chrom;
      this.records++;
      if (position === 0 || position > this.length) {
        this.passTelomere(position);
        continue;
      }
      this.start = position - 1;
      const problem = this.order.problem(chrom, position);
      if (problem) lines.fail(`${problem}; sort them with bcftools sort`);
      return true;
    }
    return false;
  }

  /** INFO's `END`, or else the end of REF; at most the contig's end. */
  end(): number {
    const { lines } = this;
    const stated = infoEnd(lines);
    return Math.min(this.length, stated === NO_END ? this.start + lines.endOf(REF) - lines.startOf(REF) : stated);
  }

  /** The end of a reference block, which is a record with `END` that names no ALT allele. For any other record, 0. */
  blockEnd(): number {
    const stated = isInvariant(this.lines) ? infoEnd(this.lines) : NO_END;
    return stated > this.start ? Math.min(this.length, stated) : 0;
  }

  /** Call it after the last record. */
  reportSkipped(report: Reporter): void {
    const of = recordsOf(this.lines.file);
    const what = "records at position 0, or just past a contig's end";
    report.saw(of, this.records);
    report.skip({ of, what, remedy: 'positions in a VCF start at 1' }, this.telomeres);
  }

  /** The specification puts telomeres at 0 and just past the last base, where there is no base to be REF. */
  private passTelomere(position: number): void {
    const { lines, chrom, length } = this;
    if (position > 0 && (position > length + 1 || lines.text(REF) !== 'N')) {
      lines.fail(`the record lies past the end of ${quote(chrom)}, which has ${length} bases; use one reference`);
    }
    this.telomeres++;
  }
}

function infoEnd(lines: LineReader): number {
  const { bytes } = lines;
  const end = lines.endOf(INFO);
  for (let from = lines.startOf(INFO), to = from; from + 4 <= end; from = ++to) {
    while (to < end && bytes[to] !== SEMICOLON) to++;
    if (bytes.readUInt32BE(from) !== END_KEY) continue;
    if (to === from + 5 && bytes[from + 4] === DOT) return NO_END;
    const value = decimalAt(bytes, from + 4, to);
    return Number.isInteger(value) && value >= 0 ? value : lines.fail('its END is not a position');
  }
  return NO_END;
}
