// Tables as R, pandas and spreadsheets write them: with quotes, another delimiter than the tab, or names for the rows.
import { BACKSLASH, QUOTE, SPACE, TAB } from './bytes.js';
import { parseDecimal } from './numbers.js';

export interface Dialect {
  readonly delimiter: string;
  /** Each row starts with a name that has no heading, as R writes it. That cell is not one of the row's fields. */
  readonly hasRowNames: boolean;
}

/**
 * Calls `visit` with the bounds of each cell of the line from `from` to `to`, inside any quotes. A quote that does not
 * enclose a whole cell is ordinary text.
 */
export function forEachCell(
  text: Buffer,
  from: number,
  to: number,
  delimiter: number,
  visit: (start: number, end: number) => void,
): void {
  const isPadding = (at: number): boolean => delimiter !== TAB && text[at] === SPACE;
  for (let at = from; at <= to; at++) {
    while (at < to && isPadding(at)) at++;
    if (at === to && delimiter === SPACE) return;
    const start = at;
    const closer = text[at] === QUOTE ? closingQuote(text, at, to, delimiter) : -1;
    at = Math.max(at, closer);
    while (at < to && text[at] !== delimiter) at++;
    let end = at;
    while (end > start && isPadding(end - 1)) end--;
    if (closer >= 0) visit(start + 1, closer);
    else visit(start, end);
  }
}

/** CSV doubles a quote inside a cell, and R's write.table puts a backslash before it. */
function closingQuote(text: Buffer, opener: number, to: number, delimiter: number): number {
  for (let at = opener + 1; at < to; at++) {
    if ((text[at] === QUOTE || text[at] === BACKSLASH) && text[at + 1] === QUOTE && at + 2 < to) at++;
    else if (text[at] === QUOTE) return at + 1 === to || text[at + 1] === delimiter ? at : -1;
  }
  return -1;
}

/** A cell's text. It cannot keep a tab, which would split it in two further on. */
export function unescaped(cell: string): string {
  return cell.replace(/["\\]"/g, '"').replaceAll('\t', ' ');
}

export function cellsIn(line: string, delimiter: string): string[] {
  const bytes = Buffer.from(line);
  const cells: string[] = [];
  forEachCell(bytes, 0, bytes.length, delimiter.charCodeAt(0), (start, end) => {
    cells.push(unescaped(bytes.toString('utf8', start, end)));
  });
  return cells;
}

/** Whether a row holds no number, as a header does. */
export function areNames(cells: readonly string[]): boolean {
  return cells.every((cell) => Number.isNaN(parseDecimal(cell)) && !/^(NA|NaN)$/i.test(cell));
}

/** R's own rule: every row has one cell more than the header. R's row names are never repeated. */
export function haveRowNames(header: readonly string[], rows: readonly (readonly string[])[]): boolean {
  return (
    rows.every((cells) => cells.length === header.length + 1) &&
    rows.some((cells) => cells.at(-1) !== '') &&
    new Set(rows.map((cells) => cells[0])).size === rows.length
  );
}

export const rowNamesNote = (file: string): string =>
  `${file}: its header is one name short, so the first cell of each row is taken for the row's name, as in R`;

const LINES_TO_JUDGE_BY = 20;
const QUOTED_CELL = /(^|\t)"[^\t]*"(\t|$)/;
const QUOTED_NUMBER = /(^|\t)"-?\d[\d.e+-]*"(\t|$)/i;

/** Judges by a table's first lines, less any comments. Undefined for plain text with tabs, which is read faster. */
export function dialectOf(allLines: readonly string[]): Dialect | undefined {
  // Where cat has joined tables, the first is enough.
  const repeat = allLines.indexOf(allLines[0], 2);
  const lines = allLines.slice(0, repeat < 0 ? LINES_TO_JUDGE_BY : Math.min(repeat, LINES_TO_JUDGE_BY));
  const shapeWith = (delimiter: string) => {
    const [first = [], ...rows] = lines.map((line) => cellsIn(line, delimiter));
    // A lone name above rows of two cells is more likely a title, or a column of decimal commas.
    const mayBeHeader = areNames(first) && (first.length > 1 || lines.at(0)?.startsWith('"') === true);
    const hasRowNames = mayBeHeader && haveRowNames(first, rows);
    const isEven = hasRowNames || (first.length > 1 && rows.every(({ length }) => length === first.length));
    return { delimiter, hasRowNames, width: isEven ? first.length : 0 };
  };
  if (lines.slice(0, 2).some((line) => line.includes('\t'))) {
    const isQuoted = QUOTED_CELL.test(lines[0]) || lines.some((line) => QUOTED_NUMBER.test(line));
    const mayBeShort = lines[0].split('\t').length !== (lines.at(1) ?? lines[0]).split('\t').length;
    const hasRowNames = mayBeShort && shapeWith('\t').hasRowNames;
    return isQuoted || hasRowNames ? { delimiter: '\t', hasRowNames } : undefined;
  }
  if (lines.every((line) => /^-?\d+,\d+(e-?\d+)?$/i.test(line))) return undefined;
  const [{ delimiter, hasRowNames, width }] = [';', ',', ' '].map(shapeWith).sort((a, b) => b.width - a.width);
  if (width > 0) return { delimiter, hasRowNames };
  return lines.some((line) => QUOTED_NUMBER.test(line)) ? { delimiter: '\t', hasRowNames: false } : undefined;
}
