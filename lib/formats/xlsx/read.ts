import { bytesOf, collect } from '../../io/chunks.js';
import { errorMessage, InputError, quote } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import type { CellRow } from '../side-files/cells.js';
import { MAX_SIDE_FILE, tooLarge } from '../side-files/side-text.js';
import { ZipReader } from '../zip/reader.js';
import { MOST_WORKBOOK_ROWS } from './parts.js';

const ZIP_MAGIC = '504b0304';
const XLS_MAGIC = 'd0cf11e0';
const MOST_CELLS = 1 << 24;

export interface Worksheet {
  readonly name: string;
  /** The rows that are not blank. */
  readonly rows: readonly CellRow[];
}

export function isWorkbook({ head }: Input): boolean {
  return [ZIP_MAGIC, XLS_MAGIC].includes(head.toString('hex', 0, 4));
}

/** The sheets of an .xlsx, with every cell as text. */
export async function readWorksheets({ head, chunks, name: file }: Input): Promise<Worksheet[]> {
  const advice = 'save it as .xlsx or CSV';
  if (head.toString('hex', 0, 4) === XLS_MAGIC)
    throw new InputError(`is an old .xls workbook, or one with a password; ${advice}`, { file });
  const bytes = await collect(chunks);
  await checkEntries(bytes, file);
  const { default: readWorkbook } = await import('read-excel-file/node');
  const sheets = await readWorkbook(bytes).catch((error: unknown) => {
    throw new InputError(`cannot be read as a workbook (${errorMessage(error)}); ${advice}`, { file });
  });
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    rows: data
      .map((cells, index) => ({ cells: cells.map(textOf), line: index + 1 }))
      .filter(({ cells }) => cells.some((cell) => cell !== '')),
  }));
}

/** The rows of the first of the sheets that could be meant. */
export function firstOf(sheets: readonly Worksheet[], file: string, report: Reporter): readonly CellRow[] {
  if (sheets.length > 1) report.warn(`${file}: has several such sheets; only the first, ${sheets[0].name}, is read`);
  return sheets.at(0)?.rows ?? [];
}

/** read-excel-file checks no CRC, so a damaged workbook could give other cells in silence. */
async function checkEntries(bytes: Buffer, file: string): Promise<void> {
  const read = (offset: number, length: number): Promise<Uint8Array> =>
    Promise.resolve(bytes.subarray(offset, offset + length));
  const zip = await ZipReader.open({ size: bytes.length, read, close: () => undefined }, file);
  for (const entry of zip.entries.values()) {
    if (entry.size > MAX_SIDE_FILE) throw tooLarge(file);
    const xml = bytesOf(await zip.read(entry)).toString('latin1');
    if (xml.includes('sheetData')) checkExtent(xml, file);
  }
}

/** The library also makes every cell from A1 to the farthest that is not empty, however few those are. */
function checkExtent(xml: string, file: string): void {
  let [rows, columns] = [1, 1];
  for (const [, letters, digits, isEmpty] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)([^"'<>]*)[^<>]*?(\/)?>/g)) {
    const column = Array.from(letters).reduce((number, letter) => 26 * number + parseInt(letter, 36) - 9, 0);
    // An empty row is made as well, but has no cells.
    const isCell = column > 0 && !isEmpty;
    if (isCell) [rows, columns] = [Math.max(rows, Number(digits)), Math.max(columns, column)];
    if (!(rows * columns <= MOST_CELLS && Number(digits) <= MOST_WORKBOOK_ROWS)) {
      const problem = `its cells reach as far as ${quote(letters + digits)}`;
      throw new InputError(`${problem}; clear any stray ones, or save the sheet as CSV`, { file });
    }
  }
}

/** A cell's text as the spreadsheet would write it to a CSV, except that dates are in ISO's form. */
function textOf(cell: unknown): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().replace('T00:00:00.000Z', '');
  // A spreadsheet shows 15 digits, and stores 0.1 + 0.2 with 17.
  if (typeof cell === 'number') return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  return typeof cell === 'string' ? cell.trim().normalize() : '';
}
