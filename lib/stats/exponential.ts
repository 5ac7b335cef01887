// A fast exp(-x). Math.exp is a call out of compiled code, which costs more than the arithmetic of a hot loop around
// it.

const STEP_BITS = 6;
const STEPS = 1 << STEP_BITS;
const STEP = Math.LN2 / STEPS;
// The step in two parts. The first has few enough bits for its multiples to be exact; the second has what Math.LN2 lacks.
const STEP_HIGH = Math.fround(STEP);
const STEP_LOW = STEP - STEP_HIGH + 2.3190468138462996e-17 / STEPS;
const LARGEST_X = 746;

const FRACTIONS = Float64Array.from({ length: STEPS }, (_, step) => 2 ** (-step / STEPS));
const HALVINGS = new Float64Array(Math.ceil(LARGEST_X / Math.LN2) + 1).fill(1);
for (let count = 1; count < HALVINGS.length; count++) HALVINGS[count] = HALVINGS[count - 1] / 2;

/** exp(-x) for x of 0 or more, to within a few units of the last digit. */
export function decay(x: number): number {
  if (x >= LARGEST_X) return 0;
  const steps = (x * (1 / STEP) + 0.5) | 0;
  const r = steps * STEP_HIGH - x + steps * STEP_LOW;
  const series = 1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120)));
  return series * FRACTIONS[steps & (STEPS - 1)] * HALVINGS[steps >> STEP_BITS];
}
