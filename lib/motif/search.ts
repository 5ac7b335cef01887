// modkit's search for the motifs of one modification.
import type { Reporter } from '../io/reporter.js';
import type { Contexts } from './contexts.js';
import { type Pool, poolSize, remainingPool } from './enrichment.js';
import { covers, emptyPattern, type Flanks, keyOf, merge, motifOf, type Pattern } from './pattern.js';
import { type RefineOptions, Refiner } from './refiner.js';
import { exhaustiveSeeds, kmerSeeds, type Seed } from './seeds.js';

/** Limits on the exhaustive stage, which trade motifs for time. */
export interface SearchBounds {
  /** Only this percentage of the seeds is refined, the best first, but no fewer and no more than the next two. */
  readonly searchTopPct?: number;
  readonly minExhaustiveSeeds: number;
  readonly maxExhaustiveSeeds?: number;
  /** Whether to seed again among the sites that the motifs do not match, for at most so many rounds. */
  readonly narrowSearch: boolean;
  readonly maxNarrowIters?: number;
  /** The seconds after which no further batch of seeds is begun. */
  readonly searchTimeout?: number;
  readonly searchBatchSize: number;
}

export interface SearchOptions extends RefineOptions, SearchBounds {
  /** The part of a context from which the first stage takes its k-mers. */
  readonly seedFlanks: Flanks;
  /** Whether to leave out the exhaustive stage. */
  readonly skipSearch: boolean;
  readonly exhaustiveSeedLen: number;
  readonly exhaustiveSeedMinLogOdds: number;
  readonly report: Reporter;
}

interface Search {
  readonly contexts: Contexts;
  readonly refiner: Refiner;
  readonly options: SearchOptions;
}

/**
 * A stage takes the motifs found so far, and returns them with its own. It looks at the contexts that they do not
 * match.
 */
type Stage = (search: Search, found: readonly Pattern[]) => readonly Pattern[];

export function searchMotifs(contexts: Contexts, options: SearchOptions): readonly Pattern[] {
  const search = { contexts, options, refiner: new Refiner(contexts, options) };
  const stages = Object.entries({ seeded, seedless, exhaustive }).slice(0, options.skipSearch ? 2 : 3);
  return stages.reduce<readonly Pattern[]>((earlier, [name, stage]) => {
    const found = stage(search, earlier);
    const motifs = found.map((pattern) => motifOf(pattern, contexts.base, contexts.flanks).sequence);
    options.report.info(`code ${contexts.code}, after the ${name} stage: ${motifs.join(', ') || 'no motif'}`);
    return found;
  }, []);
}

const seeded: Stage = ({ contexts, refiner, options }, earlier) => {
  let found = earlier;
  // Merging can delete a motif, which the next round would then find again.
  const accepted = new Set<string>();
  for (;;) {
    const pool = remainingPool(contexts, found);
    const fresh = kmerSeeds(contexts, pool, options.seedFlanks, options.minLogOdds)
      .map((seed) => refiner.refine(seed, pool))
      .filter(
        (motif) => refiner.passes(motif) && !accepted.has(keyOf(motif)) && !found.some((old) => covers(motif, old)),
      );
    if (fresh.length === 0) return found;
    for (const motif of fresh) accepted.add(keyOf(motif));
    found = merge([...found, ...fresh]);
  }
};

const seedless: Stage = ({ contexts, refiner }, earlier) => {
  let found = earlier;
  for (let pool = remainingPool(contexts, found); ;) {
    const motif = refiner.refine(emptyPattern(contexts.flanks), pool);
    if (!refiner.passes(motif)) return found;
    const before = pool;
    found = merge([...found, motif]);
    pool = remainingPool(contexts, found);
    if (!isSmaller(pool, before)) return found;
  }
};

const exhaustive: Stage = ({ contexts, refiner, options }, earlier) => {
  const { narrowSearch, maxNarrowIters, searchTimeout = Infinity, searchBatchSize, report } = options;
  const deadline = performance.now() + 1000 * searchTimeout;
  let [found, refined] = [earlier, 0];
  for (let round = 1, pool = remainingPool(contexts, found); ; round++) {
    const seeds = exhaustiveSeeds(contexts, pool, options.exhaustiveSeedLen, options.exhaustiveSeedMinLogOdds);
    const fresh = new Map<string, Pattern>();
    for (const { pattern } of bestSeeds(seeds, options)) {
      if (refined > 0 && refined % searchBatchSize === 0 && performance.now() > deadline) {
        report.warn(`the search for ${contexts.code} ran out of time, so another run may find other motifs`);
        return merge([...found, ...fresh.values()]);
      }
      const motif = refiner.refine(pattern, pool);
      refined++;
      if (refiner.passes(motif) && !found.some((old) => covers(old, motif))) fresh.set(keyOf(motif), motif);
    }
    found = merge([...found, ...fresh.values()]);
    if (!narrowSearch || round === maxNarrowIters) return found;
    const before = pool;
    pool = remainingPool(contexts, found);
    if (!isSmaller(pool, before)) return found;
  }
};

function bestSeeds(seeds: Iterable<Seed>, bounds: SearchBounds): Iterable<Seed> {
  const { searchTopPct, searchTimeout, minExhaustiveSeeds, maxExhaustiveSeeds = Infinity } = bounds;
  if (searchTopPct === undefined && searchTimeout === undefined) return seeds;
  const sorted = [...seeds].sort((a, b) => b.logOdds - a.logOdds);
  const share = Math.ceil((sorted.length * (searchTopPct ?? 100)) / 100);
  return sorted.slice(0, Math.min(maxExhaustiveSeeds, Math.max(minExhaustiveSeeds, share)));
}

function isSmaller(pool: Pool, other: Pool): boolean {
  const [size, otherSize] = [poolSize(pool), poolSize(other)];
  return size.high + size.low < otherSize.high + otherSize.low;
}
