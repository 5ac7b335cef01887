// Measures how well a pattern tells the contexts of highly modified sites from those of barely modified ones.
import { sizeOf, type Subset } from './context-set.js';
import type { Contexts } from './contexts.js';
import type { Pattern } from './pattern.js';

/** Some of the high and low contexts. */
export interface Pool {
  readonly high: Subset;
  readonly low: Subset;
}

export function wholePool({ high, low }: Contexts): Pool {
  return { high: high.all, low: low.all };
}

export function matchingPool({ high, low }: Contexts, pattern: Pattern, pool: Pool, into?: Pool): Pool {
  return { high: high.select(pattern, pool.high, into?.high), low: low.select(pattern, pool.low, into?.low) };
}

/** The contexts that match none of the patterns. */
export function remainingPool(contexts: Contexts, patterns: readonly Pattern[]): Pool {
  const without = (all: Subset, taken: Subset): Subset => all.map((bits, word) => bits & ~taken[word]);
  return patterns.reduce((pool, pattern) => {
    const taken = matchingPool(contexts, pattern, pool);
    return { high: without(pool.high, taken.high), low: without(pool.low, taken.low) };
  }, wholePool(contexts));
}

export interface Counts {
  readonly high: number;
  readonly low: number;
}

export function poolSize({ high, low }: Pool): Counts {
  return { high: sizeOf(high), low: sizeOf(low) };
}

/** The share of high sites is worked out in single precision, as modkit compares and prints it. */
export function highFraction({ high, low }: Counts): number {
  return Math.fround(Math.fround(high) / Math.fround(high + low));
}

/**
 * Gives log2 of the odds ratio of being high, for `high` and `low` matches among `totals`. It is 0 where that is 0/0.
 */
export function logOdds(high: number, low: number, totals: Counts): number {
  const [odds, against] = [high * (totals.low - low), low * (totals.high - high)];
  if (odds === 0 && against === 0) return 0;
  return Math.fround(Math.log2(Math.fround(Math.fround(odds) / Math.fround(against))));
}
