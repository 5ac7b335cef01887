import { type EmptyRule, reportEmpty } from '../../io/read/empty-input.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';
import type { LineReader } from '../text/line-reader.js';
import { isInvariant } from '../vcf/alleles.js';
import { callLayout, callNumber, MISSING } from '../vcf/call-fields.js';
import { FIRST_SAMPLE, readVcfHeader, warnOfBlockLengths } from '../vcf/header.js';
import { RecordCursor, recordsOf } from '../vcf/record.js';
import { SiteTally } from '../vcf/site-tally.js';
import { pagesOf, RunPainter, type SpooledDepths } from './spooled-runs.js';
import { depthSampleName } from './track.js';

/** Each base from POS to END, or else to the end of REF, takes the depth of the record's call. */
export async function spoolGvcf(
  input: Input,
  { minGq, ...emptyRule }: EmptyRule & { readonly minGq: number },
  spool: Spool,
  report: Reporter,
): Promise<SpooledDepths> {
  const vcf = await readVcfHeader(input, 'depth-merge --names SAMPLE');
  const { contigs, samples, lines } = vcf;
  warnOfBlockLengths(vcf, report);
  const stated = new Map<string, number>();
  for (const [chrom, length] of contigs) if (length !== undefined) stated.set(chrom, length);

  const record = new RecordCursor(lines, samples.length, stated);
  const painter = new GvcfPainter(record, samples, stated, minGq, spool);
  while (await lines.fill()) painter.paintBlock();
  painter.endContig();
  record.reportSkipped(report);
  reportUnused(painter, input.name, minGq, report);
  if (painter.invariant.all + painter.variant.all === 0)
    reportEmpty(input.name, 'its depth is 0 everywhere', emptyRule, report);
  const statesLengths = stated.size > 0;
  const names = samples.length === 1 ? [depthSampleName(input.path)] : samples;
  const lengths = statesLengths ? stated : painter.ends;
  if (painter.sites.holdsVariantsOnly([...lengths.values()].reduce((sum, length) => sum + length, 0))) {
    report.warn(
      `${input.name}: seems to hold variants only, so every other base has depth 0; give a gVCF, an all-sites VCF, or the depths from mosdepth`,
    );
  }
  return { samples: names, statedSamples: samples, pages: pagesOf(painter.painters), lengths, statesLengths };
}

class CallTally {
  all = 0;
  noDepth = 0;
  noQuality = 0;
  doubtful = 0;
  /** Doubtful too, but with a depth of 0, so that nothing is lost with them. */
  unread = 0;
}

function reportUnused(painter: GvcfPainter, file: string, minGq: number, report: Reporter): void {
  const { invariant, variant, unplaced, partlyUnread } = painter;
  const what = 'gVCF records on contigs that have no length in the header';
  report.skip({ of: recordsOf(file), what, remedy: 'add the lengths with bcftools reheader --fai' }, unplaced);
  // Blocks alternate with variants, so the loss of every block, and of nearly every base, is only half of the calls.
  for (const [kind, tally] of Object.entries({ invariant, variant })) {
    const of = `calls at ${kind} sites of ${file}`;
    const lose = (count: number, what: string, remedy: string): void => {
      report.skip({ of, what, remedy }, count);
    };
    const doubtful = `gVCF calls with GQ below ${minGq}`;
    report.saw(of, tally.all);
    lose(tally.noDepth, 'gVCF calls with no DP or MIN_DP', 'have the caller write DP, as bcftools mpileup -a DP does');
    lose(tally.noQuality, 'gVCF calls whose GQ is missing', 'remove the key with bcftools annotate -x FORMAT/GQ');
    lose(tally.doubtful, doubtful, 'a lower --min-gq keeps them');
    report.skip(doubtful, tally.unread);
  }
  if (partlyUnread > 0) {
    report.warn(
      `${file}: ${partlyUnread} calls of reference blocks have a MIN_DP of 0, so bases with no reads take their block's DP and can pass for callable; mosdepth, or freebayes --gvcf-dont-use-chunk true, gives each base its own depth`,
    );
  }
}

class GvcfPainter {
  readonly painters: RunPainter[];
  /** The largest end on each contig. */
  readonly ends = new Map<string, number>();
  readonly sites = new SiteTally();
  readonly invariant = new CallTally();
  readonly variant = new CallTally();
  unplaced = 0;
  /** Calls that give a depth to some bases that have no reads. */
  partlyUnread = 0;
  private chrom: string | undefined;
  private isPlaced = false;
  private largestEnd = 0;

  constructor(
    private readonly record: RecordCursor,
    samples: readonly string[],
    private readonly lengths: ReadonlyMap<string, number>,
    private readonly minGq: number,
    spool: Spool,
  ) {
    this.painters = samples.map(() => new RunPainter(spool, samples.length));
  }

  paintBlock(): void {
    const { record } = this;
    while (record.next()) {
      if (record.chrom !== this.chrom) this.beginContig(record.chrom);
      if (this.isPlaced) this.paintRecord();
      else this.unplaced++;
    }
  }

  endContig(): void {
    if (this.chrom !== undefined) this.ends.set(this.chrom, this.largestEnd);
  }

  private beginContig(chrom: string): void {
    this.endContig();
    this.chrom = chrom;
    this.isPlaced = this.lengths.size === 0 || this.lengths.has(chrom);
    this.largestEnd = 0;
    for (const painter of this.painters) painter.beginContig(chrom);
  }

  private paintRecord(): void {
    const { painters, record } = this;
    const { lines, start } = record;
    const end = record.end();
    if (end <= start) lines.fail('the record ends before its POS');
    this.largestEnd = Math.max(this.largestEnd, end);
    const layout = callLayout(lines);
    const hasNoAlt = isInvariant(lines);
    this.sites.add(hasNoAlt ? end - start : 1, hasNoAlt);
    const tally = hasNoAlt ? this.invariant : this.variant;
    tally.all += painters.length;
    for (let sample = 0, field = FIRST_SAMPLE; sample < painters.length; sample++, field++) {
      const depth = checkedNumber(lines, field, layout.depth);
      const quality = layout.quality.length === 0 ? Infinity : checkedNumber(lines, field, layout.quality);
      if (depth === MISSING) tally.noDepth++;
      else if (quality === MISSING) tally.noQuality++;
      else if (quality >= this.minGq) {
        painters[sample].paint(start, end, depth);
        if (depth > 0 && end > start + 1 && callNumber(lines, field, layout.leastDepth) === 0) this.partlyUnread++;
      } else if (depth > 0) tally.doubtful++;
      else tally.unread++;
    }
  }
}

function checkedNumber(lines: LineReader, field: number, places: readonly number[]): number {
  const value = callNumber(lines, field, places);
  return Number.isNaN(value)
    ? lines.failField(field, 'a call whose depth and quality are numbers of 0 or more')
    : value;
}
