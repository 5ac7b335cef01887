// The tail of the normal distribution, by way of erfc. The moderated test needs it fourteen times a row, which is too
// often for a library call that throws on underflow.
//
// y(x) = exp(x²) erfc(x) is smooth and obeys y' = 2xy - 2/√π, which gives its Taylor series at any point from its
// value there. Stepping that series down from far out, where errors only shrink, fills a table of series.
import { decay } from './exponential.js';

const STEPS_PER_UNIT = 64;
/** Beyond this, erfc is below the smallest double. */
const LAST_X = 28;
const TERMS = 7;
/** A step is twice as long as a look-up ever reaches, so it needs more terms. */
const STEPPING_TERMS = 18;

function tabulate(): Float64Array {
  const table = new Float64Array((LAST_X * STEPS_PER_UNIT + 1) * TERMS);
  const series = new Float64Array(STEPPING_TERMS);
  let y = 0;
  // The asymptotic series gives the first value.
  for (let k = 1, term = 1 / (LAST_X * Math.sqrt(Math.PI)); k < 12; k++) {
    y += term;
    term *= -(2 * k - 1) / (2 * LAST_X * LAST_X);
  }
  for (let node = LAST_X * STEPS_PER_UNIT; node >= 0; node--) {
    const x = node / STEPS_PER_UNIT;
    series[0] = y;
    series[1] = 2 * x * y - 2 / Math.sqrt(Math.PI);
    for (let k = 2; k < STEPPING_TERMS; k++) series[k] = (2 * x * series[k - 1] + 2 * series[k - 2]) / k;
    for (let k = 0; k < TERMS; k++) table[node * TERMS + k] = series[k];
    y = 0;
    for (let k = STEPPING_TERMS - 1; k >= 0; k--) y = series[k] - y / STEPS_PER_UNIT;
  }
  return table;
}

const TABLE = /* @__PURE__ */ tabulate();

/** The chance that a standard normal value is further from 0 than `z`. Accurate far into the tail. */
export function normalTwoSided(z: number): number {
  const x = Math.abs(z) * Math.SQRT1_2;
  if (!(x < LAST_X)) return Number.isNaN(x) ? NaN : 0;
  if (x === 0) return 1;
  const node = (x * STEPS_PER_UNIT + 0.5) | 0;
  const h = x - node / STEPS_PER_UNIT;
  const at = node * TERMS;
  const low = TABLE[at] + h * (TABLE[at + 1] + h * TABLE[at + 2]);
  const high = TABLE[at + 3] + h * (TABLE[at + 4] + h * (TABLE[at + 5] + h * TABLE[at + 6]));
  return (low + h * h * h * high) * decay(0.5 * z * z);
}
