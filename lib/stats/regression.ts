import type { Model } from './model.js';

function weightedDot(
  weights: Float64Array,
  a: Float64Array,
  aFrom: number,
  b: Float64Array,
  bFrom: number,
  rows: number,
): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += weights[row] * a[aFrom + row] * b[bFrom + row];
  return sum;
}

/** Takes from column `b` its projection on column `a`, whose squared norm is given, and returns the coefficient. */
function project(
  weights: Float64Array,
  a: Float64Array,
  aFrom: number,
  norm: number,
  b: Float64Array,
  bFrom: number,
  rows: number,
): number {
  const coefficient = weightedDot(weights, a, aFrom, b, bFrom, rows) / norm;
  for (let row = 0; row < rows; row++) b[bFrom + row] -= coefficient * a[aFrom + row];
  return coefficient;
}

/** Copies the rows `first` to `end` of the column at `from`, less their weighted mean. */
function subtractMean(
  weights: Float64Array,
  totalWeight: number,
  source: Float64Array,
  target: Float64Array,
  from: number,
  first: number,
  end: number,
): void {
  let sum = 0;
  for (let row = first; row < end; row++) sum += weights[row] * source[from + row];
  const mean = sum / totalWeight;
  for (let at = from + first; at < from + end; at++) target[at] = source[at] - mean;
}

/**
 * Weighted least squares by modified Gram-Schmidt, which stays accurate when separation makes some weights vanish beside
 * others. Each fit replaces the results of the one before.
 */
export class Regression {
  /** The coefficient of the model's last column. */
  coefficient = 0;
  /** The reciprocal of that coefficient's variance. */
  precision = 0;
  readonly residuals: Float64Array;
  private readonly basis: Float64Array;
  private readonly norms: Float64Array;
  /** For each row, the total weight of its stratum. */
  private readonly stratumWeights: Float64Array;
  private rows = 0;
  private columns = 0;

  /** It has room for this model, and for any part of it. */
  constructor({ rows, columns }: Model) {
    this.residuals = new Float64Array(rows);
    this.basis = new Float64Array(rows * columns);
    this.norms = new Float64Array(columns);
    this.stratumWeights = new Float64Array(rows);
  }

  fit({ rows, strata, stratumEnds, columns, values }: Model, weights: Float64Array, response: Float64Array): void {
    const { basis, norms, residuals, stratumWeights } = this;
    this.rows = rows;
    this.columns = columns;
    for (let stratum = 0, first = 0; stratum < strata; first = stratumEnds[stratum++]) {
      const end = stratumEnds[stratum];
      let total = 0;
      for (let row = first; row < end; row++) total += weights[row];
      for (let row = first; row < end; row++) stratumWeights[row] = total;
      for (let from = 0; from < columns * rows; from += rows)
        subtractMean(weights, total, values, basis, from, first, end);
      subtractMean(weights, total, response, residuals, 0, first, end);
    }
    for (let column = 0; column < columns; column++) {
      const from = column * rows;
      const norm = (norms[column] = weightedDot(weights, basis, from, basis, from, rows));
      for (let later = column + 1; later < columns; later++)
        project(weights, basis, from, norm, basis, later * rows, rows);
      this.coefficient = project(weights, basis, from, norm, residuals, 0, rows);
      this.precision = norm;
    }
  }

  leverage(row: number, weight: number): number {
    let sum = 1 / this.stratumWeights[row];
    for (let column = 0; column < this.columns; column++)
      sum += this.basis[column * this.rows + row] ** 2 / this.norms[column];
    return weight * sum;
  }
}
