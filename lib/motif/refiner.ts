// The three steps by which motif-search and motif-refine improve a pattern: extend, widen and contract.
import type { Contexts } from './contexts.js';
import { type Counts, highFraction, logOdds, matchingPool, type Pool, poolSize } from './enrichment.js';
import { BASES, FREE, isEqual, keyOf, type Pattern } from './pattern.js';

export interface RefineOptions {
  readonly minSites: number;
  readonly minFracMod: number;
  readonly minLogOdds: number;
}

const MOST_EXTENSIONS = 24;
const MOST_REMEMBERED = 1 << 18;

/** Moves a pattern towards one whose sites are nearly all modified. Fractions are always over all contexts. */
export class Refiner {
  private readonly threshold: number;
  private readonly known = new Map<string, Counts | undefined>();

  constructor(
    private readonly contexts: Contexts,
    private readonly options: RefineOptions,
  ) {
    this.threshold = Math.fround(options.minFracMod);
  }

  /** Whether the pattern is a motif worth reporting. */
  passes(pattern: Pattern): boolean {
    return (this.countsIfEnriched(pattern)?.high ?? -1) >= this.options.minSites;
  }

  /** Only the first step, extending, looks at `pool`. The others look at all contexts. */
  refine(seed: Pattern, pool: Pool): Pattern {
    let pattern = this.widen(this.extend(seed, pool));
    for (const seen = new Set<string>(); !seen.has(keyOf(pattern)); pattern = this.widen(this.contract(pattern))) {
      seen.add(keyOf(pattern));
    }
    return pattern;
  }

  /** Gives undefined unless the pattern's share of high sites is above the threshold. */
  private countsIfEnriched(pattern: Pattern): Counts | undefined {
    const { contexts, threshold, known } = this;
    const key = keyOf(pattern);
    if (known.has(key)) return known.get(key);
    const high = contexts.high.count(pattern);
    // Most patterns fail within the first few low contexts.
    const tooMany = 1.001 * (high / threshold) - high;
    const counts = high > 0 ? { high, low: contexts.low.count(pattern, undefined, tooMany) } : undefined;
    if (known.size === MOST_REMEMBERED) known.clear();
    return known.set(key, counts && highFraction(counts) > threshold ? counts : undefined).get(key);
  }

  /**
   * Restricts the free place that best tells high sites from low, until the pattern is enriched or the evidence runs
   * out.
   */
  private extend(seed: Pattern, pool: Pool): Pattern {
    const { contexts } = this;
    const { minSites } = this.options;
    let pattern = seed;
    for (let round = 0; round < MOST_EXTENSIONS; round++) {
      if (contexts.high.count(pattern, pool.high, minSites) < minSites || this.countsIfEnriched(pattern)) break;
      const matching = matchingPool(contexts, pattern, pool);
      const totals = poolSize(matching);
      const extended = totals.low < minSites ? undefined : this.bestExtension(pattern, matching, totals);
      if (!extended) break;
      pattern = extended;
    }
    return pattern;
  }

  private bestExtension(pattern: Pattern, matching: Pool, totals: Counts): Pattern | undefined {
    const { high, low, flanks } = this.contexts;
    let best = { strength: -1, place: 0, bases: 0 };
    for (let place = 0; place < pattern.length; place++) {
      if (pattern[place] !== FREE || place === flanks.before) continue;
      const lows = low.baseCounts(place, matching.low);
      const odds = high.baseCounts(place, matching.high).map((count, base) => logOdds(count, lows[base], totals));
      const favoured = odds.reduce((bases, value, base) => (value > 0 ? bases | (1 << base) : bases), 0);
      odds.forEach((value, base) => {
        if (Math.abs(value) > best.strength)
          best = { strength: Math.abs(value), place, bases: value > 0 ? 1 << base : favoured };
      });
    }
    const isStrongEnough = best.strength >= Math.fround(this.options.minLogOdds) && best.bases !== 0;
    return isStrongEnough ? pattern.with(best.place, best.bases) : undefined;
  }

  /** Allows each base that would make an enriched pattern if it stood alone in its place. */
  private widen(pattern: Pattern): Pattern {
    const widened = pattern.map((bases, place) => {
      const isAllowed = (base: number): boolean =>
        (bases & (1 << base)) !== 0 || this.countsIfEnriched(pattern.with(place, 1 << base)) !== undefined;
      return bases === FREE ? FREE : BASES.reduce((set, _, base) => (isAllowed(base) ? set | (1 << base) : set), 0);
    });
    return isEqual(widened, pattern) ? pattern : this.widen(widened);
  }

  /** Takes out one base at a time while the pattern is enriched without it. A place with no base left is free. */
  private contract(pattern: Pattern): Pattern {
    let best: { pattern: Pattern; fraction: number; high: number } | undefined;
    for (const base of BASES.keys()) {
      for (const [place, bases] of pattern.entries()) {
        if (bases === FREE || (bases & (1 << base)) === 0) continue;
        const candidate = pattern.with(place, bases & ~(1 << base) || FREE);
        const counts = this.countsIfEnriched(candidate);
        if (!counts) continue;
        const fraction = highFraction(counts);
        // Ties go to the later letter, then to the later place.
        if (!best || (fraction - best.fraction || counts.high - best.high) >= 0)
          best = { pattern: candidate, fraction, high: counts.high };
      }
    }
    return best ? this.contract(best.pattern) : pattern;
  }
}
