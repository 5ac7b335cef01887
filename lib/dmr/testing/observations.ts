import { type Model, rankOf, Submodel } from '../../stats/model.js';
import type { Batch } from '../../table/batch.js';
import type { Contrast } from './contrast.js';
import type { CountOffsets } from './design.js';

/**
 * Whether a row can be tested. `untestable`: the samples that have calls cannot answer the question, as when a group has
 * none, or cannot be told from a covariate. `constant`: every call is modified, or none is.
 */
export type RowStatus = 'testable' | 'untestable' | 'constant';

/** Fewer calls than this are none. The counts of dmr-find's windows are reals, with errors of rounding. */
const NO_CALLS = 1e-6;

/** The layout of a row that holds just `mod` and `valid` of each of a contrast's samples in turn. */
function pairsInOrder({ samples }: Contrast): CountOffsets {
  return { mod: samples.map((_, sample) => 2 * sample), valid: samples.map((_, sample) => 2 * sample + 1) };
}

/** One row's counts for one contrast, without the samples that have no coverage there. Each `load` replaces them. */
export class Observations {
  /** How many samples are left. */
  count = 0;
  /** For each sample that is left, `y` has its modified calls and `n` its valid ones. */
  readonly y: Float64Array;
  readonly n: Float64Array;
  /** For each sample that is left, its index among the contrast's samples. */
  readonly sample: Int32Array;
  /** For each cell of the contrast, the samples that are left, and the sums of their `y` and `n`. */
  readonly cellCount: Int32Array;
  readonly cellY: Float64Array;
  readonly cellN: Float64Array;
  totalY = 0;
  totalN = 0;
  /** The model of the samples that are left. */
  model: Model;
  private readonly whole: Submodel;
  private readonly part: Submodel;

  constructor(
    readonly contrast: Contrast,
    private readonly offsets = pairsInOrder(contrast),
  ) {
    const { samples, groups, levelCount, model } = contrast;
    this.y = new Float64Array(samples.length);
    this.n = new Float64Array(samples.length);
    this.sample = new Int32Array(samples.length);
    this.cellCount = new Int32Array(groups.length * levelCount);
    this.cellY = new Float64Array(this.cellCount.length);
    this.cellN = new Float64Array(this.cellCount.length);
    this.model = this.whole = new Submodel(model);
    this.part = new Submodel(model);
  }

  get degreesOfFreedom(): number {
    return this.count - rankOf(this.model);
  }

  /** Whether the model is just the means of two groups. The first group's samples then come first. */
  get isTwoMeans(): boolean {
    return this.contrast.kind === 'pair' && this.cellCount.length === 2 && rankOf(this.model) === 2;
  }

  load({ counts, width }: Pick<Batch, 'counts' | 'width'>, row: number): RowStatus {
    const { y, n, cellCount, cellY, cellN } = this;
    const { mod, valid } = this.offsets;
    const { cells } = this.contrast;
    for (let cell = 0; cell < cellCount.length; cell++) cellY[cell] = cellN[cell] = cellCount[cell] = 0;
    let count = 0;
    let totalY = 0;
    let totalN = 0;
    for (let sample = 0; sample < mod.length; sample++) {
      n[count] = counts[row * width + valid[sample]];
      if (n[count] === 0) continue;
      y[count] = counts[row * width + mod[sample]];
      const cell = cells[sample];
      cellCount[cell]++;
      cellY[cell] += y[count];
      cellN[cell] += n[count];
      totalY += y[count];
      totalN += n[count];
      this.sample[count++] = sample;
    }
    this.count = count;
    this.totalY = totalY;
    this.totalN = totalN;
    if (count < mod.length) this.part.select(this.sample, count);
    this.model = count < mod.length ? this.part : this.whole;
    if (this.model.tested === 0) return 'untestable';
    return Math.min(totalY, totalN - totalY) < NO_CALLS ? 'constant' : 'testable';
  }
}

/** A test of one testable row. Each `run` replaces the results. NaN is a missing result. */
export interface RowTest {
  readonly statistic: number;
  readonly pValue: number;
  run(observations: Observations): void;
}

const LEAST_P_VALUE = 1e-300;

/** A p-value as it is reported: never 0, whose logarithm cannot be drawn. */
export function boundedPValue({ pValue }: RowTest): number {
  return Math.min(1, Math.max(LEAST_P_VALUE, pValue));
}
