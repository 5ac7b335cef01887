// How large a difference is: the columns of a result that describe it, beside those of the test.
import { Regression } from '../../stats/regression.js';
import type { Batch } from '../../table/batch.js';
import type { Contrast } from './contrast.js';
import type { CountLocator, Design } from './design.js';
import { Observations } from './observations.js';

/** Each `measure` replaces the results. NaN is a missing result. */
export interface Effect {
  /** The modified fraction on each of the contrast's two sides. */
  readonly first: number;
  readonly second: number;
  readonly difference: number;
  /** A value for each of `addedColumns`. */
  readonly added: Float64Array;
  /** `observations` must have loaded this row. */
  measure(observations: Observations, batch: Pick<Batch, 'counts' | 'width'>, row: number): void;
}

export function addedColumns({ levels, contrasts: [{ kind, groups }] }: Design): string[] {
  if (levels.length > 0) return levels.map((level) => `mod_difference_in_${level}`);
  return kind === 'trait' ? ['mod_slope'] : kind === 'joint' ? groups.map((group) => `mean_mod_in_${group}`) : [];
}

/** `locate` is needed for an interaction, whose levels are read from the row one by one. */
export function effectOf(contrast: Contrast, locate?: CountLocator): Effect {
  if (contrast.levelCount > 1) return new InteractionEffect(contrast, locate);
  if (contrast.kind === 'trait') return new TraitEffect(contrast);
  return contrast.kind === 'joint' ? new JointEffect(contrast) : new PairEffect();
}

/** The regression of the samples' modified fractions on the model, with their coverage as weights. */
export class FractionFit extends Regression {
  private readonly fractions: Float64Array;

  constructor({ model }: Contrast) {
    super(model);
    this.fractions = new Float64Array(model.rows);
  }

  /** Where the last column cannot be told from the others, the coefficient is NaN and its precision 0. */
  fitRow({ count, y, n, model }: Observations): void {
    for (let i = 0; i < count; i++) this.fractions[i] = y[i] / n[i];
    if (model.tested > 0) this.fit(model, n, this.fractions);
    else [this.coefficient, this.precision] = [NaN, 0];
  }
}

const clamp = (value: number, least: number): number => Math.max(least, Math.min(1, value));

/** The least and the greatest of the values that are not NaN. Both are NaN unless there are two. */
function extremes(values: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  let count = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    count++;
  }
  return count < 2 ? [NaN, NaN] : [least, greatest];
}

class PairEffect implements Effect {
  first = NaN;
  second = NaN;
  readonly added = new Float64Array(0);

  get difference(): number {
    return this.second - this.first;
  }

  measure({ cellY, cellN }: Observations): void {
    this.first = cellY[0] / cellN[0];
    this.second = cellY[1] / cellN[1];
  }
}

class JointEffect extends PairEffect {
  override readonly added;

  constructor({ groups }: Contrast) {
    super();
    this.added = new Float64Array(groups.length);
  }

  override measure({ cellY, cellN }: Observations): void {
    for (let group = 0; group < cellY.length; group++) this.added[group] = cellY[group] / cellN[group];
    [this.first, this.second] = extremes(this.added);
  }
}

/** The sides are the ends of the line that has the fitted slope and passes through the centre of the calls. */
class TraitEffect extends PairEffect {
  override readonly added = new Float64Array(1);
  private readonly line: FractionFit;
  private readonly trait: Float64Array;

  constructor(contrast: Contrast) {
    super();
    const { rows, columns, values } = contrast.model;
    this.line = new FractionFit(contrast);
    this.trait = values.subarray((columns - 1) * rows);
  }

  override measure(observations: Observations): void {
    const { count, n, sample, totalY, totalN, contrast } = observations;
    this.line.fitRow(observations);
    const rise = this.line.coefficient;
    let moment = 0;
    for (let i = 0; i < count; i++) moment += n[i] * this.trait[sample[i]];
    const atLeast = (totalY - rise * moment) / totalN;
    this.first = clamp(atLeast, 0);
    this.second = clamp(atLeast + rise, 0);
    this.added[0] = rise / contrast.traitRange;
  }
}

class InteractionEffect implements Effect {
  readonly first = NaN;
  readonly second = NaN;
  difference = NaN;
  readonly added: Float64Array;
  private readonly levels: readonly { readonly observations: Observations; readonly effect: Effect }[];

  constructor({ withinLevels }: Contrast, locate?: CountLocator) {
    this.added = new Float64Array(withinLevels.length);
    this.levels = withinLevels.map((level) => ({
      observations: new Observations(level, locate?.(level)),
      effect: effectOf(level),
    }));
  }

  measure(_: Observations, batch: Pick<Batch, 'counts' | 'width'>, row: number): void {
    const { added } = this;
    for (const [level, { observations, effect }] of this.levels.entries()) {
      observations.load(batch, row);
      effect.measure(observations, batch, row);
      added[level] = effect.difference;
    }
    const [from, to] = added.length === 2 ? added : extremes(added);
    this.difference = clamp(to - from, -1);
  }
}

/** Writes the first five of `RESULT_COLUMNS`, for a row of `sites` sites that has been measured. */
export function putEffect(
  results: Float64Array | number[],
  at: number,
  { first, second, difference }: Effect,
  { totalN, contrast }: Observations,
  sites: number,
): number {
  results[at++] = totalN / contrast.samples.length / sites;
  results[at++] = first;
  results[at++] = second;
  results[at++] = second / first;
  results[at++] = difference;
  return at;
}
