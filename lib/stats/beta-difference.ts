// The density of X1 − X2, where X1 ~ Beta(a1, b1) and X2 ~ Beta(a2, b2), after Pham-Gia and Turkkan (1993).
// All results are logarithms, and leave out the common factor 1 / (B(a1, b1) B(a2, b2)).
import { lnBeta } from './log-gamma.js';

/** The density at a difference `d` between 0 and 1. */
export type DifferenceDensity = (a1: number, b1: number, a2: number, b2: number, d: number) => number;

export function lnDensityAtZero(a1: number, b1: number, a2: number, b2: number): number {
  return lnBeta(a1 + a2 - 1, b1 + b2 - 1);
}

/** The nodes and weights of the Gauss-Legendre rule on [-1, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(points: number): { node: number; weight: number }[] {
  return Array.from({ length: points }, (_, index) => {
    let node = Math.cos((Math.PI * (index + 0.75)) / (points + 0.5));
    let slope = 0;
    for (let round = 0; round < 8; round++) {
      let [value, previous] = [1, 0];
      for (let n = 1; n <= points; n++)
        [value, previous] = [((2 * n - 1) * node * value - (n - 1) * previous) / n, value];
      slope = (points * (node * value - previous)) / (node * node - 1);
      node -= value / slope;
    }
    return { node, weight: 2 / ((1 - node * node) * slope * slope) };
  });
}

const HALF_RANGE = 0.5 - 1e-5;
const RULE = gaussLegendre(16);
const NODES = Float64Array.from(RULE, ({ node }) => 0.5 + HALF_RANGE * node);
const WEIGHTS = Float64Array.from(RULE, ({ weight }) => HALF_RANGE * weight);
const LN_NODES = NODES.map(Math.log);
const LN_COMPLEMENTS = NODES.map((u) => Math.log(1 - u));

/** modkit's way: Appell's F1 by one 16-point rule, which misses the integrand's peak when the counts are large. */
export const sixteenPointDensity: DifferenceDensity = (a1, b1, a2, b2, d) => {
  let integral = 0;
  for (let point = 0; point < NODES.length; point++) {
    const u = NODES[point];
    const ends = (b1 - 1) * LN_NODES[point] + (a2 - 1) * LN_COMPLEMENTS[point];
    const middle = (a1 - 1) * Math.log(1 - u * (1 - d * d)) - (a1 + b1 + a2 + b2 - 2) * Math.log(1 - u * (1 - d));
    integral += WEIGHTS[point] * Math.exp(ends + middle);
  }
  return (b1 + b2 - 1) * Math.log(d) + (a2 + b1 - 1) * Math.log(1 - d) + Math.log(integral);
};

const NEGLIGIBLE = 1e-15;

/**
 * The convolution itself, over X2 = (1 − d) / (1 + e^−t). In t the integrand has no poles at its ends and, for a1 and
 * b2 of 1 or more, one peak; so the trapezoid rule, walking out from that peak, gives seven digits or more at any depth.
 */
export const accurateDensity: DifferenceDensity = (a1, b1, a2, b2, d) => {
  const width = 1 - d;
  const lnIntegrand = (t: number): number => {
    const tail = Math.log1p(Math.exp(-Math.abs(t)));
    const lnBelow = Math.min(t, 0) - tail;
    const lnAbove = Math.min(-t, 0) - tail;
    const inner =
      (a1 - 1) * Math.log(d + width * Math.exp(lnBelow)) + (b2 - 1) * Math.log(d + width * Math.exp(lnAbove));
    return a2 * lnBelow + b1 * lnAbove + inner;
  };

  let x = width / 2;
  for (let move = width / 4; move > 1e-13; move /= 2) {
    x += a2 / x - b1 / (width - x) + (a1 - 1) / (x + d) - (b2 - 1) / (1 - x) > 0 ? move : -move;
  }
  const curvature = a2 / x ** 2 + b1 / (width - x) ** 2 + (a1 - 1) / (x + d) ** 2 + (b2 - 1) / (1 - x) ** 2;
  const spread = width / (x * (width - x) * Math.sqrt(curvature));
  // A broad peak can end in a cliff, where the other variable runs out, so the step has a limit of its own.
  const step = Math.min(0.2, 0.5 * spread);
  const peak = Math.log(x / (width - x));
  const lnPeak = lnIntegrand(peak);

  let sum = 1;
  for (const stride of [-step, step]) {
    for (let t = peak + stride, term = 1; term > NEGLIGIBLE; t += stride) {
      term = Math.exp(lnIntegrand(t) - lnPeak);
      sum += term;
    }
  }
  return lnPeak + Math.log(sum * step) + (a2 + b1 - 1) * Math.log(width);
};
