// modkit's search for the motifs of one modification.
import type { Reporter } from '../io/reporter.js';
import type { Contexts } from './contexts.js';
import { poolSize, remainingPool } from './enrichment.js';
import { covers, emptyPattern, type Flanks, keyOf, merge, motifOf, type Pattern } from './pattern.js';
import { type RefineOptions, Refiner } from './refiner.js';
import { exhaustiveSeeds, kmerSeeds } from './seeds.js';

export interface SearchOptions extends RefineOptions {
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
    const before = poolSize(pool);
    found = merge([...found, motif]);
    pool = remainingPool(contexts, found);
    const after = poolSize(pool);
    if (after.high + after.low >= before.high + before.low) return found;
  }
};

const exhaustive: Stage = ({ contexts, refiner, options }, found) => {
  const pool = remainingPool(contexts, found);
  const fresh = new Map<string, Pattern>();
  for (const seed of exhaustiveSeeds(contexts, pool, options.exhaustiveSeedLen, options.exhaustiveSeedMinLogOdds)) {
    const motif = refiner.refine(seed, pool);
    if (refiner.passes(motif) && !found.some((old) => covers(old, motif))) fresh.set(keyOf(motif), motif);
  }
  return merge([...found, ...fresh.values()]);
};
