// What the moderated test learns from the whole table: how noisy each sample is, and how much rows vary.
import type { SharedStream } from '../../../io/threads/shared-stream.js';
import { GRID_SIZE } from './grid.js';
import { type Learner, LIKELIHOODS, partsOf, RESIDUALS } from './learning-passes.js';
import { BIN_COUNT, fitPrior, UNIFORM_PRIOR } from './prior.js';
import { type Counts, MOST_PRIOR_ROWS, MOST_SCALE_ROWS, type ThinnedRows, type TrainingRows } from './training-rows.js';

const LEAST_SCALE_ROWS = 200;
const SCALE_ROUNDS = 6;
/** Pulls each scale towards 1, with the weight of this many residuals. */
const SCALE_SHRINKAGE = 20;

/** Plain data, so it can be sent to a thread. */
export interface Variances {
  /** Each sample's biological variance against the others', with a geometric mean of 1. Too few rows give none. */
  readonly scales: Float64Array | undefined;
  /** A prior on τ for each bin. */
  readonly priors: readonly Float64Array[];
}

/** At most how many times learning fits a row, for a table of so many. */
export function rowsVisited(rows: number): number {
  return 2 * SCALE_ROUNDS * Math.min(rows, MOST_SCALE_ROWS) + Math.min(rows, MOST_PRIOR_ROWS);
}

/** The rows are cut into the same parts, whose sums are added in the same order, however many threads `stream` has. */
export async function learnVariances(
  { forScales, forPriors }: TrainingRows,
  learner: Learner,
  stream: SharedStream,
): Promise<Variances> {
  const scales = await learnScales(forScales, learner, stream);
  return { scales, priors: fitPriors(await evaluate(forPriors, learner, scales, stream)) };
}

interface Evaluated {
  /** Those of all the usable rows, end to end. */
  readonly likelihoods: Float64Array;
  readonly bins: Uint8Array;
  /** The share of `likelihoods` that belongs to each part of the rows. */
  readonly byPart: readonly Float64Array[];
}

async function evaluate(
  training: ThinnedRows,
  learner: Learner,
  scales: Float64Array | undefined,
  stream: SharedStream,
): Promise<Evaluated> {
  const likelihoods = new Float64Array(training.length * GRID_SIZE);
  const bins = new Uint8Array(training.length);
  const byPart: Float64Array[] = [];
  let count = 0;
  for await (const result of stream.map(LIKELIHOODS, { ...learner, scales }, training.parts())) {
    const part = partsOf(result);
    likelihoods.set(part.likelihoods, count * GRID_SIZE);
    bins.set(part.bins, count);
    byPart.push(part.likelihoods);
    count += part.bins.length;
  }
  return { likelihoods: likelihoods.subarray(0, count * GRID_SIZE), bins: bins.subarray(0, count), byPart };
}

async function learnScales(
  training: ThinnedRows,
  learner: Learner,
  stream: SharedStream,
): Promise<Float64Array | undefined> {
  let scales = new Float64Array(learner.contrast.samples.length).fill(1);
  for (let round = 0; round < SCALE_ROUNDS; round++) {
    const { likelihoods, bins, byPart } = await evaluate(training, learner, scales, stream);
    if (bins.length < LEAST_SCALE_ROWS) return undefined;
    const prior = fitPrior(likelihoods, UNIFORM_PRIOR);

    function* tasks(): Generator<{ rows: Counts; likelihoods: Float64Array }> {
      let part = 0;
      for (const rows of training.parts()) yield { rows, likelihoods: byPart[part++] };
    }
    const sums = new Float64Array(2 * scales.length);
    for await (const part of stream.map(RESIDUALS, { ...learner, scales, prior }, tasks()))
      for (let at = 0; at < sums.length; at++) sums[at] += part[at];

    const updated = scales.map(
      (scale, sample) => (scale * sums[2 * sample] + SCALE_SHRINKAGE) / (sums[2 * sample + 1] + SCALE_SHRINKAGE),
    );
    const geometricMean = Math.exp(updated.reduce((sum, scale) => sum + Math.log(scale), 0) / updated.length);
    scales = updated.map((scale) => scale / geometricMean);
  }
  return scales;
}

/** Each bin's prior is fitted to its own rows, starting from the prior of all rows. */
function fitPriors({ likelihoods, bins }: Evaluated): Float64Array[] {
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
