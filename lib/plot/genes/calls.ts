// Sums a pileup's calls over regions of genes, for plot-mean and plot-heatmap.
import { readTable } from '../../formats/read-table.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { callsByCode, singleSites } from '../../sites/calls-by-code.js';
import { expectContigs } from '../../table/clip.js';
import { requireSamples } from '../../table/header.js';
import { wholePositions } from '../../table/order.js';
import { Overlaps, type SpanIndex } from '../../table/span-index.js';

export interface CallSums {
  readonly samples: readonly string[];
  /** By code: for each owner in turn, `mod` and `valid` of each sample, or of all samples together. */
  readonly byCode: ReadonlyMap<string, Float64Array>;
}

/**
 * Adds each site of a pileup once to every owner whose spans hold it. An owner is a number that `index` gives its
 * spans.
 */
export async function sumCalls(
  path: string,
  index: SpanIndex,
  owners: number,
  bySample: boolean,
  report: Reporter,
): Promise<CallSums> {
  const { header, batches } = singleSites(await readTable([path], { report }));
  const samples = requireSamples(header);
  const contigs = new Set(index.contigs);
  const what = `${displayName(path)}: the gene table`;
  const checked = wholePositions(contigs.size > 0 ? expectContigs(batches, contigs, what, report) : batches);
  const calls = callsByCode({ header, batches: checked }, { samples, leastValid: 0, coverageFlag: 'coverage', report });
  const stride = bySample ? 2 * samples.length : 2;
  const byCode = new Map<string, Float64Array>();
  const overlaps = new Overlaps(owners);

  for await (const { chrom, length, start, end, name, names, counts, width } of calls.batches) {
    const tree = index.on(chrom);
    const known: (Float64Array | undefined)[] = [];
    for (let row = 0; row < length; row++) {
      overlaps.find(tree, start[row], end[row]);
      if (overlaps.count === 0) continue;
      let sums = known[name[row]];
      if (!sums) {
        sums = known[name[row]] = byCode.get(names[name[row]]) ?? new Float64Array(owners * stride);
        byCode.set(names[name[row]], sums);
      }
      for (let hit = 0; hit < overlaps.count; hit++) {
        const at = overlaps.owners[hit] * stride;
        for (let column = 0; column < width; column++) sums[at + (column % stride)] += counts[row * width + column];
      }
    }
  }
  return { samples, byCode };
}
