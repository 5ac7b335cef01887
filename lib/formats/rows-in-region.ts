import type { Input } from '../io/read/input.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, type Batches, filterRows } from '../table/batch.js';
import { clipTable, noRowsIn, noSharedContig, noteContigs, regionSelection } from '../table/clip.js';
import { mapBatches, type Table } from '../table/header.js';
import { type Region, spanOn } from '../table/region.js';
import { indexedContigs } from './tabix/seek.js';

/** The part of an input that `--region` selects. If that is nothing, a warning says why. */
export function rowsInRegion(
  source: Table & { format: string },
  input: Input | Pick<Input, 'name'>,
  region: Region,
  report: Reporter,
): Table {
  const seen = new Set<string>();
  const all = noteContigs(source, seen);
  const selected =
    source.format === 'table'
      ? clipTable(all, regionSelection(region))
      : mapBatches(all, (batch) => sitesIn(region, batch));

  async function* batches(): Batches {
    let isEmpty = true;
    for await (const batch of selected.batches) {
      isEmpty = false;
      yield batch;
    }
    if (!isEmpty) return;
    const contigs = ('path' in input ? await indexedContigs(input, report) : undefined) ?? [...seen];
    if (contigs.some((contig) => spanOn(region, contig))) report.warn(noRowsIn(input.name, region));
    else if (contigs.length > 0) report.warn(noSharedContig(`${input.name}: --region`, [region.chrom], contigs));
  }
  return { header: source.header, batches: batches() };
}

/** Unlike `clipTable`, this needs no order. */
function sitesIn(region: Region, batch: Batch): Batch | undefined {
  const span = spanOn(region, batch.chrom);
  return span && filterRows(batch, (row) => batch.start[row] >= span.start && batch.start[row] < span.end);
}
