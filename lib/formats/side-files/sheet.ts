import { InputError, listSome, type Place, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type CellRow, looseName } from './cells.js';
import { readGrid } from './grid.js';

/** A small table with a header, as a spreadsheet saves it. Every cell is text. */
export class Sheet {
  constructor(
    readonly file: string,
    readonly columns: readonly string[],
    readonly rows: readonly CellRow[],
    /** Where cells are separated by semicolons, a comma in a number is its decimal point. */
    readonly hasDecimalCommas: boolean,
  ) {}

  /** The index of the first of `names` that is a column. Letter case matters only between columns it tells apart. */
  find(...names: string[]): number | undefined {
    for (const name of names) {
      const exact = this.indexesWhere((column) => column === name);
      const matches = exact.length > 0 ? exact : this.indexesWhere((column) => looseName(column) === looseName(name));
      if (matches.length > 1) throw new InputError(`has two columns named ${quote(name)}; rename one`, this.placeOf());
      if (matches.length === 1) return matches[0];
    }
    return undefined;
  }

  /** As `find`, for a column that must be there. */
  indexOf(...names: string[]): number {
    const column = this.find(...names);
    if (column !== undefined) return column;
    throw new InputError(
      `has no column ${quote(names[0])}; its columns are ${listSome(this.columns, 20)}`,
      this.placeOf(),
    );
  }

  /** A column's cells, none of which may be empty. */
  values(...names: string[]): string[] {
    const column = this.indexOf(...names);
    return this.rows.map(({ cells }, row) => {
      const cell = cells.at(column) ?? '';
      const problem =
        cell === '' ? 'is empty; fill it in or remove the row' : /[\t\n]/.test(cell) && 'holds a tab or a line break';
      if (problem) throw new InputError(`the cell under ${quote(this.columns[column])} ${problem}`, this.placeOf(row));
      return cell;
    });
  }

  withRows(rows: readonly CellRow[]): Sheet {
    return new Sheet(this.file, this.columns, rows, this.hasDecimalCommas);
  }

  placeOf(row?: number): Place {
    return { file: this.file, line: row === undefined ? undefined : this.rows[row].line };
  }

  private indexesWhere(test: (column: string) => boolean): number[] {
    return this.columns.flatMap((column, index) => (test(column) ? [index] : []));
  }
}

/** Reads CSV, TSV or .xlsx. The header is the first row that has the first of `keyColumns`, or failing that, the next. */
export async function readSheet(path: string, keyColumns: readonly string[], report: Reporter): Promise<Sheet> {
  const tests = keyColumns.map((key) => (cells: readonly string[]) => cells.some((cell) => looseName(cell) === key));
  const { file, rows: all, delimiter } = await readGrid(path, tests, report);
  const first = all.at(0);
  const header = first && (tests.some((test) => test(first.cells)) ? first : keyedByRowNames(all, keyColumns[0]));
  if (!header)
    throw new InputError(`has no header with a column ${keyColumns[0]}; add one, in CSV, TSV or .xlsx`, { file });
  const rows = all.slice(1).filter(({ cells }) => !/^#(\s|$)/.test(cells[0]));
  // In a workbook no cell can have slipped sideways, so one with no heading is only a note.
  if (delimiter !== undefined) checkWidths(header.cells, rows, { file, delimiter }, report);
  if (rows.length === 0) throw new InputError('has a header but no rows', { file });
  return new Sheet(file, header.cells, rows, delimiter === ';');
}

/** R and pandas keep ids as the names of the rows, which have no heading. Rows that have no names are numbered. */
function keyedByRowNames([header, ...rows]: readonly CellRow[], key: string): CellRow | undefined {
  const hasIds = header.cells[0] === '' && rows.some(({ cells }) => !/^\d*$/.test(cells[0]));
  return hasIds ? { ...header, cells: header.cells.with(0, key) } : undefined;
}

function checkWidths(
  header: readonly string[],
  rows: readonly CellRow[],
  { file, delimiter }: { file: string; delimiter: string },
  report: Reporter,
): void {
  const width = header.findLastIndex((cell) => cell !== '') + 1;
  const shortest = rows.reduce((least, { cells }) => Math.min(least, cells.length), header.length);
  for (const { cells, line } of rows) {
    // An unquoted 62,5 makes a row longer. If the cell that it pushes out is empty, nothing else shows it.
    const split = delimiter === ',' ? /,(-?\d+,\d+)(,|$)/.exec(cells.join())?.[1] : undefined;
    const advice = `if ${split ?? ''} is one number, write a decimal point`;
    if (cells.slice(width).some((cell) => cell !== '')) {
      const fix = split === undefined ? `put quotes round a cell that holds ${quote(delimiter)}` : advice;
      throw new InputError(`this row has more cells than the header's ${width}; ${fix}`, { file, line });
    }
    if (split !== undefined && cells.length > shortest) {
      report.warn(`${file}:${line}: this row has more cells than the header or another row; ${advice}`);
    }
  }
}
