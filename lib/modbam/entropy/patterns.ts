// Computes the Shannon entropy of the patterns of calls that reads have over one window.
import { InputError } from '../../io/errors.js';
import { addTo } from '../maps.js';

/** A pattern has a character for each site. This one says that the read has no call there, or one that failed. */
export const UNKNOWN = '*';
const MOST_EXPANSIONS = 1 << 20;

/**
 * The entropy, in bits per site, of the patterns that reads have over a window. A pattern with unknown sites is shared
 * equally among those that it could be. The result is undefined if a site has too few calls.
 */
export function entropyOf(
  patterns: ReadonlyMap<string, number>,
  sites: number,
  minCoverage: number,
): number | undefined {
  const statesAt: string[][] = [];
  for (let site = 0; site < sites; site++) {
    const states = new Set<string>();
    let coverage = 0;
    for (const [pattern, count] of patterns) {
      if (pattern[site] === UNKNOWN) continue;
      states.add(pattern[site]);
      coverage += count;
    }
    if (coverage < Math.max(1, minCoverage)) return undefined;
    statesAt.push([...states]);
  }

  const weights = new Map<string, number>();
  let total = 0;
  for (const [pattern, count] of patterns) {
    const expansions = expand(pattern, statesAt);
    for (const expansion of expansions) addTo(weights, expansion, count / expansions.length);
    total += count;
  }
  let entropy = 0;
  for (const weight of weights.values()) entropy -= (weight / total) * Math.log2(weight / total);
  return Math.fround(entropy / sites) + 0;
}

function expand(pattern: string, statesAt: readonly (readonly string[])[]): string[] {
  let expansions = [pattern];
  for (let site = pattern.indexOf(UNKNOWN); site >= 0; site = pattern.indexOf(UNKNOWN, site + 1)) {
    if (expansions.length > MOST_EXPANSIONS)
      throw new InputError('a read has too many unknown sites in a window; lower --max-filtered-positions');
    expansions = expansions.flatMap((each) =>
      statesAt[site].map((state) => each.slice(0, site) + state + each.slice(site + 1)),
    );
  }
  return expansions;
}
