import { independentColumns, type ModelMatrix, selectColumns } from '../../stats/regression.js';
import type { Batch } from '../../table/batch.js';
import type { Contrast, CountOffsets } from './design.js';

/**
 * Whether a row can be tested. `uncovered`: a group has no calls. `confounded`: among the samples that have calls, the
 * group cannot be told from the covariates. `constant`: every call is modified, or none is.
 */
export type RowStatus = 'testable' | 'uncovered' | 'confounded' | 'constant';

/** One row's counts for one contrast, without the samples that have no coverage there. Each `load` replaces them. */
export class Observations {
  /** How many samples are left, and how many of them are in the first group. */
  count = 0;
  firstCount = 0;
  /** For each sample that is left, `y` has its modified calls and `n` its valid ones. */
  readonly y: Float64Array;
  readonly n: Float64Array;
  /** For each sample that is left, its index among the contrast's samples. */
  readonly sample: Int32Array;
  /** The sums of `y` and of `n` in each group. */
  readonly groupY = new Float64Array(2);
  readonly groupN = new Float64Array(2);
  /** The model matrix of the samples that are left. It is valid only when the row is testable. */
  model: ModelMatrix;
  private readonly subsetValues: Float64Array;

  constructor(
    readonly contrast: Contrast,
    private readonly offsets: CountOffsets,
  ) {
    const { length } = contrast.samples;
    this.y = new Float64Array(length);
    this.n = new Float64Array(length);
    this.sample = new Int32Array(length);
    this.model = contrast.model;
    this.subsetValues = new Float64Array(contrast.model.values.length);
  }

  get degreesOfFreedom(): number {
    return this.count - this.model.columns;
  }

  load({ counts, width }: Batch, row: number): RowStatus {
    const { y, n, groupY, groupN } = this;
    const { mod, valid } = this.offsets;
    const { firstGroupSize } = this.contrast;
    groupY[0] = groupY[1] = groupN[0] = groupN[1] = 0;
    let count = 0;
    for (let sample = 0; sample < mod.length; sample++) {
      if (sample === firstGroupSize) this.firstCount = count;
      n[count] = counts[row * width + valid[sample]];
      if (n[count] === 0) continue;
      y[count] = counts[row * width + mod[sample]];
      const group = sample < firstGroupSize ? 0 : 1;
      groupY[group] += y[count];
      groupN[group] += n[count];
      this.sample[count++] = sample;
    }
    this.count = count;
    if (groupN[0] === 0 || groupN[1] === 0) return 'uncovered';
    if (!this.restrictModel()) return 'confounded';
    const modified = groupY[0] + groupY[1];
    return modified === 0 || modified === groupN[0] + groupN[1] ? 'constant' : 'testable';
  }

  /** Cuts `model` down to the samples that are left. False if the group can then not be told from the covariates. */
  private restrictModel(): boolean {
    const { count, subsetValues: values } = this;
    const { rows, columns, values: all } = (this.model = this.contrast.model);
    if (count === rows) return true;
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < count; row++) values[column * count + row] = all[column * rows + this.sample[row]];
    }
    this.model = { rows: count, columns, values };
    if (columns === 2) return true;
    const kept = independentColumns(this.model);
    if (kept.length < columns) this.model = selectColumns(this.model, kept);
    return kept.at(-1) === columns - 1;
  }
}

/** A test of one testable row. Each `run` replaces the results. NaN is a missing result. */
export interface RowTest {
  readonly statistic: number;
  readonly pValue: number;
  run(observations: Observations): void;
}
