// The prior on the biological variance τ, as a weight for each point of its grid.
import type { Observations } from '../observations.js';
import { GRID_SIZE } from './grid.js';
import { arcsine } from './grid-fits.js';

const ROUNDS = 30;
/** The starting prior counts as this many rows, which steadies the prior of a bin that has few. */
const PSEUDO_ROWS = 10;

export const UNIFORM_PRIOR = new Float64Array(GRID_SIZE).fill(1 / GRID_SIZE);

const BINS_PER_AXIS = 8;
export const BIN_COUNT = BINS_PER_AXIS ** 2;

/** Rows of similar methylation and depth fall in one bin, and share its prior. */
export function binOf({ count, y, n, totalN }: Observations): number {
  let fractions = 0;
  for (let i = 0; i < count; i++) fractions += y[i] / n[i];
  const level = Math.floor((BINS_PER_AXIS / Math.PI) * arcsine(fractions / count));
  const meanDepth = totalN / count;
  let depth = 0;
  for (let bound = 4; depth < BINS_PER_AXIS - 1 && meanDepth >= bound; bound *= 4) depth++;
  return Math.min(BINS_PER_AXIS - 1, level) * BINS_PER_AXIS + depth;
}

/** Fits the weights of the grid to rows' likelihoods, laid end to end, by expectation maximisation from `start`. */
export function fitPrior(likelihoods: Float64Array, start: Float64Array): Float64Array {
  const rows = likelihoods.length / GRID_SIZE;
  const prior = start.slice();
  const shares = new Float64Array(rows);
  for (let round = 0; round < ROUNDS; round++) {
    for (let row = 0; row < rows; row++) {
      let evidence = 0;
      for (let k = 0, at = row * GRID_SIZE; k < GRID_SIZE; k += 2, at += 2) {
        evidence += prior[k] * likelihoods[at] + prior[k + 1] * likelihoods[at + 1];
      }
      shares[row] = 1 / evidence;
    }
    // The grid's size is even, and two points at a time halve the passes.
    for (let k = 0; k < GRID_SIZE; k += 2) {
      let first = 0;
      let second = 0;
      for (let row = 0, at = k; row < rows; row++, at += GRID_SIZE) {
        first += likelihoods[at] * shares[row];
        second += likelihoods[at + 1] * shares[row];
      }
      prior[k] = (prior[k] * first + PSEUDO_ROWS * start[k]) / (rows + PSEUDO_ROWS);
      prior[k + 1] = (prior[k + 1] * second + PSEUDO_ROWS * start[k + 1]) / (rows + PSEUDO_ROWS);
    }
  }
  return prior;
}

export function setPosterior(
  posterior: Float64Array,
  prior: Float64Array,
  likelihoods: Float64Array,
  row: number,
): void {
  let evidence = 0;
  for (let k = 0; k < GRID_SIZE; k++) evidence += posterior[k] = prior[k] * likelihoods[row * GRID_SIZE + k];
  for (let k = 0; k < GRID_SIZE; k++) posterior[k] /= evidence;
}
