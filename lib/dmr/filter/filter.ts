// The row loop of dmr-filter.
import type { Delimited } from '../../formats/any-table/delimited.js';
import type { TableRows } from '../../formats/any-table/table-rows.js';
import type { DmrColumns } from '../../formats/dmr/columns.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import type { Reporter } from '../../io/reporter.js';
import type { RowCriterion } from './criteria.js';

/** What becomes of the rows that pass. */
export interface RowWriter {
  readonly addedColumns: readonly string[];
  add(rows: TableRows, out: TextBuffer): void;
  finish(out: TextBuffer): void;
}

export const unchanged: RowWriter = {
  addedColumns: [],
  add: (rows, out) => rows.copyTo(out).newline(),
  finish: () => undefined,
};

/** Each row that is dropped is counted under the first criterion that it fails. */
export async function* filterDmrs(
  table: Delimited,
  { names }: DmrColumns,
  criteria: readonly RowCriterion[],
  writer: RowWriter,
  report: Reporter,
): AsyncGenerator<Uint8Array> {
  const { headerLine } = table;
  const out = new TextBuffer();
  const header = `#${[...names, ...writer.addedColumns].join('\t')}\n`;
  // A table with no header is known by its width, so it needs one once that changes.
  if (headerLine === undefined && writer.addedColumns.length > 0) out.text(header);
  const failures = new Float64Array(criteria.length + 1);
  for await (const rows of table.blocks) {
    while (rows.nextRow()) {
      let index = 0;
      while (index < criteria.length && criteria[index].passes(rows.row)) index++;
      failures[index]++;
      if (index === criteria.length) writer.add(rows, out);
    }
    if (out.isFull) yield out.take();
  }
  writer.finish(out);
  // To the next tool, no bytes at all would mean that this one had failed.
  if (headerLine === undefined && writer.addedColumns.length === 0 && failures[criteria.length] === 0) out.text(header);
  yield out.take();

  criteria.forEach(({ failure, warning }, index) => {
    const message = warning?.();
    if (message !== undefined) report.warn(message);
    report.skip(`rows ${failure}`, failures[index]);
  });
}
