// The work of dmr-find: spools the sites of each name and contrast, has them searched, and gives the regions q-values.
import { SCALES_KEY } from '../../formats/dmr/design-line.js';
import type { RegionTable } from '../../formats/dmr/dmr-test.js';
import { InputError } from '../../io/errors.js';
import { type Loss, type Reporter, skipOutOf } from '../../io/reporter.js';
import { TaskPool } from '../../io/threads/task-pool.js';
import { type Table, withMeta } from '../../table/header.js';
import { firstAbove } from '../../table/search.js';
import { type Design, locateCounts } from '../testing/design.js';
import { addedColumns } from '../testing/effects.js';
import type { Variances } from '../testing/moderated/learn.js';
import { reportScales } from '../testing/moderated/sample-scales.js';
import { countByName } from '../testing/moderated/training-rows.js';
import { NO_REPLICATES_ADVICE, sampleSizeProblem } from '../testing/sample-size.js';
import { type Contigs, FoundRegions } from './found-regions.js';
import { type Chains, chainsOf, SiteSpool } from './site-spool.js';
import { type LearnTask, runTask, type SearchTask } from './tasks.js';
import { WINDOW_SIZES, windowCount, windowsIn } from './windows.js';

/** A worker takes about as long to start as this many sites take to learn from. */
const SITES_WORTH_A_WORKER = 10_000;
/** Short chains are searched together, until they have this many sites. */
const SITES_IN_A_TASK = 20_000;

const UNUSABLE: Loss = {
  of: 'sites',
  what: 'sites that have no coverage on one side of a contrast',
  remedy: 'check that all the files are of one genome and one kind of site, and that they treat strands alike',
};
const ISOLATED: Loss = {
  of: 'sites',
  what: 'sites with too few neighbours to form a window',
  remedy: 'raise --max-gap, or test single sites with dmr-test',
};

export interface FindOptions {
  readonly minDifference: number;
  readonly minSites: number;
  readonly maxGap: number;
  readonly maxPValue: number;
  readonly threads: number;
}

export async function findRegions(
  table: Table,
  design: Design,
  options: FindOptions,
  report: Reporter,
): Promise<RegionTable> {
  const { families, contigs } = await spoolSites(table, design, options.maxGap, report);
  const { minDifference, minSites, maxPValue, threads } = options;
  const siteCount = families.reduce((sum, { count }) => sum + count, 0);
  const workers = Math.min(threads - 1, Math.floor(siteCount / SITES_WORTH_A_WORKER));
  const pool = new TaskPool<LearnTask | SearchTask, Variances | Float64Array>(
    runTask,
    new URL('./find-worker.js', import.meta.url),
    workers,
  );
  const added = addedColumns(design);
  const found = new FoundRegions(added.length);
  const scaleLines: string[] = [];
  try {
    for (const [done, family] of families.entries()) {
      const { name, contrast, chains } = family;
      const progressOf = (work: string) => (share: number) => {
        report.progress(work, (done + share) / families.length);
      };
      const windows = WINDOW_SIZES.reduce((sum, size) => sum + windowsIn(chains, size), 0);
      if (windows === 0) continue;
      const sites = { contrast, spool: family.spool.handle(), chains };
      const lessons = WINDOW_SIZES.map((size) => ({ ...sites, size }));
      const variances = (await pool.map(lessons, progressOf('learning the variances'))) as Variances[];
      // The smallest windows are the most numerous, so their scales are the surest.
      if (variances[0].scales) scaleLines.push(reportScales(name, contrast, variances[0].scales, report));
      const limits = { minDifference, minSites, maxPValue };
      const tasks = cutChains(chains).map((part): SearchTask => ({ ...sites, chains: part, variances, limits }));
      found.add(name, contrast.sides, (await pool.map(tasks, progressOf('searching'))) as Float64Array[], windows);
      family.spool.close();
    }
  } finally {
    await pool.close();
  }
  report.conclude(found.tally.describe('regions were found'));
  const header = withMeta(table.header, SCALES_KEY, ...scaleLines);
  return { header, addedColumns: added, batches: found.batches(contigs) };
}

async function spoolSites(
  { header, batches }: Table,
  design: Design,
  maxGap: number,
  report: Reporter,
): Promise<{ families: SiteSpool[]; contigs: Contigs }> {
  if (header.rows === 'regions')
    throw new InputError(
      'the rows are regions, and dmr-find needs sites; leave out the windows, or test them with dmr-test',
    );
  const locate = locateCounts(design, header, report);
  const contrasts = design.contrasts.filter((contrast) => {
    const problem = sampleSizeProblem(contrast, 'moderated', design.covariateCount);
    if (problem) report.warn(`${problem}; this contrast gets no regions; ${NO_REPLICATES_ADVICE}`);
    return !problem;
  });
  const offsets = contrasts.map(locate);
  const rowCounts = new Map<string, number>();
  const byName = new Map<string, SiteSpool[]>();
  const contigs: Contigs = { names: [], firstRows: [] };
  let row = 0;
  for await (const batch of batches) {
    if (batch.chrom !== contigs.names.at(-1)) {
      contigs.names.push(batch.chrom);
      contigs.firstRows.push(row);
    }
    countByName(rowCounts, batch);
    for (const [id, name] of batch.names.entries()) {
      if (rowCounts.has(name) && !byName.has(name))
        byName.set(
          name,
          contrasts.map((contrast, index) => new SiteSpool(name, contrast, offsets[index], maxGap)),
        );
      for (const family of byName.get(name) ?? []) family.add(batch, id, row);
    }
    row += batch.length;
  }
  // Batches may list their names in any order, which must not show in the output.
  const families = [...byName.keys()].sort().flatMap((name) => byName.get(name) ?? []);
  for (const { name, count, chains } of families) {
    const total = rowCounts.get(name) ?? 0;
    skipOutOf(report, UNUSABLE, total - count, total);
    for (const { first, end } of chainsOf(chains))
      if (windowCount(end - first, WINDOW_SIZES[0]) === 0) report.skip(ISOLATED, end - first);
  }
  return { families, contigs };
}

function cutChains({ first, ends }: Chains): Chains[] {
  const parts: Chains[] = [];
  for (let from = 0, start = first, to; from < ends.length; from = to, start = ends[to - 1]) {
    to = Math.min(ends.length, firstAbove(ends, start + SITES_IN_A_TASK) + 1);
    parts.push({ first: start, ends: ends.slice(from, to) });
  }
  return parts;
}
