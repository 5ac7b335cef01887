// The work of vcf-diversity. This file connects the other parts of the folder, so start reading here.
import { withPopulations, withProjections } from '../../formats/popgen/meta.js';
import { indexedContigs } from '../../formats/tabix/seek.js';
import { findContigEnds } from '../../formats/vcf/contig-ends.js';
import { type Vcf, warnOfBlockLengths } from '../../formats/vcf/header.js';
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import { type Header, metaValues, type Table, withContigLengths, withMeta } from '../../table/header.js';
import { HET_META_KEY, layoutOf, type Statistic } from './columns.js';
import { ContigQueue } from './contig-queue.js';
import { GapFiller } from './fill-gaps.js';
import { InvariantCounter } from './invariant-counts.js';
import { checkSiteList, ListedSites } from './listed-sites.js';
import { kindOfMask, matchMask } from './mask-match.js';
import { PloidyLearner } from './ploidy.js';
import { RecordRows } from './records.js';
import { RohCursor, rohEdges } from './roh.js';
import { lacksLengths, scopeOf } from './scope.js';
import { type DiversityOptions, studyOf } from './study.js';

/** These do not depend on the invariant sites, so they need no mask. */
const OF_VARIANTS_ALONE: readonly Statistic[] = ['fst', 'wc', 'variants'];

/** The additive terms of the statistics at every base, contig by contig. */
export async function diversityTable(opened: Vcf, options: DiversityOptions): Promise<Table> {
  const { mask, ploidy, windowSize, sites, snpsOnly, report } = options;
  const maskKind = mask && kindOfMask(mask, opened.samples);
  const study = studyOf(opened, maskKind, options);
  const maskColumns = mask ? matchMask(mask, maskKind, study, report) : [];
  const layout = layoutOf(study);
  const { vcf, ends } = lacksLengths(opened, options) ? await findContigEnds(opened) : { vcf: opened, ends: undefined };
  const scope = scopeOf(vcf, ends, options);
  if (!mask) warnOfBlockLengths(vcf, report);
  if (sites) checkSiteList(sites, scope, report);
  const roh = options.roh && rohEdges(options.roh, study.samples, scope.contigs, report);
  if (roh && maskKind === 'population_counts') {
    report.warn('with a mask of counts, callable_not_in_roh can come out too low; a --per-sample mask is exact');
  }

  const learner = mask && ploidy === undefined ? new PloidyLearner(study, report) : undefined;
  const fixedPloidies = new Int32Array(study.samples.length).fill(ploidy ?? 0);
  const records = new RecordRows(vcf, { study, layout, scope, mask, roh, learner, snpsOnly, report });
  const sources = {
    invariant: new InvariantCounter(study, layout, maskColumns, report),
    roh: new RohCursor(roh, study.samples.length),
    listed: new ListedSites(sites),
    ploidiesOn: (chrom: string) => learner?.on(chrom) ?? fixedPloidies,
  };
  const windows = windowSize === undefined ? undefined : { size: windowSize, lengths: scope.lengths };
  const gapFiller = new GapFiller(layout.columns.length, sources, windows);

  async function* batches(): Batches {
    const { stretches } = scope;
    const indexed = await indexedContigs(vcf.input, report);
    const queue = new ContigQueue(records.batches(indexed), vcf.input.name, indexed !== undefined);
    const maskRows = mask?.rowsOf(stretches);
    try {
      for await (const stretch of queue.inOutputOrder(stretches)) {
        yield* gapFiller.fill(stretch, queue.on(stretch.chrom), maskRows?.on(stretch.chrom) ?? []);
      }
      await maskRows?.finish();
    } finally {
      maskRows?.close();
    }
    yield* gapFiller.finish();
    records.finish();
    if (mask) reportMaskFit(gapFiller, report);
    else if ([...study.statistics].some((statistic) => !OF_VARIANTS_ALONE.includes(statistic)))
      records.checks.expectAllSites(stretches);
  }

  const commands = mask ? metaValues(mask.header, 'command') : [];
  let header: Header = withMeta(
    { rows: windows ? 'regions' : 'sites', meta: [], columns: layout.columns },
    'command',
    ...commands,
  );
  header = withPopulations(withContigLengths(header, scope.lengths), study.populations);
  header = withProjections(header, study.populations, study.projections);
  return { header: withMeta(header, HET_META_KEY, study.hetPerSample ? 'samples' : 'populations'), batches: batches() };
}

function reportMaskFit(
  { uncallableRecords, contigsWithoutRecords, unmaskedContigs }: GapFiller,
  report: Reporter,
): void {
  if (unmaskedContigs.size > 0) {
    report.warn(
      `the mask has no rows on ${listSome(unmaskedContigs)}, so pi, dxy and heterozygosity there are per variant and not per base; give --include or --exclude`,
    );
  }
  if (uncallableRecords > 0) {
    report.note(
      `${uncallableRecords} records lie on bases where the mask has no callable sample; they count all the same, which raises pi and dxy if the mask is stricter than the VCF's filters`,
    );
  }
  if (contigsWithoutRecords.size > 0) {
    report.warn(
      `the VCF has no records in what was read of ${listSome(contigsWithoutRecords)}, so all callable bases there count as invariant; if they were never called, give --include or --exclude`,
    );
  }
}
