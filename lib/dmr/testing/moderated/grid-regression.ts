// One model fitted under each of the grid's sets of weights. All the sums of one pair of columns are taken in one pass over
// the samples, which is several times quicker than a fit for each set.
import { centre, type Model } from '../../../stats/model.js';
import { GRID_SIZE, type GridFit, multiplyVolume } from './grid.js';

const HALF = GRID_SIZE / 2;

/** Solves the normal equations. They keep their digits because a `Submodel` has orthogonal columns. */
export class GridRegression {
  /** The weight of row `i` at point `k` is at `i * GRID_SIZE + k`. */
  readonly weights: Float64Array;
  /** Column by column: ones, the model, and the response. */
  private readonly table: Float64Array;
  /** For the columns `a <= b` of `table`, their weighted sums of products are at `(a * size + b) * GRID_SIZE`. */
  private readonly products: Float64Array;
  private size = 0;
  private rows = 0;

  constructor({ rows, columns }: Model) {
    this.weights = new Float64Array(rows * GRID_SIZE);
    this.table = new Float64Array(rows * (columns + 2)).fill(1);
    this.products = new Float64Array((columns + 2) ** 2 * GRID_SIZE);
  }

  /** Sets the fit's `z`, adds the sums of squared residuals to its misfit, and multiplies its volume by det XᵀWX. */
  fit(model: Model, response: Float64Array, fit: GridFit): void {
    const { table, products } = this;
    const { rows, columns, tested, values } = model;
    const last = columns + 1;
    const size = (this.size = last + 1);
    this.rows = rows;
    for (let row = 0; row < rows; row++) {
      table[row] = 1;
      table[last * rows + row] = response[row];
    }
    for (let at = 0; at < columns * rows; at++) table[rows + at] = values[at];
    centre(model, table, last * rows);

    for (let a = 1; a < size; a++) for (let b = a; b < size; b++) this.sumProducts(a, b, 0, rows);
    for (let stratum = 0, from = 0; stratum < model.strata; from = model.stratumEnds[stratum++]) {
      for (let b = 0; b < size; b++) this.sumProducts(0, b, from, model.stratumEnds[stratum]);
      this.eliminate(0, fit);
    }
    for (let a = 1; a < last; a++) this.eliminate(a, fit);

    for (let k = 0; k < GRID_SIZE; k++) {
      fit.misfit[k] += products[(last * size + last) * GRID_SIZE + k];
      for (let index = 0, a = last - tested; index < tested; index++, a++) {
        const norm = products[(a * size + a) * GRID_SIZE + k];
        fit.z[index * GRID_SIZE + k] = products[(a * size + last) * GRID_SIZE + k] / Math.sqrt(norm);
      }
    }
  }

  /** Takes from the later columns what column `pivot` explains. */
  private eliminate(pivot: number, fit: GridFit): void {
    const { products, size } = this;
    const row = pivot * size * GRID_SIZE;
    for (let k = 0; k < GRID_SIZE; k++) {
      const norm = products[row + pivot * GRID_SIZE + k];
      multiplyVolume(fit, k, norm);
      for (let a = pivot + 1; a < size; a++) {
        const share = products[row + a * GRID_SIZE + k] / norm;
        for (let b = a; b < size; b++)
          products[(a * size + b) * GRID_SIZE + k] -= share * products[row + b * GRID_SIZE + k];
      }
    }
  }

  /** Sums over the rows `from` to `to`. Half of the grid is as many sums as the processor has registers for. */
  private sumProducts(a: number, b: number, from: number, to: number): void {
    const { table, weights, products, rows } = this;
    for (let k = 0; k < GRID_SIZE; k += HALF) {
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0; // prettier-ignore
      for (let row = from, at = from * GRID_SIZE + k; row < to; row++, at += GRID_SIZE) {
        const product = table[a * rows + row] * table[b * rows + row];
        s0 += product * weights[at];
        s1 += product * weights[at + 1];
        s2 += product * weights[at + 2];
        s3 += product * weights[at + 3];
        s4 += product * weights[at + 4];
        s5 += product * weights[at + 5];
        s6 += product * weights[at + 6];
      }
      const at = (a * this.size + b) * GRID_SIZE + k;
      products[at] = s0;
      products[at + 1] = s1;
      products[at + 2] = s2;
      products[at + 3] = s3;
      products[at + 4] = s4;
      products[at + 5] = s5;
      products[at + 6] = s6;
    }
  }
}
