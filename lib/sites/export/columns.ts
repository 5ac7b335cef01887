// The columns that an export can show, by modality's names.
import type { Reporter } from '../../io/reporter.js';
import { parseCode } from '../../table/codes.js';

/** Any modification of C. Where a site has no row of it, the rows of C's modifications are added. */
export const ANY_C = 'C';

/** The calls of some codes; a field of the site's rows; or the calls of the same base's other codes. */
export type Column =
  { readonly codes: readonly string[] } | { readonly field: string; readonly isOptional?: boolean } | 'other codes';

/** One of modality's column names, or a modification code. */
export function parseColumn(text: string): Column {
  const name = text.replace(/^num_/, '');
  if (name === 'total_c' || name === 'valid') return { field: 'valid' };
  return ['c', 'other', 'total'].includes(name) ? { field: name } : { codes: [parseCode(text)] };
}

export interface ColumnChoice {
  readonly samples: readonly string[];
  /** The modified calls, their denominator, then any others. */
  readonly columns: readonly Column[];
  /** Give a row for each row of the table, whose own calls come first, in place of one for each site. */
  readonly eachCode?: boolean;
  readonly report: Reporter;
}

export function codesOf(column: Column): readonly string[] | undefined {
  return typeof column === 'object' && 'codes' in column ? column.codes : undefined;
}
