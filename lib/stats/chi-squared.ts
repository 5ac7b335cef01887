import { normalTwoSided } from './normal.js';

const RESCALE_ABOVE = 1e200;

/** The chance that a chi-squared value exceeds `value`, for whole degrees of freedom. Accurate far into the tail. */
export function chiSquaredTail(value: number, degreesOfFreedom: number): number {
  const half = value / 2;
  const isOdd = degreesOfFreedom % 2 === 1;
  // Each two degrees of freedom add exp(-half) half^a / Γ(a + 1) to the tail.
  let term = isOdd ? 2 * Math.sqrt(half / Math.PI) : 1;
  let sum = 0;
  let logFactor = -half;
  for (let a = isOdd ? 0.5 : 0; 2 * a + 2 <= degreesOfFreedom; a++) {
    sum += term;
    term *= half / (a + 1);
    if (term < RESCALE_ABOVE) continue;
    term /= RESCALE_ABOVE;
    sum /= RESCALE_ABOVE;
    logFactor += Math.log(RESCALE_ABOVE);
  }
  return (isOdd ? normalTwoSided(Math.sqrt(value)) : 0) + Math.exp(logFactor + Math.log(sum));
}
