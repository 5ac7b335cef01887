// With no covariates the fit is two weighted means, which need no memory but a few sums.
import { type Kernel, kernel } from '../../../io/kernel.js';
import { LOG_OF_RESCALE, RESCALE } from '../../../kernel/constants.js';
import type { Observations } from '../observations.js';
import { GRID_SIZE, type GridFit, TAU } from './grid.js';

/** A sample's weight at τ is its precision over 1 + its noise times τ. */
export type TwoMeans = (
  observations: Pick<Observations, 'count' | 'cellCount'>,
  response: Float64Array,
  precisions: Float64Array,
  noise: Float64Array,
  fit: GridFit,
) => void;

export const plainTwoMeans: TwoMeans = ({ count, cellCount }, response, precisions, noise, { z, misfit, volume }) => {
  for (let k = 0; k < GRID_SIZE; k++) {
    const tau = TAU[k];
    let product = 1;
    let squares = 0;
    let difference = 0;
    let variance = 0;
    for (let i = 0, end = cellCount[0]; i < count; end = count) {
      // Sums are taken about the group's first value, so that the sum of squares keeps its digits.
      const origin = response[i];
      let weights = 0;
      let sum = 0;
      for (; i < end; i++) {
        const inflation = 1 + noise[i] * tau;
        const weight = precisions[i] / inflation;
        const value = response[i] - origin;
        weights += weight;
        sum += weight * value;
        squares += weight * value * value;
        product *= inflation;
        if (product > RESCALE) {
          squares += LOG_OF_RESCALE;
          product /= RESCALE;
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
};

const FIRST_SAMPLE = 4 * GRID_SIZE;

function inKernel({ bytes, scratch, fitTwoMeans }: Kernel): TwoMeans {
  const memory = new Float64Array(bytes.buffer, scratch);
  return ({ count, cellCount }, response, precisions, noise, { z, misfit, volume }) => {
    for (let k = 0; k < GRID_SIZE; k++) memory[k] = TAU[k];
    for (let i = 0, at = FIRST_SAMPLE; i < count; i++) {
      memory[at++] = response[i];
      memory[at++] = precisions[i];
      memory[at++] = noise[i];
    }
    fitTwoMeans(count, cellCount[0], scratch + 8 * FIRST_SAMPLE, GRID_SIZE, scratch);
    for (let k = 0; k < GRID_SIZE; k++) {
      z[k] = memory[GRID_SIZE + k];
      misfit[k] = memory[2 * GRID_SIZE + k];
      volume[k] = memory[3 * GRID_SIZE + k];
    }
  };
}

let fastest: TwoMeans | undefined;

/** Always the same function, so that the compiler can inline it. */
export function twoMeans(): TwoMeans {
  const wasm = kernel();
  return (fastest ??= wasm ? inKernel(wasm) : plainTwoMeans);
}
