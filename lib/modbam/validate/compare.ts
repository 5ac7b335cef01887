// Counts what reads have at the sites whose true state is known, for modbam-validate.
import { type BamRecord, CONSUMES_READ, CONSUMES_REFERENCE, DELETION, INSERTION } from '../../formats/bam/record.js';
import { integerTag, tagId } from '../../formats/bam/tags.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MINUS } from '../../table/batch.js';
import { noSharedContig } from '../../table/clip.js';
import { firstAbove } from '../../table/search.js';
import { Alignment } from '../calls/alignment.js';
import { Caller, codeOfState } from '../calls/caller.js';
import { BASE_OF_BAM_CODE, type Code, complement, NOT_A_BASE } from '../calls/codes.js';
import { CallReader, isUsableAlignment } from '../calls/read-calls.js';
import type { Transforms } from '../calls/transforms.js';
import { lostRecords, RECORDS } from '../losses.js';
import { addTo, entryOf } from '../maps.js';
import type { Reads } from '../reads/reads.js';
import type { Histogram } from '../sample/histogram.js';
import type { Truth, TruthSpans } from './truth.js';

/** What a read has at a site: a code, which is never negative, or one of these. */
export type Outcome = number;
export const NOT_CALLED: Outcome = -1;
export const DELETED: Outcome = -6;
export const mismatchOf = (base: number): Outcome => -2 - base;

/** Histograms of confidences, by true state and then by outcome. */
export type Contingency = Map<Code, Map<Outcome, Histogram>>;

export interface Comparison {
  readonly base: number;
  readonly transforms: Transforms;
  /** The least identity that an alignment needs, as a Phred score. */
  readonly minIdentity?: number;
  readonly minLength?: number;
}

const NO_EDIT_DISTANCE = lostRecords(
  'records with no NM tag, which --min-identity needs',
  'add it with samtools calmd -b, as CRAM seldom stores it',
);
const EDIT_DISTANCE = tagId('NM');
const ALIGNMENT_COLUMNS = (CONSUMES_READ & CONSUMES_REFERENCE) | (1 << INSERTION) | (1 << DELETION);

export class TruthComparer {
  readonly table: Contingency = new Map();
  private readonly alignment = new Alignment();
  private readonly caller = new Caller();
  private readonly reader: CallReader;

  constructor(
    private readonly settings: Comparison,
    private readonly report: Reporter,
  ) {
    this.reader = new CallReader(settings, report);
  }

  async add(reads: Reads, truth: Truth): Promise<void> {
    const { contigs } = reads.header;
    if (!contigs.some((chrom) => truth.spans.has(chrom)))
      throw new InputError(noSharedContig(truth.file, truth.spans.keys(), contigs));
    for await (const records of reads.records()) {
      for (const record of records) {
        const spans =
          isUsableAlignment(record, this.report) &&
          this.isGoodEnough(record) &&
          truth.spans.get(contigs[record.contig]);
        if (spans) this.addRecord(record, spans);
      }
      this.report.saw(RECORDS, records.length);
    }
    this.reader.reportCount();
  }

  private isGoodEnough(record: BamRecord): boolean {
    const { minIdentity, minLength = 0 } = this.settings;
    const edits = minIdentity === undefined ? 0 : integerTag(record.bytes, record.tag(EDIT_DISTANCE));
    if (edits === undefined) this.report.skip(NO_EDIT_DISTANCE);
    else if (
      minIdentity !== undefined &&
      -10 * Math.log10(1e-5 + edits / record.lengthOf(ALIGNMENT_COLUMNS)) < minIdentity
    )
      this.report.skip('records below --min-identity');
    else if (record.end() - record.position < minLength) this.report.skip('records below --min-length');
    else return true;
    return false;
  }

  private addRecord(record: BamRecord, spans: readonly TruthSpans[]): void {
    const called = spans.map(() => new Set<number>());
    this.alignment.load(record);
    for (const group of this.reader.read(record) ?? []) {
      const strand = group.referenceStrand(record.isReverse);
      const { starts, ends, codes } = spans[strand];
      const places = this.alignment.place(group);
      const states = this.caller.call(group);
      for (let call = 0; call < group.count; call++) {
        const span = firstAbove(ends, places[call]);
        if (!(starts[span] <= places[call])) continue;
        called[strand].add(places[call]);
        const outcome =
          group.modifiedBase === this.settings.base ? codeOfState(group, states[call]) : mismatchOf(group.modifiedBase);
        this.count(codes[span], outcome, this.caller.confidences[call]);
      }
    }
    called.forEach((positions, strand) => {
      if (positions.size > 0) this.addUncalled(record, spans[strand], strand, positions);
    });
  }

  private addUncalled(record: BamRecord, truth: TruthSpans, strand: number, called: ReadonlySet<number>): void {
    const { starts, ends, offsets, offsetEnds, count } = this.alignment;
    for (let block = 0; block < count; block++) {
      for (let span = firstAbove(truth.ends, starts[block]); truth.starts[span] < ends[block]; span++) {
        const last = Math.min(ends[block], truth.ends[span]);
        for (let position = Math.max(starts[block], truth.starts[span]); position < last; position++) {
          const offset = offsets[block] + position - starts[block];
          if (offset >= offsetEnds[block]) this.count(truth.codes[span], DELETED);
          else if (!called.has(position))
            this.countBase(truth.codes[span], BASE_OF_BAM_CODE[record.baseAt(offset)], strand);
        }
      }
    }
  }

  private countBase(truth: Code, topBase: number, strand: number): void {
    const base = strand === MINUS ? complement(topBase) : topBase;
    if (base !== NOT_A_BASE) this.count(truth, base === this.settings.base ? NOT_CALLED : mismatchOf(base));
  }

  private count(truth: Code, outcome: Outcome, confidence = 0): void {
    const row = entryOf(this.table, truth, () => new Map<Outcome, Histogram>());
    addTo(
      entryOf(row, outcome, () => new Map<number, number>()),
      confidence,
    );
  }
}
