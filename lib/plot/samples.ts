// What a sample sheet adds to a figure: an order, groups, and columns to colour by.
import { ID_COLUMNS, matchSamples, readSampleSheet, type SampleSheet } from '../formats/side-files/sample-sheet.js';
import { parseDecimal } from '../formats/text/numbers.js';
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import type { Look } from './look.js';
import { colorBy } from './parts.js';
import { PALETTE } from './theme.js';

export const UNKNOWN = 'NA';

export interface SampleOptions {
  readonly sampleSheet?: string | undefined;
  readonly orderByGroup?: string | undefined;
  readonly colorBy?: string | undefined;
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
  /** The trait that gives the groups and their colours, if one does. */
  readonly group?: Trait | undefined;
  /** The trait that the user chose to colour by, which may be a measurement. */
  readonly colorBy?: Trait | undefined;
  /** Whether the user chose the order. If not, samples may be clustered. */
  readonly isOrdered: boolean;
}

/** Whether a column sorts the samples into a few groups, as an age or a file's name does not. */
const isGrouping = ({ stated, values }: Trait): boolean =>
  stated.length > 1 &&
  stated.length <= Math.min(PALETTE.length, values.length - 1) &&
  stated.length <= 1 + values.length / 2;

export async function describeSamples(
  names: readonly string[],
  { sampleSheet, orderByGroup, colorBy: colorColumn, caseSensitive = false }: SampleOptions,
  report: Reporter,
): Promise<Samples> {
  const order = [...names.keys()];
  if (sampleSheet === undefined) return { names, order, traits: [], isOrdered: false };
  const listed = await readSampleSheet(sampleSheet, report);
  const { sheet } = listed;
  const { matched, unlisted } = matchSamples(listed, names, report);
  if (unlisted.length > 0) report.warn(`${sheet.file} does not list ${listSome(unlisted)}`);

  const all = sheet.columns.map((_, column) => traitOf(listed, column, matched, names, caseSensitive));
  const [ordering, chosen] = [orderByGroup, colorColumn].map((name) =>
    name === undefined ? undefined : all[sheet.indexOf(name)],
  );
  const idColumn = sheet.find(...ID_COLUMNS);
  const traits = all.filter(({ name }, column) => name !== '' && column !== idColumn);
  if (ordering) {
    const ranks = names.map((name, index) => [ordering.levels.indexOf(ordering.values[index]), matched.indexOf(name)]);
    order.sort((a, b) => ranks[a][0] - ranks[b][0] || ranks[a][1] - ranks[b][1]);
  }
  const group = (chosen && !measurements(chosen) ? chosen : ordering) ?? traits.find(isGrouping);
  return { names, order, traits, group, colorBy: chosen, isOrdered: ordering !== undefined };
}

// Fewer different numbers than this are more likely labels, such as batches, than measurements.
const FEWEST_MEASUREMENTS = 6;

/** A trait's values as numbers, if it is a measurement. */
export function measurements({ values, levels, hasDecimalCommas }: Trait): number[] | undefined {
  const read = (text: string): number => parseDecimal(hasDecimalCommas ? text.replace(',', '.') : text);
  const known = levels.filter((level) => level !== UNKNOWN);
  const isMeasured = known.length >= FEWEST_MEASUREMENTS && !known.some((level) => Number.isNaN(read(level)));
  return isMeasured ? values.map(read) : undefined;
}

/** Colours the field `group`. */
export function groupColor({ name, levels }: Trait, look: Look) {
  return colorBy('group', levels, name, look.colorsOf(levels));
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
