import type * as CsvParse from 'csv-parse/sync';
import { errorMessage, InputError } from '../../io/errors.js';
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
    throw new InputError(`cannot be read as a table (${errorMessage(error)}); check its quotes`, { file });
  }
  return rows;
}

/** The trimmed cells of one tab-separated line, which a spreadsheet may have quoted. */
export function tabCells(line: string, file: string): readonly string[] {
  const isQuoted = /(^|\t)\s*"/.test(line) && !line.startsWith('##');
  return isQuoted ? (parseCells(line, '\t', file).at(0)?.cells ?? ['']) : line.split('\t').map((cell) => cell.trim());
}
