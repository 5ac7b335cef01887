/** A model matrix, column by column. The last column is the one under test. */
export interface ModelMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row `i` of column `j` is at `j * rows + i`. */
  readonly values: Float64Array;
}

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

/**
 * Weighted least squares by modified Gram-Schmidt, which stays accurate when separation makes some weights vanish beside
 * others. Each fit replaces the results of the one before.
 */
export class Regression {
  /** The coefficient of the model's last column. */
  coefficient = 0;
  /** The reciprocal of that coefficient's variance. */
  precision = 0;
  /** The weighted sum of squared residuals. */
  rss = 0;
  readonly residuals: Float64Array;
  private readonly basis: Float64Array;
  private readonly norms: Float64Array;
  private rows = 0;
  private columns = 0;

  constructor(mostRows: number, mostColumns: number) {
    this.residuals = new Float64Array(mostRows);
    this.basis = new Float64Array(mostRows * mostColumns);
    this.norms = new Float64Array(mostColumns);
  }

  fit({ rows, columns, values }: ModelMatrix, weights: Float64Array, response: Float64Array): void {
    const { basis, norms, residuals } = this;
    for (let at = 0; at < rows * columns; at++) basis[at] = values[at];
    for (let row = 0; row < rows; row++) residuals[row] = response[row];
    this.rows = rows;
    this.columns = columns;
    for (let column = 0; column < columns; column++) {
      const from = column * rows;
      const norm = (norms[column] = weightedDot(weights, basis, from, basis, from, rows));
      for (let later = column + 1; later < columns; later++)
        project(weights, basis, from, norm, basis, later * rows, rows);
      this.coefficient = project(weights, basis, from, norm, residuals, 0, rows);
      this.precision = norm;
    }
    this.rss = weightedDot(weights, residuals, 0, residuals, 0, rows);
  }

  /** The logarithm of the determinant of XᵀWX. */
  get logDeterminant(): number {
    let sum = 0;
    for (let column = 0; column < this.columns; column++) sum += Math.log(this.norms[column]);
    return sum;
  }

  leverage(row: number, weight: number): number {
    let sum = 0;
    for (let column = 0; column < this.columns; column++)
      sum += this.basis[column * this.rows + row] ** 2 / this.norms[column];
    return weight * sum;
  }
}

/** This is the tolerance of R's `lm`. */
const COLLINEAR_TOLERANCE = 1e-7;

/** Going left to right, the columns that are not combinations of those kept before them. */
export function independentColumns({ rows, columns, values }: ModelMatrix): number[] {
  const ones = new Float64Array(rows).fill(1);
  const basis = values.slice(0, rows * columns);
  const kept: number[] = [];
  for (let column = 0; column < columns; column++) {
    const from = column * rows;
    const norm = weightedDot(ones, basis, from, basis, from, rows);
    if (norm <= COLLINEAR_TOLERANCE ** 2 * weightedDot(ones, values, from, values, from, rows)) continue;
    kept.push(column);
    for (let later = column + 1; later < columns; later++) project(ones, basis, from, norm, basis, later * rows, rows);
  }
  return kept;
}

export function selectColumns({ rows, values }: ModelMatrix, kept: readonly number[]): ModelMatrix {
  const selected = new Float64Array(rows * kept.length);
  kept.forEach((column, index) => {
    selected.set(values.subarray(column * rows, (column + 1) * rows), index * rows);
  });
  return { rows, columns: kept.length, values: selected };
}
