import type { Batches } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { pastContigEnd } from '../../table/clip.js';
import { contigLengths, type Header, isCountColumn, mapBatches, type Table } from '../../table/header.js';
import { type Intervals, TileCursor, type Tiling } from './intervals.js';
import { overlapsMuch, PieceCursor, slideWindows } from './sliding.js';
import { type IntervalSum, nameOfKind, sortedKinds, strandOfKind, sumIntervals, type SweepOptions } from './sweep.js';

/** The header of a table's totals. Text cannot be summed, so its columns go. */
export function totalsHeader({ meta, columns }: Header): Header {
  return { rows: 'regions', meta, columns: columns.filter(isCountColumn) };
}

/** The sums of a table's windows, which end with their contig where its length is declared. */
export function sumTiles(
  table: Table,
  tiling: Tiling,
  options: Omit<SweepOptions, 'intervals'>,
): AsyncGenerator<Iterable<IntervalSum>> {
  const lengths = contigLengths(table.header);
  const Cursor = overlapsMuch(tiling) ? PieceCursor : TileCursor;
  const intervals: Intervals = (chrom) => new Cursor(tiling, lengths.get(chrom));
  const sums = sumIntervals(withinLengths(table, lengths), { ...options, intervals });
  return overlapsMuch(tiling) ? slideWindows(sums, tiling, lengths) : sums;
}

/** One row for each window and name that has sites, and for each strand if `stranded`. */
export function sumWindows(table: Table, tiling: Tiling, stranded = false): Table {
  const header = totalsHeader(table.header);
  const builder = new BatchBuilder(header.columns.length);

  async function* batches(): Batches {
    for await (const sums of sumTiles(table, tiling, { stranded, names: builder.names })) {
      for (const sum of sums) {
        addRows(builder, sum);
        if (builder.hasBatches) yield* builder.drain();
      }
    }
    yield* builder.finish();
  }
  return { header, batches: batches() };
}

function addRows(builder: BatchBuilder, sum: IntervalSum): void {
  const { names, counts, width } = builder;
  const { totals } = sum;
  for (const kind of sortedKinds(sum.kinds, names)) {
    const from = sum.offsetOf(kind);
    const at = builder.add(sum.chrom, sum.start, sum.end, nameOfKind(kind), strandOfKind(kind), totals[from]);
    for (let column = 0; column < width; column++) counts[at + column] = totals[from + 1 + column];
  }
}

/** A site past the declared end would fall in no window. */
function withinLengths(table: Table, lengths: ReadonlyMap<string, number>): Table {
  return mapBatches(table, (batch) => {
    const length = lengths.get(batch.chrom);
    const beyond = length === undefined ? undefined : batch.end.find((end) => end > length);
    if (beyond === undefined) return batch;
    throw pastContigEnd(batch.chrom, beyond, length ?? 0);
  });
}
