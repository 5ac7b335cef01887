// Writes the table of dmr-score that has a row for each region.
import { dmrHeaderLine } from '../../formats/dmr/modkit.js';
import type { Regions } from '../../formats/side-files/regions.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { InputError, listSome } from '../../io/errors.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import type { RegionTotals } from '../../sites/window/region-totals.js';
import { type IntervalSum, nameOfKind } from '../../sites/window/sweep.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { SAME_GENOME } from '../../table/clip.js';
import type { Names } from '../../table/names.js';
import type { Span } from '../../table/region.js';
import { CALL_WIDTH, MOD, TOTAL, VALID } from './calls.js';
import { codeKey, differenceScore, CodeCounts } from './code-counts.js';
import { type EffectColumns, writeCohenH, writeCountColumns } from './count-columns.js';
import type { Group, Samples } from './samples.js';

export const MISSING_POLICIES = ['quiet', 'warn', 'fail'] as const;

export interface RegionOptions extends EffectColumns {
  readonly regions: Regions;
  /** The sums of the samples' calls. */
  readonly totals: RegionTotals;
  readonly contigs: Samples['contigs'];
  /** What to do about regions on a contig that a side lacks. */
  readonly missing: (typeof MISSING_POLICIES)[number];
  readonly header: boolean;
  readonly report: Reporter;
}

/**
 * A row for each region, in the order of their file. A problem with their contigs is thrown at once, not during
 * iteration.
 */
export function scoreRegions(groups: readonly Group[], options: RegionOptions): Iterable<Uint8Array> {
  const { regions, totals, cohenH } = options;
  const isShared = sharedContigs(groups, options);
  const scorer = new RegionScorer(groups, totals.names, options);
  const names = groups.map(({ name }) => name);

  function* rows(): Generator<Uint8Array> {
    const out = new TextBuffer().text(options.header ? dmrHeaderLine({ rows: 'regions', cohenH }, names) : '');
    for (let region = 0; region < regions.length; region++) {
      if (!isShared[regions.contig[region]]) continue;
      const [chrom, start, end] = [regions.chromOf(region), regions.start[region], regions.end[region]];
      scorer.load(totals.get(region));
      scorer.write(out, { chrom, start, end, strand: regions.strand[region], name: regions.nameOf(region) });
      if (out.isFull) yield out.take();
    }
    yield out.take();
  }
  return rows();
}

interface Place extends Span {
  readonly chrom: string;
  readonly strand: number;
  readonly name?: string;
}

/** Makes the row of a region or a window from the sums of its calls. */
export class RegionScorer {
  private readonly a = new CodeCounts();
  private readonly b = new CodeCounts();
  private readonly keys: (number | undefined)[] = [];

  /** `names` are those that the sums refer to. */
  constructor(
    private readonly groups: readonly Group[],
    private readonly names: Names,
    private readonly effect: EffectColumns,
  ) {}

  /** Returns whether both sides have calls. */
  load(sum: IntervalSum): boolean {
    this.fill(this.a, sum, this.groups[0]);
    this.fill(this.b, sum, this.groups[1]);
    return this.a.total > 0 && this.b.total > 0;
  }

  write(out: TextBuffer, { chrom, start, end, strand, name }: Place): void {
    const { a, b } = this;
    out.text(chrom).tab().number(start).tab().number(end).tab();
    out.text(name ?? `${chrom}:${start}-${end}`).tab();
    out.f64(differenceScore(a, b)).tab().text(STRAND_SYMBOLS[strand]);
    writeCountColumns(out, a, b);
    if (this.effect.cohenH) writeCohenH(out.tab().f32(a.fraction - b.fraction), a, b, this.effect);
    out.newline();
  }

  private fill(codeCounts: CodeCounts, { kinds, totals, stride }: IntervalSum, { members }: Group): void {
    codeCounts.clear();
    for (let slot = 0; slot < kinds.length; slot++) {
      const name = nameOfKind(kinds[slot]);
      const key = (this.keys[name] ??= codeKey(this.names.list[name]) ?? 0);
      for (const sample of members) {
        const at = slot * stride + 1 + CALL_WIDTH * sample;
        if (totals[at + VALID] > 0) codeCounts.count(key, totals[at + MOD]);
        codeCounts.total += totals[at + TOTAL];
      }
    }
  }
}

/** For each contig of the regions, whether both groups have it. */
function sharedContigs(
  groups: readonly Group[],
  { regions, contigs, missing, totals, report }: RegionOptions,
): boolean[] {
  const isShared = regions.contigs.map((chrom) =>
    groups.every(({ members }) => members.some((sample) => contigs[sample].has(chrom))),
  );
  const absent = listSome(regions.contigs.filter((_, contig) => !isShared[contig]), 4); // prettier-ignore
  const lacking = `that ${groups[0].name} or ${groups[1].name} lacks (${absent})`;
  const { file } = regions;
  if (!isShared.includes(true))
    throw new InputError(`all its regions are on contigs ${lacking}; check the names`, { file });
  if (missing === 'fail' && isShared.includes(false))
    throw new InputError(`has regions on contigs ${lacking}; --missing warn skips them`, { file });
  if (missing === 'warn') {
    const loss = { of: 'regions to score', what: `regions on contigs ${lacking}`, remedy: SAME_GENOME };
    skipOutOf(report, loss, regions.contig.filter((contig) => !isShared[contig]).length, regions.length);
  }
  if (totals.kinds().length === 0) report.warn('no region has usable calls');
  return isShared;
}
