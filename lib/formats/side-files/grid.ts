// The cells of a small table, whether it was saved as text or as a workbook.
import { openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { areNames, haveRowNames, rowNamesNote } from '../text/dialect.js';
import { firstOf, isWorkbook, readWorksheets } from '../xlsx/read.js';
import { type CellRow, DELIMITERS, parseCells } from './cells.js';
import { readSideText } from './side-text.js';

export interface CellGrid {
  readonly file: string;
  /** The rows that are not blank, from the header on. If no row is a header, all of them. */
  readonly rows: readonly CellRow[];
  /** Undefined for a workbook. */
  readonly delimiter?: string;
}

type HeaderTest = (cells: readonly string[]) => boolean;

/**
 * The header is the first row that a test accepts, so a title above it does no harm. Of several tests, the first that
 * accepts any row is used. Accents are composed, as two ways to write ü look the same.
 */
export async function readGrid(
  path: string,
  tests: HeaderTest | readonly HeaderTest[],
  report: Reporter,
): Promise<CellGrid> {
  const input = await openInput(path);
  const file = input.name;
  if (!isWorkbook(input)) {
    const lines = (await readSideText(input, report)).normalize().split('\n');
    return withOneHeader(textGrid(lines, [tests].flat(), file), [tests].flat(), report);
  }
  const sheets = (await readWorksheets(input)).filter(({ rows }) => rows.length > 0);
  for (const isHeader of [tests].flat()) {
    const headed = sheets.filter(({ rows }) => rows.some(({ cells }) => isHeader(cells)));
    if (headed.length === 0) continue;
    const rows = firstOf(headed, file, report);
    return { file, rows: rows.slice(rows.findIndex(({ cells }) => isHeader(cells))) };
  }
  return { file, rows: firstOf(sheets, file, report) };
}

/** Passes over the copies of the header that cat leaves, and gives R's row names an empty heading, as its CSV has. */
function withOneHeader(grid: CellGrid, tests: readonly HeaderTest[], report: Reporter): CellGrid {
  const header = grid.rows.at(0);
  if (!header) return grid;
  const isHeader = tests.some((test) => test(header.cells));
  const mayBeHeader = isHeader || (header.cells.length > 1 && !header.cells[0].startsWith('#'));
  const rows = grid.rows.slice(1).filter(({ cells }) => !isHeader || cells.join('\t') !== header.cells.join('\t'));
  const table = rows.map(({ cells }) => cells);
  // A decimal comma in every row also makes each a cell longer.
  const mayHaveNames = grid.delimiter !== ',' || !table.every((cells) => /,-?\d+,\d+(,|$)/.test(cells.join()));
  const isNamed = mayHaveNames && mayBeHeader && areNames(header.cells) && haveRowNames(header.cells, table);
  if (isNamed) report.note(rowNamesNote(grid.file));
  return { ...grid, rows: [isNamed ? { ...header, cells: ['', ...header.cells] } : header, ...rows] };
}

/** Blanks separate cells only in a file that has nothing else to do so. */
const BLANKS = ' ';

const blanksAsTabs = (line: string): string =>
  line.trim().replace(/(?<=^|\s)"[^"]*"|\s+/g, (found) => (found.startsWith('"') ? found : '\t'));

function textGrid(lines: readonly string[], tests: readonly HeaderTest[], file: string): CellGrid {
  const gridFrom = (index: number, delimiter: string): CellGrid => {
    const kept = lines.slice(index).map((line) => (delimiter === BLANKS ? blanksAsTabs(line) : line));
    return { file, delimiter, rows: parseCells(kept.join('\n'), delimiter.trim() || '\t', file, index + 1) };
  };
  const roughCells = (line: string, delimiter: string): string[] =>
    line.split(delimiter).map((cell) => cell.replaceAll('"', '').trim());

  for (const delimiters of [DELIMITERS, [BLANKS]]) {
    for (const isHeader of tests) {
      for (const [index, line] of lines.entries()) {
        const delimiter = delimiters.find((candidate) => isHeader(roughCells(line, candidate)));
        if (delimiter !== undefined) return gridFrom(index, delimiter);
      }
    }
  }
  const firstRow = lines.find((line) => /^[^#]/.test(line.trim()) && !/^sep=.$/.test(line)) ?? '';
  const grid = gridFrom(0, DELIMITERS.find((candidate) => firstRow.includes(candidate)) ?? BLANKS);
  return { ...grid, rows: grid.rows.filter(({ cells }) => !cells[0].startsWith('sep=')) };
}
