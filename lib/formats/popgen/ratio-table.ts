// clam's layout for statistics: several lines for each window, whose position is 1-based and inclusive.
import type { Output } from '../../io/write/output.js';
import type { Table } from '../../table/header.js';
import { formatBatches } from '../site-table/format.js';
import { writeRows } from '../write-table.js';

/** Fixed text, a count column of the table, or the ratio of two. */
export type Cell = string | { readonly column: number; readonly over?: number };

export interface RatioTable {
  /** The titles of the columns that follow chrom, start and end. */
  readonly columns: readonly string[];
  /** What to write for each row of the table. */
  readonly lines: readonly (readonly Cell[])[];
}

/** The shortest text that reads back as `value`, spelt as clam spells it. */
export function formatRatio(value: number): string {
  if (Number.isInteger(value)) return value.toFixed(1);
  return Math.abs(value) < 1e-5 ? value.toExponential() : String(value);
}

export async function writeRatios(table: Table, { columns, lines }: RatioTable, output: Output): Promise<void> {
  const areTotals = table.header.rows === 'regions';
  const head = `${['chrom', 'start', 'end', ...columns].join('\t')}\n`;
  const text = formatBatches(head, table.batches, (out, { chrom, start, end, sites, counts, width, length }) => {
    for (let row = 0, at = 0; row < length; row++, at += width) {
      for (const cells of lines) {
        out.text(chrom).tab();
        out.number(start[row] + 1).tab();
        out.number(end[row]);
        for (const cell of cells) {
          out.tab();
          if (typeof cell === 'string') out.text(cell);
          else if (cell.over === undefined) out.number(counts[at + cell.column] * (areTotals ? 1 : sites[row]));
          else out.text(formatRatio(counts[at + cell.column] / counts[at + cell.over]));
        }
        out.newline();
      }
    }
  });
  await writeRows(text, output, { zeroBased: false, headerLines: 1 });
}
