// The patterns from which the search starts refining.
import type { Contexts } from './contexts.js';
import { logOdds, matchingPool, type Pool, poolSize } from './enrichment.js';
import { BASES, emptyPattern, type Flanks, FREE, type Pattern } from './pattern.js';

function placesWithin({ before, after }: Flanks, centre: number): number[] {
  return Array.from({ length: before + 1 + after }, (_, index) => centre - before + index).filter(
    (place) => place !== centre,
  );
}

/** Groups the enriched k-mers around the modified base with those one base away, and unites each group. */
export function kmerSeeds(contexts: Contexts, pool: Pool, reach: Flanks, minLogOdds: number): Pattern[] {
  const places = placesWithin(reach, contexts.flanks.before);
  const totals = poolSize(pool);
  if (totals.high === 0) return [];
  const lows = contexts.low.kmerCounts(places, pool.low);
  const isEnriched = ([kmer, high]: [number, number]): boolean => {
    const low = lows.get(kmer);
    return (
      low !== undefined && Math.fround(Math.log2((high * totals.low) / (low * totals.high))) >= Math.fround(minLogOdds)
    );
  };
  const kmers = [...contexts.high.kmerCounts(places, pool.high)].filter(isEnriched).map(([kmer]) => kmer);
  return groupKmers(kmers, places.length).map((group) => {
    const seed = emptyPattern(contexts.flanks);
    for (const [index, place] of places.entries()) {
      seed[place] = [...group].reduce((bases, kmer) => bases | (1 << baseAt(kmer, places.length - 1 - index)), 0);
    }
    return seed;
  });
}

const baseAt = (kmer: number, fromEnd: number): number => Math.floor(kmer / 4 ** fromEnd) % 4;

/**
 * In lexical order, each k-mer pulls those one base away into its group, which it starts if it has none. A k-mer may be
 * in several groups; its own is the last that it joined.
 */
function groupKmers(kmers: readonly number[], length: number): Set<number>[] {
  const present = new Set(kmers.toSorted((a, b) => a - b));
  const groups = new Set<Set<number>>();
  const groupOf = new Map<number, Set<number>>();
  for (const kmer of present) {
    const group = groupOf.get(kmer) ?? new Set([kmer]);
    groups.add(group);
    for (let fromEnd = 0; fromEnd < length; fromEnd++) {
      for (const base of BASES.keys()) {
        const neighbour = kmer + (base - baseAt(kmer, fromEnd)) * 4 ** fromEnd;
        if (present.has(neighbour) && !group.has(neighbour)) groupOf.set(neighbour, group.add(neighbour));
      }
    }
  }
  return [...groups];
}

export interface Seed {
  readonly pattern: Pattern;
  readonly logOdds: number;
}

/**
 * Gives every pattern that fixes a base at each of `length` places, and whose log odds in the pool reach `minLogOdds`.
 */
export function* exhaustiveSeeds(contexts: Contexts, pool: Pool, length: number, minLogOdds: number): Generator<Seed> {
  const { flanks } = contexts;
  const places = placesWithin(flanks, flanks.before);
  const totals = poolSize(pool);
  const free = emptyPattern(flanks);
  const seed = free.slice();
  // With more low matches than this, a seed cannot reach the log odds, so the rest need not be counted.
  const mostLows = (high: number): number =>
    high === 0 ? 0 : (1.001 * high * totals.low) / (2 ** minLogOdds * (totals.high - high) + high);
  // An ordinary seed passes that limit within this share of the low contexts. Only the others are counted in full.
  const screen = { ...pool, low: pool.low.subarray(0, Math.ceil((pool.low.length * 1.5) / 2 ** minLogOdds)) };
  // A seed matches one context in 4^length, so folding this many words loses about a tenth of its matches.
  const fold = Math.min(64, 4 ** (length - 1));
  const scratch = Array.from({ length: length - 1 }, () => ({ high: screen.high.slice(), low: screen.low.slice() }));

  function enrichedSeeds(place: number, matching: Pool): Seed[] {
    const highs = contexts.high.baseCounts(place, matching.high);
    const limits = highs.map(mostLows);
    const screened = contexts.low.baseCounts(place, matching.low, fold);
    return [...BASES.keys()].flatMap((base) => {
      if (highs[base] === 0 || screened[base] > limits[base]) return [];
      const pattern = seed.with(place, 1 << base);
      const odds = logOdds(highs[base], contexts.low.count(pattern, pool.low, limits[base]), totals);
      return odds >= Math.fround(minLogOdds) ? [{ pattern, logOdds: odds }] : [];
    });
  }

  function* choose(left: number, first: number, matching: Pool): Generator<Seed> {
    if (!matching.high.some(Boolean)) return;
    for (let index = first; index <= places.length - left; index++) {
      const place = places[index];
      if (left === 1) yield* enrichedSeeds(place, matching);
      for (const base of left === 1 ? [] : BASES.keys()) {
        seed[place] = 1 << base;
        const narrowed = matchingPool(contexts, free.with(place, 1 << base), matching, scratch[left - 2]);
        yield* choose(left - 1, index + 1, narrowed);
      }
      seed[place] = FREE;
    }
  }
  yield* choose(length, 0, screen);
}
