// An .xlsx of one sheet.
import type { Cell } from 'write-excel-file/node';
import { InputError } from '../io/errors.js';
import { openBinarySink } from '../io/output.js';
import { drainInto } from '../io/sink.js';

export const MOST_WORKBOOK_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;
const WIDEST_COLUMN = 40;

/** Bold and centred. The cells that a span covers must be null. */
export interface Heading {
  readonly heading: string;
  readonly columnSpan?: number;
  readonly rowSpan?: number;
}

/** Text stays text, even if it looks like a number, a date or a formula. A number that is not finite is left empty. */
export type WorkbookCell = string | number | Heading | null;
type Rows = readonly (readonly WorkbookCell[])[];

export const isWorkbookName = (path: string): boolean => /\.xlsx$/i.test(path);

const isHeading = (cell: WorkbookCell): cell is Heading => typeof cell === 'object' && cell !== null;

/** The rows of headings at the top stay in view. */
export async function writeWorkbook(sheet: string, rows: Rows, path: string): Promise<void> {
  if (rows.length > MOST_WORKBOOK_ROWS || rows.some(({ length }) => length > MOST_COLUMNS)) {
    const limit = `${MOST_WORKBOOK_ROWS} rows and ${MOST_COLUMNS} columns`;
    throw new InputError(`the table is larger than a workbook's ${limit}; filter it, or write text`);
  }
  const { default: write } = await import('write-excel-file/node');
  const stickyRowsCount = Math.max(
    0,
    rows.findIndex((row) => !row.some(isHeading)),
  );
  const data = rows.map((row) => row.map(cellOf));
  const bytes = await write(data, { sheet, stickyRowsCount, columns: columnWidths(rows) }).toBuffer();
  await drainInto(openBinarySink(path), [withoutTimes(bytes)]);
}

function cellOf(cell: WorkbookCell): Cell {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : null;
  if (!isHeading(cell)) return cell;
  const { heading, ...spans } = cell;
  return { value: heading, fontWeight: 'bold', align: 'center', ...spans };
}

function columnWidths(rows: Rows): { width: number }[] {
  const widths: number[] = [];
  for (const row of rows.slice(0, 1000)) {
    row.forEach((cell, column) => {
      const text = isHeading(cell) ? (cell.columnSpan ? '' : cell.heading) : String(cell ?? '');
      widths[column] = Math.max(widths.at(column) ?? 8, Math.min(text.length, WIDEST_COLUMN));
    });
  }
  return widths.map((width) => ({ width: width + 3 }));
}

/** Dates every entry of a zip 1 January 1980, so that equal tables give equal bytes. The offsets are APPNOTE's. */
function withoutTimes(zip: Buffer): Buffer {
  const EARLIEST = 0x00210000;
  const directoryEnd = zip.length - 22;
  for (let entry = zip.readUInt32LE(directoryEnd + 16); entry < directoryEnd;) {
    zip.writeUInt32LE(EARLIEST, entry + 12);
    zip.writeUInt32LE(EARLIEST, zip.readUInt32LE(entry + 42) + 10);
    entry += 46 + zip.readUInt16LE(entry + 28) + zip.readUInt16LE(entry + 30) + zip.readUInt16LE(entry + 32);
  }
  return zip;
}
