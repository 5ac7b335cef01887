// Weighted least squares on the arcsine scale, where a sample's variance is 1/n + ρτ: counting noise, plus the
// biological variance τ times the sample's own scale ρ. τ is unknown, so a row is fitted at each point of a grid.
import { decay } from '../../../stats/exponential.js';
import type { Contrast } from '../design.js';
import type { Observations } from '../observations.js';
import { GRID_SIZE, GridFits } from './grid-fits.js';

/** A row is sparse if its modified calls, or its unmodified ones, average fewer than this per sample. */
const SPARSE_CALLS = 4;
/** `guardSparse` adds this to the degrees of freedom, since the scatter of a few samples is unsteady. */
const PSEUDO_RESIDUALS = 4;

const BINS_PER_AXIS = 8;
export const BIN_COUNT = BINS_PER_AXIS ** 2;

const arcsine = (fraction: number): number => 2 * Math.asin(Math.sqrt(fraction));

/** Rows of similar methylation and depth fall in one bin, and share its prior. */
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
  /** The restricted likelihood at each τ, up to a common factor. */
  readonly likelihoods = new Float64Array(GRID_SIZE);
  /** The z statistic of the difference between the groups, at each τ. */
  readonly z = new Float64Array(GRID_SIZE);
  private readonly fits: GridFits;
  private readonly response: Float64Array;
  private readonly unbiasedResponse: Float64Array;
  private readonly noise: Float64Array;
  private readonly arcsineMisfit = new Float64Array(GRID_SIZE);

  /** `scales` has a ρ for each of the contrast's samples. */
  constructor(
    { model: { rows, columns } }: Contrast,
    readonly scales: Float64Array = new Float64Array(rows).fill(1),
  ) {
    this.fits = new GridFits(rows, columns);
    this.response = new Float64Array(rows);
    this.unbiasedResponse = new Float64Array(rows);
    this.noise = new Float64Array(rows);
  }

  /** Sets `likelihoods` and `z` for a row. */
  evaluate(observations: Observations): void {
    const { count, y, n, sample, groupY, groupN } = observations;
    const { likelihoods, z, fits, response, noise, scales } = this;
    for (let i = 0; i < count; i++) {
      response[i] = arcsine((y[i] + 0.25) / (n[i] + 0.5));
      noise[i] = n[i] * scales[sample[i]];
    }
    fits.fitAll(observations, noise, response);
    const { misfit, volume, z: fitted } = fits;
    let least = Infinity;
    for (let k = 0; k < GRID_SIZE; k++) if (misfit[k] < least) least = misfit[k];
    for (let k = 0; k < GRID_SIZE; k++) {
      likelihoods[k] = decay(0.5 * (misfit[k] - least)) / Math.sqrt(volume[k]);
      z[k] = fitted[k];
    }

    const modified = groupY[0] + groupY[1];
    if (Math.min(modified, groupN[0] + groupN[1] - modified) < SPARSE_CALLS * count) this.guardSparse(observations);
  }

  /** The weights, residuals and leverages of the row last evaluated, at one τ. */
  fitAt(k: number, observations: Observations): Pick<GridFits, 'weights' | 'regression'> {
    this.fits.fitAt(k, observations, this.noise, this.response);
    return this.fits;
  }

  /**
   * With few calls of one kind the arcsine is biased by depth, so groups of unequal depth look different. Its tangent
   * at the group's mean is not, and a row must then pass on both. The arcsine also draws outlying samples in, so the
   * tangent's z answers for whatever more scatter it shows.
   */
  private guardSparse(observations: Observations): void {
    const { z, fits, arcsineMisfit } = this;
    const { misfit, z: fitted } = fits;
    for (let k = 0; k < GRID_SIZE; k++) arcsineMisfit[k] = misfit[k];
    this.linearise(observations);
    fits.fitAll(observations, this.noise, this.unbiasedResponse);
    const perResidual = 1 / (observations.degreesOfFreedom + PSEUDO_RESIDUALS);
    for (let k = 0; k < GRID_SIZE; k++) {
      // The weights are the same, so the misfits differ only in their sums of squares.
      const tangent = fitted[k] / Math.sqrt(1 + Math.max(0, misfit[k] - arcsineMisfit[k]) * perResidual);
      z[k] = z[k] * tangent <= 0 ? 0 : Math.abs(tangent) < Math.abs(z[k]) ? tangent : z[k];
    }
  }

  /** Sets `unbiasedResponse` to each sample's value on the tangent of the arcsine at its group's mean. */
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
