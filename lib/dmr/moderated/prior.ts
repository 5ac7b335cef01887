import { GRID_SIZE } from './variance-grid.js';

const ROUNDS = 30;
/** The starting prior counts as this many rows, which is all that steadies a bin with few. */
const PSEUDO_ROWS = 10;

export const UNIFORM_PRIOR = new Float64Array(GRID_SIZE).fill(1 / GRID_SIZE);

/** Fits the weights of the grid to rows' likelihoods, laid end to end, by expectation maximisation from `start`. */
export function fitPrior(likelihoods: Float64Array, start: Float64Array): Float64Array {
  const rows = likelihoods.length / GRID_SIZE;
  const prior = start.slice();
  const support = new Float64Array(GRID_SIZE);
  for (let round = 0; round < ROUNDS; round++) {
    support.fill(0);
    for (let at = 0; at < likelihoods.length; at += GRID_SIZE) {
      let evidence = 0;
      for (let k = 0; k < GRID_SIZE; k++) evidence += prior[k] * likelihoods[at + k];
      const share = 1 / evidence;
      for (let k = 0; k < GRID_SIZE; k++) support[k] += likelihoods[at + k] * share;
    }
    for (let k = 0; k < GRID_SIZE; k++)
      prior[k] = (prior[k] * support[k] + PSEUDO_ROWS * start[k]) / (rows + PSEUDO_ROWS);
  }
  return prior;
}

export function setPosterior(posterior: Float64Array, prior: Float64Array, likelihoods: Float64Array): void {
  let evidence = 0;
  for (let k = 0; k < GRID_SIZE; k++) evidence += posterior[k] = prior[k] * likelihoods[k];
  for (let k = 0; k < GRID_SIZE; k++) posterior[k] /= evidence;
}
