// Weighted least squares at each point of the grid of τ, with weights n / (1 + nρτ). moderated-test.ts has the model.
import { decay } from '../../../stats/exponential.js';
import { Regression } from '../../../stats/regression.js';
import type { Contrast } from '../contrast.js';
import type { Observations } from '../observations.js';
import { GRID_SIZE, GridFit, multiplyVolume, TAU } from './grid.js';
import { GridRegression } from './grid-regression.js';
import { twoMeans } from './two-means.js';

export const arcsine = (fraction: number): number => 2 * Math.asin(Math.sqrt(fraction));

/** Fits one row at a time. Each `load` replaces the row. */
export class GridFits {
  /** The restricted likelihood at each τ, up to a common factor. */
  readonly likelihoods = new Float64Array(GRID_SIZE);
  /** The fit on the arcsine scale. */
  readonly fit: GridFit;
  /** What `fitAt` gives. */
  readonly weights: Float64Array;
  readonly regression: Regression;
  private readonly gridRegression: GridRegression;
  private readonly fitTwoMeans = twoMeans();
  private readonly response: Float64Array;
  /** Each sample's nρ. */
  private readonly noise: Float64Array;

  /** `scales` has a ρ for each of the contrast's samples. */
  constructor(
    { model }: Contrast,
    readonly scales: Float64Array = new Float64Array(model.rows).fill(1),
  ) {
    this.fit = new GridFit(model.tested);
    this.weights = new Float64Array(model.rows);
    this.regression = new Regression(model);
    this.gridRegression = new GridRegression(model);
    this.response = new Float64Array(model.rows);
    this.noise = new Float64Array(model.rows);
  }

  load({ count, y, n, sample }: Observations): void {
    const { response, noise, scales } = this;
    for (let i = 0; i < count; i++) {
      response[i] = arcsine((y[i] + 0.25) / (n[i] + 0.5));
      noise[i] = n[i] * scales[sample[i]];
    }
  }

  /** Loads a row, and sets `fit` and `likelihoods`. */
  evaluate(observations: Observations): void {
    this.load(observations);
    this.fitAll(observations, this.response, observations.n, this.fit);
    const { misfit, volume } = this.fit;
    let least = Infinity;
    for (let k = 0; k < GRID_SIZE; k++) if (misfit[k] < least) least = misfit[k];
    for (let k = 0; k < GRID_SIZE; k++) this.likelihoods[k] = decay(0.5 * (misfit[k] - least)) / Math.sqrt(volume[k]);
  }

  /** Sets `weights` and `regression` for one point, with residuals and leverages. */
  fitAt(k: number, { count, n, model }: Observations): void {
    const { weights, noise } = this;
    for (let i = 0; i < count; i++) weights[i] = n[i] / (1 + noise[i] * TAU[k]);
    this.regression.fit(model, weights, this.response);
  }

  /** Fits any response of the loaded row. `precisions` are the weights at τ = 0. */
  fitAll(observations: Observations, response: Float64Array, precisions: Float64Array, fit: GridFit): void {
    if (observations.isTwoMeans) {
      this.fitTwoMeans(observations, response, precisions, this.noise, fit);
      return;
    }
    const { noise, gridRegression } = this;
    const { weights } = gridRegression;
    for (let k = 0; k < GRID_SIZE; k++) {
      fit.misfit[k] = 0;
      fit.volume[k] = 1;
    }
    for (let i = 0, at = 0; i < observations.count; i++) {
      for (let k = 0; k < GRID_SIZE; k++) {
        const inflation = 1 + noise[i] * TAU[k];
        weights[at++] = precisions[i] / inflation;
        multiplyVolume(fit, k, inflation);
      }
    }
    gridRegression.fit(observations.model, response, fit);
  }
}
