// What the moderated test learns from the whole table: how noisy each sample is, and how much rows vary.
import type { Observations } from '../observations.js';
import { GRID_SIZE, TAU } from './grid-fits.js';
import { fitPrior, setPosterior, UNIFORM_PRIOR } from './prior.js';
import type { ThinnedRows } from './training-rows.js';
import { BIN_COUNT, binOf, VarianceGrid } from './variance-grid.js';

const LEAST_SCALE_ROWS = 200;
const SCALE_ROUNDS = 6;
/** Pulls each scale towards 1, with the weight of this many residuals. */
const SCALE_SHRINKAGE = 20;
const NEGLIGIBLE_POSTERIOR = 1e-4;

/** Evaluates each row that says something about variance, and calls `visit` with its number among those. */
function forEachUsable(
  training: ThinnedRows,
  observations: Observations,
  grid: VarianceGrid,
  visit: (index: number) => void,
): number {
  let count = 0;
  for (const batch of training.rows) {
    for (let row = 0; row < batch.length; row++) {
      if (observations.load(batch, row) !== 'testable' || observations.degreesOfFreedom < 1) continue;
      grid.evaluate(observations);
      visit(count++);
    }
  }
  return count;
}

function likelihoodsOf(
  training: ThinnedRows,
  observations: Observations,
  grid: VarianceGrid,
  bins?: number[],
): Float64Array {
  const likelihoods = new Float64Array(training.length * GRID_SIZE);
  const count = forEachUsable(training, observations, grid, (index) => {
    likelihoods.set(grid.likelihoods, index * GRID_SIZE);
    bins?.push(binOf(observations));
  });
  return likelihoods.subarray(0, count * GRID_SIZE);
}

/**
 * Each sample's biological variance relative to the others', scaled to a geometric mean of 1. It is undefined if there
 * are too few rows.
 */
export function learnScales(training: ThinnedRows, observations: Observations): Float64Array | undefined {
  const grid = new VarianceGrid(observations.contrast);
  const { scales } = grid;
  const posterior = new Float64Array(GRID_SIZE);
  for (let round = 0; round < SCALE_ROUNDS; round++) {
    const likelihoods = likelihoodsOf(training, observations, grid);
    if (likelihoods.length < LEAST_SCALE_ROWS * GRID_SIZE) return undefined;
    const prior = fitPrior(likelihoods, UNIFORM_PRIOR);

    const observed = new Float64Array(scales.length);
    const expected = new Float64Array(scales.length);
    forEachUsable(training, observations, grid, () => {
      setPosterior(posterior, prior, grid.likelihoods);
      for (let k = 1; k < GRID_SIZE; k++) {
        if (posterior[k] < NEGLIGIBLE_POSTERIOR) continue;
        const { weights, regression: fit } = grid.fitAt(k, observations);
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

/** A prior on τ for each bin. Each is fitted to the bin's own rows, starting from the prior of all rows. */
export function learnPriors(training: ThinnedRows, observations: Observations, grid: VarianceGrid): Float64Array[] {
  const bins: number[] = [];
  const likelihoods = likelihoodsOf(training, observations, grid, bins);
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
