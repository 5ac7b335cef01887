// Writes cells as CSV that is safe to open in a spreadsheet.
import type * as CsvStringify from 'csv-stringify/sync';
import { requirePackage } from '../../io/packages.js';
import { parseDecimal } from '../text/numbers.js';

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. A lone sign is a strand. */
function guarded(cell: string): string {
  return /^\s*([=@]|[+-].)/.test(cell) && Number.isNaN(parseDecimal(cell)) && !/^-inf$/i.test(cell) ? `'${cell}` : cell;
}

export function csvText(rows: readonly (readonly string[])[]): string {
  const { stringify } = requirePackage('csv-stringify/sync') as typeof CsvStringify;
  return stringify(rows.map((row) => row.map(guarded)));
}
