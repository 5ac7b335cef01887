// Tables of results, such as means, which look like a site table but cannot be summed.
import { type Table, textColumns } from '../../table/header.js';
import { formatBatches, writeFixedColumns, writeTextColumns } from './format.js';
import { formatPreamble } from './preamble.js';

/** A table whose batches hold statistics in place of counts. NaN is a missing value. */
export interface ValueTable extends Table {
  readonly valueColumns: readonly string[];
}

/** The values' columns have no colon in their names, so no later tool will add them up. */
export function formatValueTable(
  { header, batches, valueColumns }: ValueTable,
  command?: string,
): AsyncGenerator<Uint8Array> {
  const columns = [...valueColumns.map((column) => column.replaceAll(':', '_')), ...textColumns(header)];
  return formatBatches(formatPreamble({ ...header, columns }, command), batches, (out, batch) => {
    for (let row = 0, at = 0; row < batch.length; row++) {
      writeFixedColumns(out, batch, row);
      for (let column = 0; column < batch.width; column++) out.tab().real(batch.counts[at++]);
      writeTextColumns(out, batch, row).newline();
    }
  });
}
