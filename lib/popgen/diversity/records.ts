// Reads the records that a run needs, through an index if there is one, and hands on their rows.
import { seekRegion } from '../../formats/tabix/seek.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { isSingleBase } from '../../formats/vcf/alleles.js';
import { Genotypes } from '../../formats/vcf/genotypes.js';
import type { Vcf } from '../../formats/vcf/header.js';
import { RecordCursor } from '../../formats/vcf/record.js';
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batch, Batches } from '../../table/batch.js';
import { isChosen, type Stretch } from '../../table/contigs.js';
import { WHOLE_CONTIG } from '../../table/region.js';
import type { SpanSet } from '../../table/span-set.js';
import type { Layout, Study } from './columns.js';
import type { MaskSource } from './mask-source.js';
import type { PloidyLearner } from './ploidy.js';
import { RecordChecks } from './record-checks.js';
import type { RohEdges } from './roh.js';
import type { Scope } from './scope.js';
import { SiteRows } from './site-rows.js';

/** Each seek reads the index again, so beyond this many contigs one pass is quicker. */
const MOST_SEEKS = 16;

export interface RecordOptions {
  readonly study: Study;
  readonly layout: Layout;
  readonly scope: Scope;
  readonly mask?: MaskSource;
  readonly roh?: RohEdges;
  /** There is no learner when ploidy is given, or when nothing depends on it. */
  readonly learner?: PloidyLearner;
  readonly snpsOnly?: boolean;
  readonly report: Reporter;
}

export class RecordRows {
  readonly checks: RecordChecks;
  private readonly rows: SiteRows;
  private readonly genotypes: Genotypes;
  private readonly stretches: ReadonlyMap<string, Stretch>;
  private chrom: string | undefined;
  private stretch: Stretch | undefined;
  /** The contig's intervals, if the mask is a BED. */
  private callable: SpanSet | undefined;

  constructor(
    private readonly vcf: Vcf,
    private readonly options: RecordOptions,
  ) {
    const { study, layout, scope, roh, report } = options;
    this.genotypes = new Genotypes(vcf, study.samples);
    this.rows = new SiteRows(study, layout, roh);
    this.checks = new RecordChecks(vcf.input.name, study.samples, this.genotypes, report);
    this.stretches = new Map(scope.stretches.map((stretch) => [stretch.chrom, stretch]));
  }

  /**
   * By the time a batch arrives, the learner knows the ploidies of its contig. Given the contigs of an index, the batches
   * come in the order of the stretches.
   */
  async *batches(indexed: readonly string[] | undefined): Batches {
    const { vcf, options } = this;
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

  /** Says what was left out or looks wrong, once all the batches have been read. */
  finish(): void {
    this.checks.finish(this.options.mask?.file);
    this.rows.counter.reportLosses(this.options.report);
  }

  /** The stretches to reach through the index, or undefined if reading straight through is better. */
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
    const { scope, report } = this.options;
    const { builder } = this.rows;
    const record = new RecordCursor(lines, this.vcf.samples.length, scope.lengths);
    const held: Batch[] = [];
    while (await lines.fill()) {
      this.readRecords(record, learner);
      held.push(...builder.drain());
      const waiting = held.findIndex(({ chrom }) => chrom === this.chrom && learner?.isLearning(chrom));
      yield* held.splice(0, waiting < 0 ? held.length : waiting);
    }
    this.rows.endStretch();
    record.reportSkipped(report);
    yield* held;
    yield* builder.finish();
  }

  /** Reads records until the block of text ends, or a batch is full. */
  private readRecords(record: RecordCursor, learner: PloidyLearner | undefined): void {
    const { genotypes, rows, checks } = this;
    // A mask says who is callable along a reference block, and the block is then a record like any other.
    const followsBlocks = this.options.mask === undefined;
    while (!rows.builder.hasBatches && record.next()) {
      const { chrom, start, lines } = record;
      if (chrom !== this.chrom) this.beginContig(record);
      const { stretch } = this;
      const blockEnd = followsBlocks && stretch && start < stretch.end ? record.blockEnd() : 0;
      const isWanted = stretch !== undefined && Math.max(start + 1, blockEnd) > stretch.start && start < stretch.end;
      const showsPloidy = learner && (stretch || chrom === (learner.firstContig ?? chrom)) && learner.isLearning(chrom);
      if (!isWanted && !showsPloidy) continue;
      genotypes.read(lines);
      this.options.learner?.observe(chrom, start, genotypes);
      if (!isWanted) continue;
      if (this.callable?.overlaps(start, start + 1) === false) {
        checks.outsideMask++;
      } else if (blockEnd > 0) {
        rows.addBlock(start, blockEnd, genotypes);
        checks.seeBlock(record, Math.min(blockEnd, stretch.end) - Math.max(start, stretch.start));
      } else if (this.options.snpsOnly && !isSingleBase(lines)) {
        rows.claim(start);
        checks.notSnps++;
      } else {
        checks.seeRecord(record, rows.addRecord(start, genotypes));
      }
    }
  }

  private beginContig({ chrom, lines }: RecordCursor): void {
    this.checkDeclared(chrom, lines.place);
    this.chrom = chrom;
    this.stretch = this.stretches.get(chrom);
    this.callable = this.options.mask?.intervals?.on(chrom);
    this.rows.endStretch();
    if (this.stretch) this.rows.beginStretch(this.stretch);
  }

  private checkDeclared(chrom: string, place: LineReader['place']): void {
    const { choice, lengths, listedIn } = this.options.scope;
    if (lengths.has(chrom) || !isChosen(choice, chrom)) return;
    const problem =
      listedIn === undefined
        ? 'is not in the header; add it with bcftools reheader --fai'
        : `is not in ${listedIn}; use one reference, or give --exclude`;
    throw new InputError(`contig ${quote(chrom)} ${problem}`, place);
  }
}
