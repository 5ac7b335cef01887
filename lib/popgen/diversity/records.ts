// A row for each position that has a VCF record.
import { indexedContigs, seekRegion } from '../../formats/tabix/seek.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { Genotypes } from '../../formats/vcf/genotypes.js';
import type { Vcf } from '../../formats/vcf/header.js';
import { infoEnd, isInvariant, RecordCursor } from '../../formats/vcf/record.js';
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Batch, type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { WHOLE_CONTIG } from '../../table/region.js';
import { type ContigChoice, isChosen, type Lengths, type Stretch } from '../contigs.js';
import type { Layout, Study } from './columns.js';
import type { PloidyLearner } from './ploidy.js';
import { RohCursor, type RohEdges } from './roh.js';
import { SiteCounter } from './site-counts.js';

/** Each seek reads the index again, so beyond this many contigs one pass is quicker. */
const MOST_SEEKS = 16;

export interface Scope {
  readonly choice: ContigChoice;
  /** Of the chosen contigs, in the header's order. */
  readonly lengths: Lengths;
  readonly stretches: readonly Stretch[];
}

export interface RecordOptions {
  readonly study: Study;
  readonly layout: Layout;
  readonly scope: Scope;
  readonly roh?: RohEdges;
  /** Absent when nothing depends on ploidy. */
  readonly learner?: PloidyLearner;
  readonly report: Reporter;
}

export class RecordRows {
  /** Of the records within the stretches: all, those with no ALT allele, and those that stand for many bases. */
  readonly tally = { records: 0, invariant: 0, blocks: 0 };
  private readonly builder: BatchBuilder;
  private readonly genotypes: Genotypes;
  private readonly counter: SiteCounter;
  private readonly roh: RohCursor;
  private readonly stretches: ReadonlyMap<string, Stretch>;
  private chrom: string | undefined;
  private stretch: Stretch | undefined;
  private length = 0;
  private lastStart = -1;
  private lastRow = 0;

  constructor(
    private readonly vcf: Vcf,
    private readonly options: RecordOptions,
  ) {
    const { study, layout, scope, roh } = options;
    this.builder = new BatchBuilder(layout.columns.length);
    this.builder.names.idOf('.');
    this.genotypes = new Genotypes(vcf, study.samples);
    this.counter = new SiteCounter(study, layout);
    this.roh = new RohCursor(roh, study.samples.length);
    this.stretches = new Map(scope.stretches.map((stretch) => [stretch.chrom, stretch]));
  }

  /** By the time a batch arrives, the learner knows the ploidies of its contig. */
  async *batches(): Batches {
    const { vcf, options } = this;
    const indexed = await indexedContigs(vcf.input, options.report);
    const wanted = indexed && this.stretchesToSeek(indexed);
    if (!wanted) {
      yield* this.rowsOf(vcf.lines, options.learner);
      return;
    }
    const seek = async (stretch: Stretch): Promise<LineReader> => {
      const lines = await seekRegion(vcf.input, { ...stretch, text: '' }, options.report);
      if (!lines) throw new InputError('its index has just changed; run again', { file: vcf.input.name });
      return lines;
    };
    await this.learnFrom(vcf.lines);
    for (const stretch of wanted) {
      await this.learnFrom(await seek({ ...stretch, ...WHOLE_CONTIG }));
      yield* this.rowsOf(await seek(stretch));
    }
  }

  /** Undefined if reading straight through is better. */
  private stretchesToSeek(indexed: readonly string[]): Stretch[] | undefined {
    const { lengths, stretches } = this.options.scope;
    for (const chrom of indexed) this.checkDeclared(chrom, { file: this.vcf.input.name });
    const present = new Set(indexed);
    const wanted = stretches.filter(({ chrom }) => present.has(chrom));
    const inFileOrder = indexed.filter((chrom) => this.stretches.has(chrom));
    const isReordered = wanted.some(({ chrom }, at) => chrom !== inFileOrder[at]);
    const isPart =
      wanted.length < indexed.length || wanted.some(({ chrom, start, end }) => end - start !== lengths.get(chrom));
    return isReordered || (isPart && wanted.length <= MOST_SEEKS) ? wanted : undefined;
  }

  /** Shows the learner the start of the first contig that `lines` has. */
  private async learnFrom(lines: LineReader): Promise<void> {
    const { learner } = this.options;
    const record = new RecordCursor(lines, this.vcf.samples.length);
    let chrom: string | undefined;
    while (learner && (await lines.fill())) {
      if (!record.next()) continue;
      chrom ??= record.chrom;
      if (record.chrom !== chrom || !learner.isLearning(chrom)) break;
      this.genotypes.read(lines);
      learner.observe(chrom, record.start, this.genotypes);
    }
    // From here on the contig's records are only checked against what was learnt.
    if (chrom !== undefined) learner?.on(chrom);
    await lines.close();
  }

  private async *rowsOf(lines: LineReader, learner?: PloidyLearner): Batches {
    const record = new RecordCursor(lines, this.vcf.samples.length);
    const held: Batch[] = [];
    while (await lines.fill()) {
      this.readRecords(record, learner);
      held.push(...this.builder.drain());
      const waiting = held.findIndex(({ chrom }) => chrom === this.chrom && learner?.isLearning(chrom));
      yield* held.splice(0, waiting < 0 ? held.length : waiting);
    }
    yield* held;
    yield* this.builder.finish();
  }

  /** Up to the end of the block, or of a batch. */
  private readRecords(record: RecordCursor, learner: PloidyLearner | undefined): void {
    const { genotypes, builder } = this;
    while (!builder.hasBatches && record.next()) {
      const { chrom, start, lines } = record;
      if (chrom !== this.chrom) this.beginContig(record);
      const { stretch, length } = this;
      if (start >= length) lines.fail(`the record lies past the end of ${quote(chrom)}, which has ${length} bases`);
      const isWanted = stretch !== undefined && start >= stretch.start && start < stretch.end;
      const teaches = learner && (stretch || chrom === (learner.firstContig ?? chrom)) && learner.isLearning(chrom);
      if (!isWanted && !teaches) continue;
      genotypes.read(lines);
      this.options.learner?.observe(chrom, start, genotypes);
      if (isWanted) this.addRecord(record);
    }
  }

  private beginContig({ chrom, lines }: RecordCursor): void {
    this.checkDeclared(chrom, lines.place);
    this.chrom = chrom;
    this.stretch = this.stretches.get(chrom);
    this.length = this.options.scope.lengths.get(chrom) ?? Infinity;
    this.lastStart = -1;
    this.roh.beginContig(chrom);
  }

  private checkDeclared(chrom: string, place: LineReader['place']): void {
    const { choice, lengths } = this.options.scope;
    if (lengths.has(chrom) || !isChosen(choice, chrom)) return;
    throw new InputError(`contig ${quote(chrom)} is not in the header; add it with bcftools reheader --fai`, place);
  }

  /** Records that share a position are each a site, and are added up in one row. */
  private addRecord({ chrom, start, lines }: RecordCursor): void {
    const { builder, tally, roh } = this;
    if (start !== this.lastStart) this.lastRow = builder.add(chrom, start, start + 1, 0, NO_STRAND);
    this.lastStart = start;
    roh.moveTo(start);
    this.counter.add(this.genotypes, roh.inside, builder.counts, this.lastRow);
    tally.records++;
    if (!isInvariant(lines)) return;
    tally.invariant++;
    if (infoEnd(lines) > start + 1) tally.blocks++;
  }
}
