// Finds the sums of a statistic among the columns of a diversity table.
import { populationsOf } from '../../formats/popgen/meta.js';
import type { Cell, FromTotals } from '../../formats/popgen/ratio-table.js';
import { InputError, quote } from '../../io/errors.js';
import { countColumns, fieldOffsets, type Header } from '../../table/header.js';
import { FIELDS, PAIR_SEPARATOR, PAIR_STATISTICS, type Statistic } from '../diversity/columns.js';

/** One line of a report for each window. */
export interface Line {
  readonly cells: readonly Cell[];
  /** The populations or pairs whose variant sites the line rests on. */
  readonly restsOn: readonly string[];
}

export interface Report {
  /** The titles of the cells. */
  readonly columns: readonly string[];
  readonly lines: readonly Line[];
}

/** For each population, pair or sample that has these fields, a way to get the sum of each. */
export function termsIn(header: Header, fields: readonly string[]): Map<string, FromTotals[]> {
  const owners = countColumns(header).flatMap(({ sample, field }) => (field === fields[0] ? [sample] : []));
  const offsets = fields.map((field) => fieldOffsets(header, field, owners));
  return new Map(owners.map((owner, at) => [owner, offsets.map((ofField) => sumAt(ofField[at]))]));
}

export function sumAt(offset: number): FromTotals {
  return (totals) => totals[offset];
}

export function ratioOf([top, bottom]: readonly FromTotals[]): FromTotals {
  return (totals) => top(totals) / bottom(totals);
}

export function absentColumns(field: string, statistic: Statistic): InputError {
  const pairs = PAIR_STATISTICS.includes(statistic) ? 'two populations or more, and ' : '';
  return new InputError(
    `the table has no ${field} columns; it must come from vcf-diversity, with ${pairs}${statistic} among its --stats, and be summed as it is`,
  );
}

export function requiredTerms(header: Header, statistic: Exclude<Statistic, 'sfs'>): Map<string, FromTotals[]> {
  const terms = termsIn(header, FIELDS[statistic]);
  if (terms.size === 0) throw absentColumns(FIELDS[statistic][0], statistic);
  return terms;
}

/** Splits the name of a pair into its two populations, whose own names may hold the separator. */
export function pairSplitter(header: Header): (pair: string) => string[] {
  const names = new Set(populationsOf(header)?.map(({ name }) => name));
  return (pair) => {
    const parts = pair.split(PAIR_SEPARATOR);
    const splits = parts
      .slice(1)
      .map((_, at) => [parts.slice(0, at + 1), parts.slice(at + 1)].map((side) => side.join(PAIR_SEPARATOR)));
    const fitting = splits.length === 1 ? splits : splits.filter((split) => split.every((name) => names.has(name)));
    if (fitting.length !== 1) throw new InputError(`cannot tell the two populations in ${quote(pair)}; rename them`);
    return fitting[0];
  };
}
