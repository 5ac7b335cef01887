// Any table as rows of cells, and the type of each column.
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { Spool } from '../../io/spool.js';
import { batchRows } from '../../table/builder.js';
import { firstRepeat } from '../../table/names.js';
import { lineBlocks } from '../text/line-blocks.js';
import type { Delimited } from './delimited.js';

export type Rows = readonly (readonly string[])[];

export interface Cells {
  readonly file: string;
  /** The table's `##` lines. */
  readonly lines: readonly string[];
  readonly columns: readonly string[];
  readonly blocks: AsyncIterable<Rows>;
}

export function cellsOf(table: Delimited, report: Reporter): Cells {
  const { file, width, preamble, dialect } = table;
  const named =
    table.columns.length > 0 ? table.columns : Array.from({ length: width }, (_, index) => `column_${index + 1}`);
  if (table.columns.length === 0)
    report.note(
      `${file}: has no header, so its columns are numbered; dmr-score and modbam-pileup write one with --header`,
    );
  const columns = dialect?.hasRowNames ? ['row_name', ...named] : named;
  const skipComment = (): void => {
    report.skip('comment lines among the rows');
  };
  async function* blocks(): AsyncGenerator<Rows> {
    let rows: string[][] = [];
    for await (const block of table.blocks) {
      while (block.nextRow(skipComment)) {
        const cells = dialect ? [...block.rowName, ...block.row.texts()] : block.row.lineText().split('\t');
        if (rows.push(cells) < batchRows(width)) continue;
        yield rows;
        rows = [];
      }
    }
    if (rows.length > 0) yield rows;
  }
  return { file, columns, lines: preamble.filter((line) => line.startsWith('##')), blocks: blocks() };
}

export type ColumnType = 'integer' | 'real' | 'text';

export interface TypedCells extends Cells {
  readonly types: readonly ColumnType[];
  readonly rowCount: number;
}

// These hold names, even where all look like numbers, as contigs 1 to 22 do.
const NAME_COLUMN =
  /^(chr|chrom|chromosome|contig|name|strand|code|mod_code|(group|sample|pop|population|gene|read)(_?(\d|id|name|[ab]))?)$/i;
// A number as a program writes it. `007` and `+1` are someone's names.
const INTEGER = /^-?(0|[1-9]\d*)$/;
const REAL = /^-?((0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?|inf)$/i;
const MISSING = new Set(['', '.', 'NA', 'NaN', 'nan']);

/** NaN if the cell is missing. */
export function cellNumber(cell: string): number {
  const value = cell === '' ? NaN : Number(cell);
  return Number.isNaN(value) && /inf$/i.test(cell) ? (cell.startsWith('-') ? -Infinity : Infinity) : value;
}

function widened(type: ColumnType | undefined, cell: string): ColumnType | undefined {
  if (INTEGER.test(cell)) return Number.isSafeInteger(Number(cell)) ? (type ?? 'integer') : 'text';
  if (MISSING.has(cell)) return type;
  return REAL.test(cell) && (Number.isFinite(Number(cell)) || /inf$/i.test(cell)) ? 'real' : 'text';
}

/** A column holds numbers only if every cell does, so the rows are spooled while all are looked at. */
export async function withTypes(cells: Cells): Promise<TypedCells> {
  const { columns, file } = cells;
  const repeated = firstRepeat(columns);
  if (repeated !== undefined) throw new InputError(`has two columns named ${quote(repeated)}; rename one`, { file });
  const types = columns.map((column): ColumnType | undefined => (NAME_COLUMN.test(column) ? 'text' : undefined));
  const spool = new Spool();
  let rowCount = 0;
  for await (const rows of cells.blocks) {
    for (const row of rows) {
      for (let column = 0; column < types.length; column++)
        if (types[column] !== 'text') types[column] = widened(types[column], row[column]);
    }
    spool.append(Buffer.from(rows.map((row) => `${row.join('\t')}\n`).join('')));
    rowCount += rows.length;
  }
  async function* blocks(): AsyncGenerator<Rows> {
    try {
      for await (const block of lineBlocks(spool.chunks(), file)) {
        yield block
          .toString('utf8', 0, block.length - 1)
          .split('\n')
          .map((line) => line.split('\t'));
      }
    } finally {
      spool.close();
    }
  }
  return { ...cells, rowCount, types: types.map((type) => type ?? 'real'), blocks: blocks() };
}
