// The two passes that learning makes over the training rows. Each takes a part of the rows, and may run on any thread.
import type { Job } from '../../../io/threads/shared-stream.js';
import type { Contrast } from '../contrast.js';
import type { CountOffsets } from '../design.js';
import { Observations } from '../observations.js';
import { GRID_SIZE, TAU } from './grid.js';
import { GridFits } from './grid-fits.js';
import { binOf, setPosterior } from './prior.js';
import type { Counts } from './training-rows.js';

const NEGLIGIBLE_POSTERIOR = 1e-4;

/** A contrast, and where its samples are in a row. Without `offsets`, a row has just those samples, in order. */
export interface Learner {
  readonly contrast: Contrast;
  readonly offsets?: CountOffsets;
}

interface Pass extends Learner {
  readonly scales: Float64Array | undefined;
}

/** Loads each row that says something about variance, and calls `visit` with its number among those. */
function forEachUsable(rows: Counts, observations: Observations, visit: (index: number) => void): number {
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    if (observations.load(rows, row) === 'testable' && observations.degreesOfFreedom >= 1) visit(count++);
  }
  return count;
}

/** Gives the likelihoods of the usable rows, end to end, and then the bin of each. `partsOf` takes them apart. */
export const LIKELIHOODS: Job<Pass, Counts, Float64Array> = {
  name: 'likelihoods',
  prepare({ contrast, offsets, scales }) {
    const observations = new Observations(contrast, offsets);
    const fits = new GridFits(contrast, scales);
    return (rows) => {
      const result = new Float64Array(rows.length * (GRID_SIZE + 1));
      const bins = new Float64Array(rows.length);
      const count = forEachUsable(rows, observations, (index) => {
        fits.evaluate(observations);
        result.set(fits.likelihoods, index * GRID_SIZE);
        bins[index] = binOf(observations);
      });
      result.set(bins, count * GRID_SIZE);
      return result.subarray(0, count * (GRID_SIZE + 1));
    };
  },
};

export function partsOf(result: Float64Array): { likelihoods: Float64Array; bins: Float64Array } {
  const end = (result.length / (GRID_SIZE + 1)) * GRID_SIZE;
  return { likelihoods: result.subarray(0, end), bins: result.subarray(end) };
}

/** Gives, for each sample in turn, the weighted sum of its squared residuals and what the model expects that to be. */
export const RESIDUALS: Job<
  Pass & { readonly prior: Float64Array },
  { readonly rows: Counts; readonly likelihoods: Float64Array },
  Float64Array
> = {
  name: 'residuals',
  prepare({ contrast, offsets, scales: given, prior }) {
    const observations = new Observations(contrast, offsets);
    const fits = new GridFits(contrast, given);
    const { scales, weights, regression: fit } = fits;
    const posterior = new Float64Array(GRID_SIZE);
    return ({ rows, likelihoods }) => {
      const sums = new Float64Array(2 * scales.length);
      forEachUsable(rows, observations, (index) => {
        setPosterior(posterior, prior, likelihoods, index);
        fits.load(observations);
        for (let k = 1; k < GRID_SIZE; k++) {
          if (posterior[k] < NEGLIGIBLE_POSTERIOR) continue;
          fits.fitAt(k, observations);
          for (let i = 0; i < observations.count; i++) {
            const sample = observations.sample[i];
            const share = posterior[k] * scales[sample] * TAU[k] * weights[i];
            sums[2 * sample] += share * weights[i] * fit.residuals[i] * fit.residuals[i];
            sums[2 * sample + 1] += share * (1 - fit.leverage(i, weights[i]));
          }
        }
      });
      return sums;
    };
  },
};
