// Splits the text of a small table into cells.
import type * as CsvParse from 'csv-parse/sync';
import { errorCode, errorMessage, InputError, type Place } from '../../io/errors.js';
import { requirePackage } from '../../io/packages.js';

export const DELIMITERS = ['\t', ',', ';'] as const;

export interface CellRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** A column's name, less the differences that people do not mean: `Sample ID` is `sample_id`. */
export const looseName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^#/, '')
    .trim()
    .replace(/[\s-]+/g, '_');

/** The rows of delimited text that are not blank, unquoted and trimmed. */
export function parseCells(text: string, delimiter: string, file: string, firstLine = 1): CellRow[] {
  const { parse } = requirePackage('csv-parse/sync') as typeof CsvParse;
  const rows: CellRow[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record(record: string[], { lines }) {
        // Trimming again takes the spaces inside quotes, and no-break spaces.
        const cells = record.map((cell) => cell.trim());
        if (cells.some((cell) => cell !== '')) rows.push({ cells, line: firstLine - 1 + lines });
        return null;
      },
    });
  } catch (error) {
    const problem = errorCode(error) === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is not closed' : errorMessage(error);
    const line = (rows.at(-1)?.line ?? firstLine - 1) + 1;
    throw new InputError(`cannot be read as a table from here on (${problem}); check its quotes`, { file, line });
  }
  return rows;
}

/** The trimmed cells of one tab-separated line, which a spreadsheet may have quoted. */
export function tabCells(line: string, place: Place): readonly string[] {
  const isQuoted = /(^|\t)\s*"/.test(line) && !line.startsWith('##');
  return isQuoted
    ? (parseCells(line, '\t', place.file, place.line).at(0)?.cells ?? [''])
    : line.split('\t').map((cell) => cell.trim());
}
