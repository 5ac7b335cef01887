// The work of depth-callable: turns depths into a mask, which says who is callable at each base.
import { CALLABLE_FIELD, type MaskKind, membership, withPopulations } from '../../formats/popgen/meta.js';
import type { Bounds } from '../../formats/side-files/thresholds.js';
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { columnName, contigLengths, samplesOf, type Table, withMeta } from '../../table/header.js';
import { columnOffsets, type ValueGrid, joinRuns } from '../../table/runs.js';
import { type Assignment, matchPopulations } from '../populations.js';
import type { Depths } from './merge.js';

export interface CallableRules {
  /** A sample is callable where its depth is within these bounds. */
  readonly depth: Bounds;
  /** These bounds replace `depth` on the contigs listed. */
  readonly contigDepths?: ReadonlyMap<string, Bounds>;
  /** The share of all samples that must be within their bounds. */
  readonly minProportion: number;
  /** Bounds on the mean depth of all samples, including those that are out of their own bounds. */
  readonly meanDepth: Bounds;
  readonly perSample: boolean;
}

/** For each base, how many samples of each population are callable; or with `perSample`, whether each sample is. */
export function callableSites(
  { header, grids }: Depths,
  rules: CallableRules,
  assignment: Assignment | undefined,
  report: Reporter,
): Table {
  const samples = samplesOf(header);
  const { populations, unlisted } = matchPopulations(assignment, samples, 'the depth table', report);
  if (unlisted.length > 0) {
    report.warn(`no population holds ${listSome(unlisted)}; they count only towards the proportion and the mean`);
  }
  const lengths = contigLengths(header);
  const unknown = [...(rules.contigDepths?.keys() ?? [])].filter((chrom) => lengths.size > 0 && !lengths.has(chrom));
  if (unknown.length > 0) report.warn(`the thresholds file lists ${listSome(unknown)}, which the table does not have`);

  const names = rules.perSample ? samples : populations.map(({ name }) => name);
  const populationOf = membership(populations);
  const targets = samples.map((sample, own) => (rules.perSample ? own : (populationOf.get(sample) ?? names.length)));
  const counter = new CallableCounter(rules, targets, names.length);
  async function* counted(): AsyncGenerator<ValueGrid> {
    for await (const grid of grids) yield counter.counts(grid);
  }

  const kind: MaskKind = rules.perSample ? 'sample_masks' : 'population_counts';
  const columns = names.map((sample) => columnName({ sample, field: CALLABLE_FIELD }));
  return {
    header: withMeta(withPopulations({ ...header, columns }, populations), 'mask', kind),
    batches: joinRuns(counted(), names.length),
  };
}

class CallableCounter {
  /** The counts of callable samples, column by column. One more column takes the samples that are in no population. */
  private callable = new Int32Array(0);

  constructor(
    private readonly rules: CallableRules,
    /** The column that each sample adds to. */
    private readonly targets: readonly number[],
    private readonly width: number,
  ) {}

  counts(depths: ValueGrid<Float64Array>): ValueGrid<Int32Array> {
    const { rules, targets, width } = this;
    const { chrom, length, place } = depths;
    if (this.callable.length < (width + 1) * length) this.callable = new Int32Array((width + 1) * length);
    const callable = this.callable.fill(0, 0, (width + 1) * length);
    const bounds = rules.contigDepths?.get(chrom) ?? rules.depth;
    targets.forEach((target, sample) => {
      countCallable(depths, sample, bounds, callable.subarray(target * length, (target + 1) * length));
    });
    const { minProportion, meanDepth } = rules;
    if (minProportion > 0 || meanDepth.min > 0 || meanDepth.max < Infinity) this.clearFailingSites(depths);
    return { chrom, length, place, values: callable, offsets: columnOffsets(width, length), rowStep: 1 };
  }

  private clearFailingSites({ length, values, offsets, rowStep }: ValueGrid<Float64Array>): void {
    const { callable } = this;
    const { minProportion, meanDepth } = this.rules;
    const samples = offsets.length;
    const cells = (this.width + 1) * length;
    for (let row = 0; row < length; row++) {
      let passing = 0;
      let total = 0;
      for (let cell = row; cell < cells; cell += length) passing += callable[cell];
      for (let sample = 0; sample < samples; sample++) total += values[offsets[sample] + row * rowStep];
      const mean = total / samples;
      // Dividing keeps 7 of 25 at 0.28, where 25 * 0.28 is a little over 7.
      if (passing / samples >= minProportion && mean >= meanDepth.min && mean <= meanDepth.max) continue;
      for (let cell = row; cell < cells; cell += length) callable[cell] = 0;
    }
  }
}

function countCallable(
  depths: ValueGrid<Float64Array>,
  sample: number,
  { min, max }: Bounds,
  callable: Int32Array,
): void {
  const { values, rowStep, length } = depths;
  for (let row = 0, at = depths.offsets[sample]; row < length; row++, at += rowStep) {
    if (values[at] >= min && values[at] <= max) callable[row]++;
  }
}
