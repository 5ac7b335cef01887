// What a sample sheet adds to a figure: an order, groups, and columns to colour by.
import { ID_COLUMNS, matchSamples, readSampleSheet, type SampleSheet } from '../formats/side-files/sample-sheet.js';
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

export const UNKNOWN = 'NA';

export interface SampleOptions {
  readonly sampleSheet?: string | undefined;
  readonly orderByGroup?: string | undefined;
  readonly caseSensitive?: boolean;
}

/** A column of the sheet. */
export interface Trait {
  readonly name: string;
  /** The value of each sample, in the table's order. */
  readonly values: readonly string[];
  /** The labels that the sheet gives, in its order. */
  readonly stated: readonly string[];
  /** The stated labels, and `UNKNOWN` if some sample has none. */
  readonly levels: readonly string[];
  readonly hasDecimalCommas: boolean;
}

export interface Samples {
  /** The samples' names, in the table's order. */
  readonly names: readonly string[];
  /** Indexes into `names`, in the order to draw them. */
  readonly order: readonly number[];
  readonly traits: readonly Trait[];
  /** The trait that gives the order, if one does. */
  readonly group?: Trait;
  /** The trait of this name, which must exist. */
  trait(name: string): Trait | undefined;
}

export async function describeSamples(
  names: readonly string[],
  { sampleSheet, orderByGroup, caseSensitive = false }: SampleOptions,
  report: Reporter,
): Promise<Samples> {
  const order = [...names.keys()];
  if (sampleSheet === undefined) return { names, order, traits: [], trait: () => undefined };
  const listed = await readSampleSheet(sampleSheet, report);
  const { sheet } = listed;
  const { matched, unlisted } = matchSamples(listed, names, report);
  if (unlisted.length > 0) report.warn(`${sheet.file} does not list ${listSome(unlisted)}`);

  const all = sheet.columns.map((_, column) => traitOf(listed, column, matched, names, caseSensitive));
  const trait = (name: string): Trait => all[sheet.indexOf(name)];
  const idColumn = sheet.find(...ID_COLUMNS);
  const traits = all.filter(({ name }, column) => name !== '' && column !== idColumn);
  if (orderByGroup === undefined) return { names, order, traits, trait };

  const group = trait(orderByGroup);
  const ranks = names.map((name, index) => [group.levels.indexOf(group.values[index]), matched.indexOf(name)]);
  order.sort((a, b) => ranks[a][0] - ranks[b][0] || ranks[a][1] - ranks[b][1]);
  return { names, order, traits, group, trait };
}

function traitOf(
  { sheet, ids }: SampleSheet,
  column: number,
  matched: readonly string[],
  names: readonly string[],
  caseSensitive: boolean,
): Trait {
  const typed = sheet.rows.map(({ cells }) => cells.at(column) ?? '');
  // Labels that differ only in case take the spelling of the first.
  const firstSpellings = new Map(typed.toReversed().map((cell) => [cell.toUpperCase(), cell]));
  const isId = typed.every((cell, row) => cell === ids[row]);
  const cells = caseSensitive || isId ? typed : typed.map((cell) => firstSpellings.get(cell.toUpperCase()) ?? cell);
  const bySample = new Map(matched.flatMap((name, row) => (cells[row] === '' ? [] : [[name, cells[row]] as const])));
  const values = names.map((name) => bySample.get(name) ?? UNKNOWN);
  const stated = [...new Set(bySample.values())];
  const levels = [...new Set([...stated, ...values])];
  return { name: sheet.columns[column], values, stated, levels, hasDecimalCommas: sheet.hasDecimalCommas };
}
