import { withPopulations } from '../../formats/population-meta.js';
import type { Vcf } from '../../formats/vcf/header.js';
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import { type Header, metaValues, type Table, withContigLengths, withMeta } from '../../table/header.js';
import type { Stretch } from '../contigs.js';
import { HET_META_KEY, layoutOf, type Study } from './columns.js';
import { InvariantCounter } from './invariant-counts.js';
import { kindOfMask, matchMask } from './mask-match.js';
import { PloidyLearner } from './ploidy.js';
import { RecordRows } from './records.js';
import { RohCursor, rohEdges } from './roh.js';
import { type DiversityOptions, scopeOf, studyOf } from './study.js';
import { Weaver } from './weave.js';

/** The additive terms of pi, dxy, Fst and heterozygosity at every base, contig by contig in the header's order. */
export function diversityTable(vcf: Vcf, options: DiversityOptions): Table {
  const { mask, ploidy, windowSize, report } = options;
  const maskKind = mask && kindOfMask(mask, vcf.samples);
  const study = studyOf(vcf, maskKind, options);
  const maskColumns = mask && maskKind ? matchMask(mask, maskKind, study, report) : [];
  const scope = scopeOf(vcf, options);
  const layout = layoutOf(study);
  const roh = options.roh && rohEdges(options.roh, study.samples, new Set(scope.lengths.keys()), report);
  if (roh && maskKind === 'population_counts') {
    report.warn('with a mask of counts, callable_not_in_roh can come out too low; a --per-sample mask is exact');
  }

  const learner = mask && ploidy === undefined ? new PloidyLearner(study, report) : undefined;
  const fixedPloidies = new Int32Array(study.samples.length).fill(ploidy ?? 0);
  const records = new RecordRows(vcf, { study, layout, scope, roh, learner, report });
  const sources = {
    records: records.batches(),
    invariant: new InvariantCounter(study, layout, maskColumns, report),
    roh: new RohCursor(roh, study.samples.length),
    ploidiesOn: (chrom: string) => learner?.on(chrom) ?? fixedPloidies,
  };
  const windows = windowSize === undefined ? undefined : { size: windowSize, lengths: scope.lengths };
  const weaver = new Weaver(layout.columns.length, sources, vcf.input.name, windows);

  async function* batches(): Batches {
    const { stretches } = scope;
    let next = 0;
    for await (const rows of mask?.rowsOf(stretches) ?? stretches.map(() => [])) {
      yield* weaver.weave(stretches[next++], rows);
    }
    yield* weaver.finish();
    if (mask) reportMaskFit(weaver, report);
    else reportMissingMask(records.tally, stretches, study, report);
  }

  const commands = mask ? metaValues(mask.header, 'command') : [];
  let header: Header = withMeta(
    { rows: windows ? 'regions' : 'sites', meta: [], columns: layout.columns },
    'command',
    ...commands,
  );
  header = withPopulations(withContigLengths(header, scope.lengths), study.populations);
  return { header: withMeta(header, HET_META_KEY, study.hetPerSample ? 'samples' : 'populations'), batches: batches() };
}

function reportMaskFit({ uncallableRecords, bareContigs, unmaskedContigs }: Weaver, report: Reporter): void {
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
  if (bareContigs.size > 0) {
    report.warn(
      `the VCF has no records in what was read of ${listSome(bareContigs)}, so all callable bases there count as invariant; if they were never called, give --include or --exclude`,
    );
  }
}

function reportMissingMask(
  { records, invariant, blocks }: RecordRows['tally'],
  stretches: readonly Stretch[],
  { statistics }: Study,
  report: Reporter,
): void {
  if (statistics.size === 1 && statistics.has('fst')) return;
  const bases = stretches.reduce((sum, { start, end }) => sum + end - start, 0);
  // Filtering leaves a few records with no ALT in a VCF of variants, too.
  const isVariantsOnly =
    records > 0 && (invariant === 0 ? records < bases : 2 * invariant < records && 2 * records < bases);
  if (blocks > 0) {
    report.warn(
      `${blocks} records are gVCF blocks, and each counts as one base, so pi, dxy and heterozygosity are too high; give --callable, with a mask that depth-merge makes from the gVCFs`,
    );
  } else if (isVariantsOnly) {
    report.warn(
      'the VCF seems to hold variants only and there is no mask, so pi, dxy and heterozygosity are per variant and not per base (Fst is unaffected); give --callable, or an all-sites VCF',
    );
  }
}
