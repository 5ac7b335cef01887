// The two kinds of work that dmr-find shares among threads. Both read the spooled sites for themselves.
import type { SpoolHandle } from '../../io/spool.js';
import type { Contrast } from '../testing/contrast.js';
import { effectOf, putEffect } from '../testing/effects.js';
import type { Variances } from '../testing/moderated/learn.js';
import { Observations } from '../testing/observations.js';
import { type GrowthLimits, type Region, RegionGrower } from './growth.js';
import { learnWindows, SeedFinder, type SeedLimits } from './seeds.js';
import { type Chains, chainsOf, SiteReader, type Stretch } from './site-spool.js';

interface Sites {
  readonly contrast: Contrast;
  readonly spool: SpoolHandle;
  readonly chains: Chains;
}

/** Learns the variances of the windows of one size. */
export interface LearnTask extends Sites {
  readonly size: number;
}

/** Finds the regions of some chains. */
export interface SearchTask extends Sites {
  readonly variances: readonly Variances[];
  readonly limits: SeedLimits & GrowthLimits;
}

/**
 * A search gives a record of numbers for each region, since a genome may have hundreds of thousands. It starts with these,
 * where `row` is the number in the input of the first site's row. From `results` on come the columns of the output.
 */
export const FOUND = { row: 0, start: 1, end: 2, sites: 3, results: 4 };

export function runTask(task: LearnTask | SearchTask): Promise<Variances> | Float64Array {
  const { contrast, spool, chains } = task;
  const sites = new SiteReader(spool, contrast);
  if ('size' in task) return learnWindows(contrast, sites, chains, task.size);
  const finder = new SeedFinder(contrast, sites, task.variances, task.limits);
  const grower = new RegionGrower(contrast, sites, task.limits);
  const describe = describer(contrast, sites);
  const regions = [...chainsOf(chains)].flatMap((chain) => grower.regionsOf(chain, finder.seedsOf(chain)));
  return Float64Array.from(regions.flatMap(describe));
}

/** The q-value is left for later, as it depends on all the regions. */
function describer(contrast: Contrast, sites: SiteReader): (region: Region) => number[] {
  const observations = new Observations(contrast);
  const effect = effectOf(contrast);
  const width = 2 * contrast.samples.length;
  const spanOf = ({ first, end }: Stretch): number[] => [sites.placeOf(first, 'start'), sites.placeOf(end - 1, 'end')];
  return (region) => {
    const { first, end, seed } = region;
    const totals = { counts: new Float64Array(width), width };
    sites.readRaw(region, (records) => {
      for (let row = 0; row < records.length; row++)
        for (let at = 0; at < width; at++) totals.counts[at] += records.counts[row * records.width + at];
    });
    observations.load(totals, 0);
    effect.measure(observations, totals, 0);
    const record = [sites.placeOf(first, 'row'), ...spanOf(region), end - first];
    putEffect(record, FOUND.results, effect, observations, end - first);
    return [...record, seed.statistic, seed.pValue, NaN, ...spanOf(seed), ...effect.added];
  };
}
