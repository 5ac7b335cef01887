// The right-hand side of a linear model, and what is left of it when some of its rows are left out.

/**
 * Rows come in strata, and each stratum has an intercept of its own. Most models have one. A factor of many levels, such
 * as the subject in a paired study, then needs no columns, so the cost of a fit grows only with the number of rows.
 */
export interface Model {
  readonly rows: number;
  readonly strata: number;
  /** The row at which each stratum ends. */
  readonly stratumEnds: Int32Array;
  /** How many columns there are, beside the intercepts. */
  readonly columns: number;
  /** How many of the last columns are under test. */
  readonly tested: number;
  /** Row `i` of column `j` is at `j * rows + i`. */
  readonly values: Float64Array;
}

export function rankOf({ strata, columns }: Model): number {
  return strata + columns;
}

/** Takes each stratum's plain mean from a column of `values`, which starts at `from`. */
export function centre({ strata, stratumEnds }: Model, values: Float64Array, from: number): void {
  for (let stratum = 0, first = from; stratum < strata; stratum++) {
    const end = from + stratumEnds[stratum];
    let sum = 0;
    for (let at = first; at < end; at++) sum += values[at];
    const mean = sum / (end - first);
    for (; first < end; first++) values[first] -= mean;
  }
}

function dot(values: Float64Array, a: number, b: number, rows: number): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += values[a + row] * values[b + row];
  return sum;
}

/** This is the tolerance of R's `lm`. */
const COLLINEAR_TOLERANCE = 1e-7;

/**
 * A model cut down to some of its rows. Going left to right, each column loses what those before it explain, and is
 * dropped if nothing is left. That changes no test and not the last coefficient, and it keeps fits accurate.
 */
export class Submodel implements Model {
  rows = 0;
  strata = 0;
  columns = 0;
  tested = 0;
  readonly stratumEnds: Int32Array;
  readonly values: Float64Array;
  private readonly norms: Float64Array;

  /** At first it has all the rows. */
  constructor(private readonly whole: Model) {
    this.stratumEnds = new Int32Array(whole.strata);
    this.values = new Float64Array(whole.values.length);
    this.norms = new Float64Array(whole.columns);
    this.select(
      Int32Array.from({ length: whole.rows }, (_, row) => row),
      whole.rows,
    );
  }

  /** Keeps the rows that the first `rows` of `kept` name, in rising order. */
  select(kept: Int32Array, rows: number): void {
    const { whole, values, norms } = this;
    this.rows = rows;
    this.strata = this.columns = this.tested = 0;
    for (let row = 0, stratum = 0; row < rows; stratum++) {
      const first = row;
      while (row < rows && kept[row] < whole.stratumEnds[stratum]) row++;
      if (row > first) this.stratumEnds[this.strata++] = row;
    }
    for (let column = 0; column < whole.columns; column++) {
      const to = this.columns * rows;
      for (let row = 0; row < rows; row++) values[to + row] = whole.values[column * whole.rows + kept[row]];
      const size = dot(values, to, to, rows);
      centre(this, values, to);
      for (let earlier = 0, from = 0; earlier < this.columns; earlier++, from += rows) {
        const coefficient = dot(values, from, to, rows) / norms[earlier];
        for (let row = 0; row < rows; row++) values[to + row] -= coefficient * values[from + row];
      }
      const norm = dot(values, to, to, rows);
      if (norm <= COLLINEAR_TOLERANCE ** 2 * size) continue;
      norms[this.columns++] = norm;
      if (column >= whole.columns - whole.tested) this.tested++;
    }
  }
}
