// Weighted least squares at each point of the grid of τ, with weights n / (1 + nρτ). variance-grid.ts has the model.
import { Regression } from '../../../stats/regression.js';
import type { Observations } from '../observations.js';

export const GRID_SIZE = 14;
export const TAU = Float64Array.from({ length: GRID_SIZE }, (_, k) => (k === 0 ? 0 : 2 ** (k - 13)));

const RESCALE_ABOVE = 1e30;

/** The restricted likelihood at a point is exp(-misfit / 2) / √volume. It is kept in two parts to save a logarithm. */
export class GridFits {
  readonly z = new Float64Array(GRID_SIZE);
  readonly misfit = new Float64Array(GRID_SIZE);
  readonly volume = new Float64Array(GRID_SIZE);
  readonly weights: Float64Array;
  readonly regression: Regression;

  constructor(mostRows: number, mostColumns: number) {
    this.weights = new Float64Array(mostRows);
    this.regression = new Regression(mostRows, mostColumns);
  }

  /** Sets `z`, `misfit` and `volume` at every point. `noise` is each sample's nρ. */
  fitAll(observations: Observations, noise: Float64Array, response: Float64Array): void {
    if (observations.model.columns === 2) {
      this.fitTwoMeans(observations, noise, response);
      return;
    }
    const { regression } = this;
    for (let k = 0; k < GRID_SIZE; k++) {
      this.misfit[k] = this.fitAt(k, observations, noise, response) + regression.logDeterminant + regression.rss;
      this.volume[k] = 1;
      this.z[k] = regression.coefficient * Math.sqrt(regression.precision);
    }
  }

  /** Sets `weights` and `regression` for one point. Returns Σ ln(1 + nρτ). */
  fitAt(k: number, { count, n, model }: Observations, noise: Float64Array, response: Float64Array): number {
    const { weights } = this;
    let product = 1;
    let logarithm = 0;
    for (let i = 0; i < count; i++) {
      const inflation = 1 + noise[i] * TAU[k];
      weights[i] = n[i] / inflation;
      product *= inflation;
      if (product > RESCALE_ABOVE) {
        logarithm += Math.log(product);
        product = 1;
      }
    }
    this.regression.fit(model, weights, response);
    return logarithm + Math.log(product);
  }

  /** With no covariates the fit is two weighted means, which need no memory but a few sums. */
  private fitTwoMeans({ count, firstCount, n }: Observations, noise: Float64Array, response: Float64Array): void {
    const { z, misfit, volume } = this;
    for (let k = 0; k < GRID_SIZE; k++) {
      const tau = TAU[k];
      let product = 1;
      let squares = 0;
      let difference = 0;
      let variance = 0;
      for (let i = 0, end = firstCount; i < count; end = count) {
        // Sums are taken about the group's first value, so that the sum of squares keeps its digits.
        const origin = response[i];
        let weights = 0;
        let sum = 0;
        for (; i < end; i++) {
          const inflation = 1 + noise[i] * tau;
          const weight = n[i] / inflation;
          const value = response[i] - origin;
          weights += weight;
          sum += weight * value;
          squares += weight * value * value;
          product *= inflation;
          if (product > RESCALE_ABOVE) {
            squares += Math.log(product);
            product = 1;
          }
        }
        const inverse = 1 / weights;
        squares -= sum * sum * inverse;
        difference = origin + sum * inverse - difference;
        variance += inverse;
        product *= weights;
      }
      z[k] = difference / Math.sqrt(variance);
      misfit[k] = squares;
      volume[k] = product;
    }
  }
}
