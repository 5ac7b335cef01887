// Grows seeds into regions. A region's edges lie where the difference at single sites falls away.
import type { Contrast } from '../testing/contrast.js';
import { FractionFit } from '../testing/effects.js';
import { Observations } from '../testing/observations.js';
import type { Seed } from './seeds.js';
import type { SiteReader, Stretch } from './site-spool.js';

const ROUNDS = 4;
/** A site belongs to a region if it has more than this share of the region's difference. */
const EDGE_SHARE = 0.4;
/** Each round looks as many sites further as the region has, and at least this many. */
const LEAST_REACH = 8;

export interface Region extends Stretch {
  readonly seed: Seed;
}

export interface GrowthLimits {
  readonly minDifference: number;
  readonly minSites: number;
}

/** For each site of a stretch, its difference in the direction of a seed, and the precision of that. */
interface SiteDifferences extends Stretch {
  readonly differences: Float64Array;
  readonly precisions: Float64Array;
}

export class RegionGrower {
  private readonly observations: Observations;
  private readonly fit: FractionFit;

  constructor(
    contrast: Contrast,
    private readonly sites: SiteReader,
    private readonly limits: GrowthLimits,
  ) {
    this.observations = new Observations(contrast);
    this.fit = new FractionFit(contrast);
  }

  /** The regions of a chain, in order of position. The seeds come best first, and a site goes to the first that takes it. */
  regionsOf(chain: Stretch, seeds: Iterable<Seed>): Region[] {
    const taken = new TakenSites(chain);
    const regions: Region[] = [];
    for (const seed of seeds) {
      if (taken.isAnyOf(seed)) continue;
      const { first, end } = this.grow(seed, taken);
      if (end - first < this.limits.minSites) continue;
      taken.add({ first, end });
      regions.push({ first, end, seed });
    }
    return joinNeighbours(regions);
  }

  private grow(seed: Seed, taken: TakenSites): Stretch {
    let region: Stretch = seed;
    for (let round = 0; round < ROUNDS; round++) {
      const around = taken.freeAround(region, Math.max(LEAST_REACH, region.end - region.first));
      const sites = this.differencesIn(around, Math.sign(seed.statistic));
      const edge = Math.max(EDGE_SHARE * meanDifference(sites, region), this.limits.minDifference);
      if (!(edge > 0)) break;
      const best = bestStretch(sites, edge, seed);
      if (best.first === region.first && best.end === region.end) break;
      region = best;
    }
    return region;
  }

  private differencesIn(stretch: Stretch, sign: number): SiteDifferences {
    const { observations, fit } = this;
    const differences = new Float64Array(stretch.end - stretch.first);
    const precisions = new Float64Array(differences.length);
    let site = 0;
    this.sites.readDamped(stretch, (records) => {
      for (let row = 0; row < records.length; row++, site++) {
        if (observations.load(records, row) === 'untestable') continue;
        fit.fitRow(observations);
        differences[site] = sign * fit.coefficient;
        precisions[site] = fit.precision;
      }
    });
    return { ...stretch, differences, precisions };
  }
}

function meanDifference({ first, differences, precisions }: SiteDifferences, region: Stretch): number {
  let sum = 0;
  let weight = 0;
  for (let at = region.first - first; at < region.end - first; at++) {
    sum += precisions[at] * differences[at];
    weight += precisions[at];
  }
  return sum / weight;
}

/** The stretch that overlaps the seed and most exceeds `edge`. Of equals it has the earliest end, then the latest start. */
function bestStretch(sites: SiteDifferences, edge: number, seed: Stretch): Stretch {
  const { differences, precisions } = sites;
  const best = { first: seed.first, end: seed.end };
  let bestScore = -Infinity;
  let sum = 0;
  let lowest = Infinity;
  let lowestAt = sites.first;
  for (let site = sites.first; site < sites.end; site++) {
    if (site < seed.end && sum <= lowest) {
      lowest = sum;
      lowestAt = site;
    }
    sum += precisions[site - sites.first] * (differences[site - sites.first] - edge);
    if (site < seed.first || sum - lowest <= bestScore) continue;
    bestScore = sum - lowest;
    best.first = lowestAt;
    best.end = site + 1;
  }
  return best;
}

/** Regions of one direction that touch become one, with the seed of whichever comes first in `regions`. */
function joinNeighbours(regions: readonly Region[]): Region[] {
  const joined: (Region & { readonly rank: number })[] = [];
  for (const next of regions.map((region, rank) => ({ ...region, rank })).sort((a, b) => a.first - b.first)) {
    const last = joined.at(-1);
    if (last?.end !== next.first || Math.sign(last.seed.statistic) !== Math.sign(next.seed.statistic))
      joined.push(next);
    else joined[joined.length - 1] = { ...(last.rank < next.rank ? last : next), first: last.first, end: next.end };
  }
  return joined;
}

/** The sites of a chain that belong to a region already. */
class TakenSites {
  private readonly flags: Uint8Array;

  constructor(private readonly chain: Stretch) {
    this.flags = new Uint8Array(chain.end - chain.first);
  }

  add(stretch: Stretch): void {
    this.flagsOf(stretch).fill(1);
  }

  isAnyOf(stretch: Stretch): boolean {
    return this.flagsOf(stretch).includes(1);
  }

  /** A free stretch, widened by up to `reach` on each side, as far as the chain goes and its sites are free. */
  freeAround({ first, end }: Stretch, reach: number): Stretch {
    const before = { first: Math.max(this.chain.first, first - reach), end: first };
    const after = { first: end, end: Math.min(this.chain.end, end + reach) };
    const next = this.flagsOf(after).indexOf(1);
    return { first: before.first + this.flagsOf(before).lastIndexOf(1) + 1, end: next < 0 ? after.end : end + next };
  }

  private flagsOf({ first, end }: Stretch): Uint8Array {
    return this.flags.subarray(first - this.chain.first, end - this.chain.first);
  }
}
