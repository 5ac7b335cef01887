// What the moderated test learns from the whole table: how noisy each sample is, and how much rows vary.
import type { Observations } from '../observations.js';
import { GRID_SIZE, TAU } from './grid.js';
import { GridFits } from './grid-fits.js';
import { BIN_COUNT, binOf, fitPrior, setPosterior, UNIFORM_PRIOR } from './prior.js';
import type { ThinnedRows, TrainingRows } from './training-rows.js';

const LEAST_SCALE_ROWS = 200;
const SCALE_ROUNDS = 6;
/** Pulls each scale towards 1, with the weight of this many residuals. */
const SCALE_SHRINKAGE = 20;
const NEGLIGIBLE_POSTERIOR = 1e-4;

/** Plain data, so it can be sent to a thread. */
export interface Variances {
  /** Each sample's biological variance against the others', with a geometric mean of 1. Too few rows give none. */
  readonly scales: Float64Array | undefined;
  /** A prior on τ for each bin. */
  readonly priors: readonly Float64Array[];
}

export function learnVariances({ forScales, forPriors }: TrainingRows, observations: Observations): Variances {
  const scales = learnScales(forScales, observations);
  return { scales, priors: learnPriors(forPriors, observations, new GridFits(observations.contrast, scales)) };
}

/** Loads each row that says something about variance, and calls `visit` with its number among those. */
function forEachUsable(training: ThinnedRows, observations: Observations, visit: (index: number) => void): number {
  let count = 0;
  for (const batch of training.rows) {
    for (let row = 0; row < batch.length; row++) {
      if (observations.load(batch, row) === 'testable' && observations.degreesOfFreedom >= 1) visit(count++);
    }
  }
  return count;
}

function likelihoodsOf(
  training: ThinnedRows,
  observations: Observations,
  fits: GridFits,
  bins?: number[],
): Float64Array {
  const likelihoods = new Float64Array(training.length * GRID_SIZE);
  const count = forEachUsable(training, observations, (index) => {
    fits.evaluate(observations);
    likelihoods.set(fits.likelihoods, index * GRID_SIZE);
    bins?.push(binOf(observations));
  });
  return likelihoods.subarray(0, count * GRID_SIZE);
}

function learnScales(training: ThinnedRows, observations: Observations): Float64Array | undefined {
  const fits = new GridFits(observations.contrast);
  const { scales, weights, regression: fit } = fits;
  const posterior = new Float64Array(GRID_SIZE);
  for (let round = 0; round < SCALE_ROUNDS; round++) {
    const likelihoods = likelihoodsOf(training, observations, fits);
    if (likelihoods.length < LEAST_SCALE_ROWS * GRID_SIZE) return undefined;
    const prior = fitPrior(likelihoods, UNIFORM_PRIOR);

    const observed = new Float64Array(scales.length);
    const expected = new Float64Array(scales.length);
    forEachUsable(training, observations, (index) => {
      setPosterior(posterior, prior, likelihoods, index);
      fits.load(observations);
      for (let k = 1; k < GRID_SIZE; k++) {
        if (posterior[k] < NEGLIGIBLE_POSTERIOR) continue;
        fits.fitAt(k, observations);
        for (let i = 0; i < observations.count; i++) {
          const sample = observations.sample[i];
          const share = posterior[k] * scales[sample] * TAU[k] * weights[i];
          observed[sample] += share * weights[i] * fit.residuals[i] * fit.residuals[i];
          expected[sample] += share * (1 - fit.leverage(i, weights[i]));
        }
      }
    });

    const updated = scales.map(
      (scale, sample) => (scale * observed[sample] + SCALE_SHRINKAGE) / (expected[sample] + SCALE_SHRINKAGE),
    );
    const geometricMean = Math.exp(updated.reduce((sum, scale) => sum + Math.log(scale), 0) / updated.length);
    scales.set(updated.map((scale) => scale / geometricMean));
  }
  return scales;
}

/** Each bin's prior is fitted to its own rows, starting from the prior of all rows. */
function learnPriors(training: ThinnedRows, observations: Observations, fits: GridFits): Float64Array[] {
  const bins: number[] = [];
  const likelihoods = likelihoodsOf(training, observations, fits, bins);
  const overall = fitPrior(likelihoods, UNIFORM_PRIOR);

  const rowsOf = Array.from({ length: BIN_COUNT }, (): number[] => []);
  bins.forEach((bin, row) => rowsOf[bin].push(row));
  return rowsOf.map((rows) => {
    const own = new Float64Array(rows.length * GRID_SIZE);
    rows.forEach((row, index) => {
      own.set(likelihoods.subarray(row * GRID_SIZE, (row + 1) * GRID_SIZE), index * GRID_SIZE);
    });
    return fitPrior(own, overall);
  });
}
