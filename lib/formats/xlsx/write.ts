// An .xlsx of one sheet, written a row at a time: a full sheet is too large to build in memory.
import { InputError, quote } from '../../io/errors.js';
import { openBinarySink } from '../../io/write/output.js';
import { batchRows } from '../../table/builder.js';
import { ZipWriter } from '../zip/writer.js';
import { MAIN_NAMESPACE, MOST_WORKBOOK_ROWS, SHEET_PATH, workbookParts } from './parts.js';

const MOST_COLUMNS = 2 ** 14;
const MOST_CHARACTERS = 2 ** 15 - 1;
const WIDEST_COLUMN = 40;
const MOST_ROWS_AT_ONCE = 1000;

/** Bold and centred. The cells that a span covers must be null. */
export interface Heading {
  readonly heading: string;
  readonly columnSpan?: number;
  readonly rowSpan?: number;
}

/** Text stays text, even if it looks like a number, a date or a formula. A number that is not finite is left empty. */
export type WorkbookCell = string | number | Heading | null;
type Row = readonly WorkbookCell[];
type Rows = Iterable<Row> | AsyncIterable<Row>;

export const isWorkbookName = (path: string): boolean => /\.xlsx$/i.test(path);

const isHeading = (cell: WorkbookCell): cell is Heading => typeof cell === 'object' && cell !== null;

export function checkWorkbookSize(rows: number, columns: number): void {
  if (rows <= MOST_WORKBOOK_ROWS && columns <= MOST_COLUMNS) return;
  const limit = `${MOST_WORKBOOK_ROWS} rows and ${MOST_COLUMNS} columns`;
  throw new InputError(`the table is larger than a workbook's ${limit}; filter it, or write text`);
}

/** The rows of headings at the top stay in view. */
export async function writeWorkbook(sheet: string, rows: Rows, path: string): Promise<void> {
  const sink = openBinarySink(path);
  try {
    const zip = new ZipWriter(sink);
    for (const [name, xml] of workbookParts(escaped(sheet))) await zip.addDeflated(name, [Buffer.from(xml)]);
    await zip.addDeflated(SHEET_PATH, sheetXml(rows));
    await zip.finish();
    await sink.close();
  } catch (error) {
    await sink.abort();
    throw error;
  }
}

async function* sheetXml(rows: Rows): AsyncGenerator<Buffer> {
  const merges: string[] = [];
  let waiting: Row[] = [];
  let done = 0;
  const flush = (): Buffer => {
    const head = done === 0 ? sheetHead(waiting) : '';
    const xml = waiting.map((row) => rowXml(row, ++done, merges)).join('');
    waiting = [];
    return Buffer.from(head + xml);
  };
  for await (const row of rows) {
    checkWorkbookSize(done + waiting.push(row), row.length);
    if (waiting.length >= Math.min(MOST_ROWS_AT_ONCE, batchRows(row.length))) yield flush();
  }
  yield flush();
  yield Buffer.from(
    `</sheetData>${merges.length > 0 ? `<mergeCells>${merges.join('')}</mergeCells>` : ''}</worksheet>`,
  );
}

/** The start of the sheet, with column widths judged from the first rows. */
function sheetHead(rows: readonly Row[]): string {
  const sticky = rows.findIndex((row) => !row.some(isHeading));
  const pane = `<pane ySplit="${sticky}" topLeftCell="A${sticky + 1}" activePane="bottomLeft" state="frozen"/>`;
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      const text = isHeading(cell) ? (cell.columnSpan ? '' : cell.heading) : String(cell ?? '');
      widths[column] = Math.max(widths.at(column) ?? 8, Math.min(text.length, WIDEST_COLUMN));
    });
  }
  const columns = widths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width + 3}" customWidth="1"/>`,
  );
  return [
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="${MAIN_NAMESPACE}">`,
    `<sheetViews><sheetView workbookViewId="0">${sticky > 0 ? pane : ''}</sheetView></sheetViews>`,
    columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '',
    '<sheetData>',
  ].join('');
}

function rowXml(row: Row, number: number, merges: string[]): string {
  const cells = row.map((cell, column) => {
    const place = `${lettersOf(column)}${number}`;
    if (typeof cell === 'number') return Number.isFinite(cell) ? `<c r="${place}"><v>${cell}</v></c>` : '';
    if (!isHeading(cell)) return cell ? textXml(place, cell, '') : '';
    const { heading, columnSpan = 1, rowSpan = 1 } = cell;
    if (columnSpan * rowSpan > 1)
      merges.push(`<mergeCell ref="${place}:${lettersOf(column + columnSpan - 1)}${number + rowSpan - 1}"/>`);
    return textXml(place, heading, ' s="1"');
  });
  return `<row r="${number}">${cells.join('')}</row>`;
}

function lettersOf(column: number): string {
  return (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

function textXml(place: string, text: string, style: string): string {
  if (text.length > MOST_CHARACTERS) {
    throw new InputError(
      `${quote(text)} is longer than a cell's ${MOST_CHARACTERS} characters; shorten it, or write text`,
    );
  }
  return `<c r="${place}"${style} t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

/** XML cannot hold most control characters, so a workbook writes them as `_x0001_`, and must guard text that looks so. */
function escaped(text: string): string {
  return text
    .replace(
      /[^\t\n -\ufffd]|_(?=x[0-9a-f]{4}_)/gi,
      (letter) => `_x${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    )
    .replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
