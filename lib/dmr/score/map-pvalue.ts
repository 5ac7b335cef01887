// modkit's MAP-based p-value for a single site. MAP stands for maximum a posteriori.
import { accurateDensity, lnDensityAtZero, sixteenPointDensity } from '../../stats/beta-difference.js';
import { lnBeta } from '../../stats/log-gamma.js';
import type { CodeCounts } from './code-counts.js';

export interface MapSettings {
  /** α and β of the beta prior. */
  readonly prior: readonly number[];
  /** Effects up to this size get p = 1. */
  readonly delta: number;
  /** Whether to integrate accurately, instead of matching modkit. */
  readonly exact: boolean;
}

/** modkit takes the density this much short of the effect, which keeps it off the pole at 1. */
const BACK_OFF = 0.005;
const CACHE_SLOTS = 1 << 16;

/**
 * The p-value is the posterior density at no difference, divided by that at the observed difference. `compare` sets
 * `pValue` and `effect`.
 */
export class MapEstimator {
  pValue = 1;
  /** The modified fraction of a minus that of b, after their coverage is capped. */
  effect = 0;
  // A genome has few distinct sets of counts. A slot holds the four counts, then their p-value.
  private readonly cache = new Float64Array(5 * CACHE_SLOTS);

  /** Deeper sites are scaled down to `caps`, one for each side. */
  constructor(
    private readonly settings: MapSettings,
    private readonly caps: readonly number[] = [Infinity, Infinity],
  ) {}

  compare(a: CodeCounts, b: CodeCounts): this {
    const totalA = Math.min(a.total, this.caps[0]);
    const totalB = Math.min(b.total, this.caps[1]);
    const modA = resized(a, totalA);
    const modB = resized(b, totalB);
    this.effect = modA / totalA - modB / totalB;
    this.pValue = this.effect > 0 ? this.cached(modA, totalA, modB, totalB) : this.cached(modB, totalB, modA, totalA);
    return this;
  }

  private cached(m1: number, n1: number, m2: number, n2: number): number {
    const { cache } = this;
    const at = 5 * (Math.imul(((m1 * 127 + n1) * 127 + m2) * 127 + n2, 0x9e3779b1) >>> 16);
    if (cache[at] !== m1 || cache[at + 1] !== n1 || cache[at + 2] !== m2 || cache[at + 3] !== n2) {
      cache[at] = m1;
      cache[at + 1] = n1;
      cache[at + 2] = m2;
      cache[at + 3] = n2;
      cache[at + 4] = mapPValue(m1, n1, m2, n2, this.settings);
    }
    return cache[at + 4];
  }
}

function resized({ modified, total }: CodeCounts, to: number): number {
  return Math.min(to, total > to ? Math.round((modified / total) * to) : modified);
}

/** `m1` of `n1` calls are modified on one side, and `m2` of `n2` on the other. The first must be the more modified. */
function mapPValue(m1: number, n1: number, m2: number, n2: number, { prior, delta, exact }: MapSettings): number {
  const d = m1 / n1 - m2 / n2 - BACK_OFF;
  if (d < delta || d <= 0) return 1;
  const a1 = prior[0] + m1;
  const b1 = prior[1] + (n1 - m1);
  const a2 = prior[0] + m2;
  const b2 = prior[1] + (n2 - m2);
  const lnAtEffect = (exact ? accurateDensity : sixteenPointDensity)(a1, b1, a2, b2, d);
  if (!exact && Math.exp(lnAtEffect - lnBeta(a1, b1) - lnBeta(a2, b2)) === 0) return 1;
  return Math.min(1, Math.exp(lnDensityAtZero(a1, b1, a2, b2) - lnAtEffect));
}
