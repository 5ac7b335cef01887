import { type Regions, strandsAgree } from '../../formats/side-files/regions.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import { type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { noSharedContig, SAME_GENOME } from '../../table/clip.js';
import { FIXED_COLUMNS, type Table } from '../../table/header.js';
import { RegionTotals } from './region-totals.js';
import { totalsHeader } from './sum-windows.js';
import { kindOf, nameOfKind, strandOfKind } from './sweep.js';

export interface RegionOptions {
  readonly report: Reporter;
  /** Sum each strand apart, and give a region with a strand only the rows of that strand. */
  readonly stranded?: boolean;
  readonly keepEmpty?: boolean;
}

/** The names of a region file's extra columns in the table, where they must not pass for fixed or count columns. */
function carriedNames({ extraColumns }: Regions): string[] {
  const taken = new Set(FIXED_COLUMNS);
  return extraColumns.map((column) => {
    let name = column.replaceAll(':', '_');
    while (taken.has(name)) name = `region_${name}`;
    taken.add(name);
    return name;
  });
}

/** One row for each region and name, in the order of the file, followed by the region's extra columns. */
export function sumRegions(table: Table, regions: Regions, options: RegionOptions): Table {
  const { report, stranded = false, keepEmpty = false } = options;
  const counts = totalsHeader(table.header);

  async function* batches(): Batches {
    const totals = await RegionTotals.of(table, regions, { stranded, byRegionStrand: stranded });
    try {
      if (
        totals.contigs.size > 0 &&
        regions.length > 0 &&
        !regions.contigs.some((contig) => totals.contigs.has(contig))
      ) {
        report.warn(noSharedContig(regions.file, regions.contigs, totals.contigs));
      }
      const builder = new BatchBuilder(counts.columns.length, regions.extras.length, totals.names);
      const kinds = [...totals.kinds()];
      // With no site in any region, the rows of zeros still need a name.
      if (kinds.length === 0) kinds.push(kindOf(totals.names.list.length > 0 ? 0 : totals.names.idOf('.'), NO_STRAND));
      let empty = 0;
      for (let region = 0; region < regions.length; region++) {
        const sum = totals.get(region);
        if (sum.kinds.length === 0 && !keepEmpty) empty++;
        for (const kind of kinds) {
          const isWanted = keepEmpty && strandsAgree(strandOfKind(kind), regions.strand[region]);
          if (!isWanted && !sum.kinds.includes(kind)) continue;
          const from = sum.offsetOf(kind);
          const { start, end, extras } = regions;
          const at = builder.add(
            regions.chromOf(region),
            start[region],
            end[region],
            nameOfKind(kind),
            strandOfKind(kind),
            sum.totals[from],
          );
          builder.counts.set(sum.totals.subarray(from + 1, from + sum.stride), at);
          for (let column = 0; column < extras.length; column++) builder.setText(column, extras[column][region]);
        }
        if (builder.hasBatches) yield* builder.drain();
      }
      yield* builder.finish();
      const what = 'regions with no sites (bed-window --keep-empty keeps them)';
      skipOutOf(report, { of: 'regions to sum', what, remedy: SAME_GENOME }, empty, regions.length);
    } finally {
      totals.close();
    }
  }
  return { header: { ...counts, columns: [...counts.columns, ...carriedNames(regions)] }, batches: batches() };
}
