// The work of motif-refine: it fits the motifs that the user gives to the modified sites.
import type { Reporter } from '../io/reporter.js';
import { highFraction, wholePool } from './enrichment.js';
import type { CodedPattern } from './known-motifs.js';
import { withCodeInPlace } from './motif-table.js';
import { merge } from './pattern.js';
import { type RefineOptions, Refiner } from './refiner.js';

export interface KnownRefineOptions extends RefineOptions {
  /** A motif must reach both of these to be refined at all. */
  readonly minRefineFracMod: number;
  readonly minRefineSites: number;
  readonly report: Reporter;
}

/**
 * Refines each promising motif on all contexts of its code, and merges the results. They are given even if they are not
 * enriched.
 */
export function refineKnown(motifs: readonly CodedPattern[], options: KnownRefineOptions): CodedPattern[] {
  const promising = motifs.filter((motif) => isPromising(motif, options));
  return [...new Set(promising.map(({ contexts }) => contexts))].flatMap((contexts) => {
    const refiner = new Refiner(contexts, options);
    const own = promising.filter((motif) => motif.contexts === contexts);
    const refined = own.map(({ pattern }) => refiner.refine(pattern, wholePool(contexts)));
    return merge(refined).map((pattern) => ({ contexts, pattern }));
  });
}

function isPromising(motif: CodedPattern, { minRefineFracMod, minRefineSites, report }: KnownRefineOptions): boolean {
  const { contexts, pattern } = motif;
  const [high, low] = [contexts.high.count(pattern), contexts.low.count(pattern)];
  const hasSites = Math.max(high, low) >= minRefineSites;
  if (hasSites && highFraction({ high, low }) >= Math.fround(minRefineFracMod)) return true;
  const flag = hasSites ? '--min-refine-frac-mod' : '--min-refine-sites';
  report.note(`${withCodeInPlace(motif)} is left out: its ${high} high and ${low} low sites do not meet ${flag}`);
  return false;
}
