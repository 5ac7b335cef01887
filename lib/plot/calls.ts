// Opens the calls that a figure draws, and sums them over spans such as the parts of genes.
import { readTable } from '../formats/read-table.js';
import { isStoreLocation } from '../formats/zarr/files.js';
import type { Reporter } from '../io/reporter.js';
import { callsByCode, singleSites } from '../sites/calls-by-code.js';
import type { SliceOptions } from '../stores/options.js';
import { sliceStores } from '../stores/slice.js';
import { expectContigs } from '../table/clip.js';
import { requireSamples, type Table } from '../table/header.js';
import { wholePositions } from '../table/order.js';
import { Overlaps, type SpanIndex } from '../table/span-index.js';

export interface CallSums {
  readonly samples: readonly string[];
  /** By code: for each owner in turn, `mod` and `valid` of each sample, or of all samples together. */
  readonly byCode: ReadonlyMap<string, Float64Array>;
}

/** A store, a site table or a pileup of any format. */
export function openCalls(path: string, options: SliceOptions): Promise<Table> {
  const { region, report } = options;
  return isStoreLocation(path) ? sliceStores([path], options) : readTable([path], { region, report });
}

/** An owner is a number that `index` gives its spans. */
export interface Owners {
  readonly index: SpanIndex;
  readonly count: number;
  /** Names the input and the source of the spans, for a warning that they share no contig. */
  readonly what: string;
}

/** Adds each site of a table once to every owner whose spans hold it. */
export async function sumCalls(
  table: Table,
  { index, count: owners, what }: Owners,
  bySample: boolean,
  report: Reporter,
): Promise<CallSums> {
  const { header, batches } = singleSites(table);
  const samples = requireSamples(header);
  const contigs = new Set(index.contigs);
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
