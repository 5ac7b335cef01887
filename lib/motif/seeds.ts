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
  const enriched = new Set(kmers.sort((a, b) => a - b));

  const weights = places.map((_, index) => 4 ** (places.length - 1 - index));
  const baseAt = (kmer: number, index: number): number => Math.floor(kmer / weights[index]) % 4;
  const seeds: Pattern[] = [];
  const seedOf = new Map<number, Pattern>();
  for (const kmer of enriched) {
    let seed = seedOf.get(kmer);
    if (!seed) {
      seed = emptyPattern(contexts.flanks);
      for (const [index, place] of places.entries()) seed[place] = 1 << baseAt(kmer, index);
      seeds.push(seed);
    }
    for (const [index, place] of places.entries()) {
      for (const base of BASES.keys()) {
        const neighbour = kmer + (base - baseAt(kmer, index)) * weights[index];
        if (!enriched.has(neighbour)) continue;
        seed[place] |= 1 << base;
        seedOf.set(neighbour, seed);
      }
    }
  }
  return seeds;
}

/** Every choice of `length` places, and a base for each, whose log odds in the pool reach `minLogOdds`. */
export function* exhaustiveSeeds(
  contexts: Contexts,
  pool: Pool,
  length: number,
  minLogOdds: number,
): Generator<Pattern> {
  const { flanks } = contexts;
  const places = placesWithin(flanks, flanks.before);
  const totals = poolSize(pool);
  const free = emptyPattern(flanks);
  const seed = free.slice();
  // With more low matches than this, a seed cannot reach the log odds, so the rest need not be counted.
  const mostLows = (high: number): number =>
    high === 0 ? 0 : (1.001 * high * totals.low) / (2 ** minLogOdds * (totals.high - high) + high);
  // An ordinary seed gets there within this share of the low contexts. Only the others are counted in full.
  const screen = { ...pool, low: pool.low.subarray(0, Math.ceil((pool.low.length * 1.5) / 2 ** minLogOdds)) };
  const scratch = Array.from({ length: length - 1 }, () => ({ high: screen.high.slice(), low: screen.low.slice() }));

  function enrichedBases(place: number, matching: Pool): number[] {
    const highs = contexts.high.baseCounts(place, matching.high);
    const limits = highs.map(mostLows);
    const screened = contexts.low.baseCounts(place, matching.low, limits);
    return [...BASES.keys()].filter((base) => {
      if (highs[base] === 0 || screened[base] > limits[base]) return false;
      const low = contexts.low.count(seed.with(place, 1 << base), pool.low, limits[base]);
      return logOdds(highs[base], low, totals) >= Math.fround(minLogOdds);
    });
  }

  function* choose(left: number, first: number, matching: Pool): Generator<Pattern> {
    if (!matching.high.some(Boolean)) return;
    for (let index = first; index <= places.length - left; index++) {
      const place = places[index];
      for (const base of left === 1 ? enrichedBases(place, matching) : BASES.keys()) {
        seed[place] = 1 << base;
        if (left === 1) yield seed.slice();
        else
          yield* choose(
            left - 1,
            index + 1,
            matchingPool(contexts, free.with(place, 1 << base), matching, scratch[left - 2]),
          );
      }
      seed[place] = FREE;
    }
  }
  yield* choose(length, 0, screen);
}
