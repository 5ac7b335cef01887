const STIRLING_FROM = 16;
const HALF_LN_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** ln Γ(x) for x > 0, by Stirling's series, which is exact to the last digit from 16 up. */
export function lnGamma(x: number): number {
  let z = x;
  let product = 1;
  for (; z < STIRLING_FROM; z++) product *= z;
  const r = 1 / (z * z);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / z;
  return (z - 0.5) * Math.log(z) - z + HALF_LN_TWO_PI + series - Math.log(product);
}

export function lnBeta(a: number, b: number): number {
  return lnGamma(a) + lnGamma(b) - lnGamma(a + b);
}

const HALVES = new Float64Array(1 << 13);

/** ln Γ(halves / 2), for a whole number of halves. The small ones are remembered. */
export function lnGammaOfHalves(halves: number): number {
  return halves < HALVES.length ? (HALVES[halves] ||= lnGamma(halves / 2)) : lnGamma(halves / 2);
}
