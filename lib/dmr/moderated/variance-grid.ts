// Weighted least squares on the arcsine scale, where a sample's variance is 1/n + ρτ: counting noise, plus the
// biological variance τ times the sample's own scale ρ. τ is unknown, so a row is fitted at each point of a grid.
import { type LeastSquares, Regression, TwoMeans } from '../../stats/regression.js';
import type { Contrast } from '../design.js';
import type { Observations } from '../observations.js';

export const GRID_SIZE = 14;
export const TAU = Float64Array.from({ length: GRID_SIZE }, (_, k) => (k === 0 ? 0 : 2 ** (k - 13)));

const BINS_PER_AXIS = 8;
export const BIN_COUNT = BINS_PER_AXIS ** 2;
const RESCALE_ABOVE = 1e200;

const arcsine = (fraction: number): number => 2 * Math.asin(Math.sqrt(fraction));

/** Rows of like methylation and depth share a prior. */
export function binOf({ count, y, n, groupN }: Observations): number {
  let fractions = 0;
  for (let i = 0; i < count; i++) fractions += y[i] / n[i];
  const level = Math.floor((BINS_PER_AXIS / Math.PI) * arcsine(fractions / count));
  const meanDepth = (groupN[0] + groupN[1]) / count;
  let depth = 0;
  for (let bound = 4; depth < BINS_PER_AXIS - 1 && meanDepth >= bound; bound *= 4) depth++;
  return Math.min(BINS_PER_AXIS - 1, level) * BINS_PER_AXIS + depth;
}

export class VarianceGrid {
  /** The restricted likelihood at each τ, the largest being 1. */
  readonly likelihoods = new Float64Array(GRID_SIZE);
  /** The group's z at each τ. */
  readonly z = new Float64Array(GRID_SIZE);
  readonly weights: Float64Array;
  readonly fit: LeastSquares;
  private readonly response: Float64Array;
  private readonly unbiasedResponse: Float64Array;
  private readonly noise: Float64Array;

  /** `scales` has a ρ for each of the contrast's samples. */
  constructor(
    { model: { rows, columns } }: Contrast,
    readonly scales: Float64Array = new Float64Array(rows).fill(1),
  ) {
    this.fit = columns === 2 ? new TwoMeans(rows) : new Regression(rows, columns);
    this.weights = new Float64Array(rows);
    this.response = new Float64Array(rows);
    this.unbiasedResponse = new Float64Array(rows);
    this.noise = new Float64Array(rows);
  }

  /** Sets `likelihoods` and `z` for a row. */
  evaluate(observations: Observations): void {
    const { count, y, n, sample, model, groupY, groupN } = observations;
    const { likelihoods, z, fit } = this;
    for (let i = 0; i < count; i++) {
      this.response[i] = arcsine((y[i] + 0.25) / (n[i] + 0.5));
      this.noise[i] = n[i] * this.scales[sample[i]];
    }
    const modified = groupY[0] + groupY[1];
    const isSparse = Math.min(modified, groupN[0] + groupN[1] - modified) < 2 * count;
    if (isSparse) this.linearise(observations);

    let best = -Infinity;
    for (let k = 0; k < GRID_SIZE; k++) {
      const logInflation = this.fitAt(observations, k);
      likelihoods[k] = -0.5 * (logInflation + fit.logDeterminant + fit.rss);
      if (likelihoods[k] > best) best = likelihoods[k];
      z[k] = fit.coefficient * Math.sqrt(fit.precision);
      if (!isSparse) continue;
      fit.fit(model, this.weights, this.unbiasedResponse);
      const other = fit.coefficient * Math.sqrt(fit.precision);
      z[k] = z[k] * other <= 0 ? 0 : Math.abs(other) < Math.abs(z[k]) ? other : z[k];
    }
    for (let k = 0; k < GRID_SIZE; k++) likelihoods[k] = Math.exp(likelihoods[k] - best);
  }

  /** Sets `weights` and `fit` for the row last evaluated, at one τ. Returns Σ ln(1 + nρτ). */
  fitAt({ count, n, model }: Observations, k: number): number {
    const { weights, noise } = this;
    // One logarithm of a product costs much less than a sum of logarithms.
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
    this.fit.fit(model, weights, this.response);
    return logarithm + Math.log(product);
  }

  /**
   * With few calls of one kind the arcsine is biased by depth, so groups of unequal depth look different. Its tangent
   * at the group's mean is not, and a row must then pass on both.
   */
  private linearise({ count, firstCount, y, n }: Observations): void {
    for (let group = 0; group < 2; group++) {
      const from = group === 0 ? 0 : firstCount;
      const to = group === 0 ? firstCount : count;
      let modified = 0.25;
      let total = 0.5;
      for (let i = from; i < to; i++) {
        const damping = 1 / (1 + n[i] / 100);
        modified += damping * y[i];
        total += damping * n[i];
      }
      const mean = modified / total;
      const centre = arcsine(mean);
      const slope = 1 / Math.sqrt(mean * (1 - mean));
      for (let i = from; i < to; i++) this.unbiasedResponse[i] = centre + (y[i] / n[i] - mean) * slope;
    }
  }
}
