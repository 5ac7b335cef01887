// clam's layout for statistics: several lines for each window, whose position is 1-based and inclusive.
import type { Output } from '../../io/write/output.js';
import type { Table } from '../../table/header.js';
import { formatBatches } from '../site-table/format.js';
import { TextBuffer } from '../text/text-buffer.js';
import { writeRows } from '../write-table.js';

/** Works out a value from a window's totals, which are in the order of the table's count columns. */
export type FromTotals = (totals: Float64Array) => number;

/** Fixed text, a sum, or a statistic. */
export type Cell = string | { readonly sum: FromTotals } | { readonly statistic: FromTotals };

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

const headOf = ({ columns }: RatioTable): string => `${['chrom', 'start', 'end', ...columns].join('\t')}\n`;

function writeLines(out: TextBuffer, place: string, totals: Float64Array, { lines }: RatioTable): void {
  for (const cells of lines) {
    out.text(place);
    for (const cell of cells) {
      out.tab();
      if (typeof cell === 'string') out.text(cell);
      else if ('sum' in cell) out.number(cell.sum(totals));
      else out.text(formatRatio(cell.statistic(totals)));
    }
    out.newline();
  }
}

export async function writeRatios(table: Table, ratios: RatioTable, output: Output): Promise<void> {
  const areTotals = table.header.rows === 'regions';
  const text = formatBatches(
    headOf(ratios),
    table.batches,
    (out, { chrom, start, end, sites, counts, width, length }) => {
      const totals = new Float64Array(width);
      for (let row = 0; row < length; row++) {
        for (let column = 0; column < width; column++)
          totals[column] = counts[row * width + column] * (areTotals ? 1 : sites[row]);
        writeLines(out, `${chrom}\t${start[row] + 1}\t${end[row]}`, totals, ratios);
      }
    },
  );
  await writeRows(text, output, { zeroBased: false, headerLines: 1 });
}

/** Writes the lines of one set of totals, which has no place. */
export async function writeTotalRatios(totals: Float64Array, ratios: RatioTable, output: Output): Promise<void> {
  const out = new TextBuffer().text(headOf(ratios));
  writeLines(out, '.\t.\t.', totals, ratios);
  await writeRows([out.take()], output);
}
