// Where export-bedgraph and export-bigwig find their values: in one sample's counts, or in a column of results.
import { text } from '../../cli/options.js';
import { columnTrack } from '../../formats/any-table/column-track.js';
import { readDelimited } from '../../formats/any-table/delimited.js';
import { readTable } from '../../formats/read-table.js';
import { rowsInRegion } from '../../formats/rows-in-region.js';
import type { Reporter } from '../../io/reporter.js';
import { percentTrack, type TrackOptions } from '../../sites/percent-track.js';
import type { Table } from '../../table/header.js';
import type { Region } from '../../table/region.js';

export const columnOption = text({
  placeholder: 'COLUMN',
  conflicts: ['modCodes', 'sampleIds', 'negativeStrandValues'],
  help: 'in place of a percentage, write this column of a table of results, such as mod_difference',
});

interface TrackSource extends TrackOptions {
  readonly column?: string;
  readonly region?: Region;
}

/** The header is that of the input, and the batches have one count, which is the value. */
export async function readTrack(inputs: readonly string[], source: TrackSource, report: Reporter): Promise<Table> {
  const { column, region } = source;
  if (column !== undefined) {
    const results = await readDelimited(inputs, report);
    const track = columnTrack(results, column, report);
    return region ? rowsInRegion({ ...track, format: 'table' }, { name: results.file }, region, report) : track;
  }
  const table = await readTable(inputs, { region, report });
  return { header: table.header, batches: percentTrack(table, source, report) };
}
