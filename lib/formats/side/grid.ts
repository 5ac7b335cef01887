// The cells of a small table, whether it was saved as text or as a workbook.
import { openInput } from '../../io/input.js';
import type { Reporter } from '../../io/reporter.js';
import { type CellRow, DELIMITERS, parseCells } from './cells.js';
import { readSideText } from './side-text.js';
import { firstOf, isWorkbook, readWorksheets } from './worksheets.js';

export interface Grid {
  readonly file: string;
  /** Those that are not blank, from the header on. If no row is a header, all of them. */
  readonly rows: readonly CellRow[];
  /** Undefined for a workbook. */
  readonly delimiter?: string;
}

type HeaderTest = (cells: readonly string[]) => boolean;

/**
 * The header is the first row that `isHeader` accepts, so a title above it does no harm. Accents are composed, as two
 * ways to write ü look the same.
 */
export async function readGrid(path: string, isHeader: HeaderTest, report: Reporter): Promise<Grid> {
  const input = await openInput(path);
  const file = input.name;
  if (!isWorkbook(input)) return textGrid((await readSideText(input, report)).normalize().split('\n'), isHeader, file);

  const sheets = (await readWorksheets(input)).filter(({ rows }) => rows.length > 0);
  const headed = sheets.filter(({ rows }) => rows.some(({ cells }) => isHeader(cells)));
  const rows = firstOf(headed.length > 0 ? headed : sheets, file, report);
  return { file, rows: rows.slice(headed.length > 0 ? rows.findIndex(({ cells }) => isHeader(cells)) : 0) };
}

/** Blanks separate cells only in a file that has nothing else to do so. */
const BLANKS = ' ';

function textGrid(lines: readonly string[], isHeader: HeaderTest, file: string): Grid {
  const gridFrom = (index: number, delimiter: string): Grid => {
    const kept = lines.slice(index).map((line) => (delimiter === BLANKS ? line.trim().replace(/\s+/g, '\t') : line));
    return { file, delimiter, rows: parseCells(kept.join('\n'), delimiter.trim() || '\t', file, index + 1) };
  };
  const roughCells = (line: string, delimiter: string): string[] =>
    line.split(delimiter).map((cell) => cell.replaceAll('"', '').trim());

  for (const delimiters of [DELIMITERS, [BLANKS]]) {
    for (const [index, line] of lines.entries()) {
      const delimiter = delimiters.find((candidate) => isHeader(roughCells(line, candidate)));
      if (delimiter !== undefined) return gridFrom(index, delimiter);
    }
  }
  const firstRow = lines.find((line) => /^[^#]/.test(line.trim()) && !/^sep=.$/.test(line)) ?? '';
  const grid = gridFrom(0, DELIMITERS.find((candidate) => firstRow.includes(candidate)) ?? BLANKS);
  return { ...grid, rows: grid.rows.filter(({ cells }) => !cells[0].startsWith('sep=')) };
}
