// Which column holds what, in the DMR tables of dmr-test, modkit and modalysis. Their signs are settled here alone.
import { InputError, listSome, type Place, rangeInWords } from '../../io/errors.js';
import type { Loss } from '../../io/reporter.js';
import type { Delimited } from '../any-table/delimited.js';
import { looseName } from '../side-files/cells.js';
import type { LineReader } from '../text/line-reader.js';
import { parseDecimal } from '../text/numbers.js';
import {
  GROUP_COLUMNS,
  JOINT_SIDES,
  P_VALUE_COLUMN,
  Q_VALUE_COLUMN,
  RESULT_COLUMNS,
  SEED_COLUMNS,
} from './dmr-test.js';
import { dmrColumns, recogniseDmrLayout } from './modkit.js';

/** The columns that `bed-annotate --genes` adds. */
export const GENE_REGIONS = ['promoter', 'body', 'enhancer'] as const;
export type GeneRegion = (typeof GENE_REGIONS)[number];

export const EFFECT_SIGNS = ['NEGATIVE', 'NON_NEGATIVE'] as const;
export type EffectSign = (typeof EFFECT_SIGNS)[number];

export const MODALYSIS_DMR_COLUMNS = [
  'CHROMOSOME', 'START', 'END', 'SCORE', 'MAP_BASED_P_VALUE', 'EFFECT_SIZE', 'PCT_A_SAMPLES', 'PCT_B_SAMPLES',
]; // prettier-ignore

const MODALITY_COLUMNS = ['Chromosome', 'Start', 'End', 'num_contexts', ...RESULT_COLUMNS, Q_VALUE_COLUMN];

export type Measure = 'score' | 'pValue' | 'qValue' | 'coverage' | 'readsA' | 'readsB' | 'pctA' | 'pctB';

export interface DmrColumns {
  readonly source: 'dmr-test' | 'modkit' | 'modalysis';
  /** The names in the header, or for a table that has none, those of its layout. */
  readonly names: readonly string[];
  readonly measures: Readonly<Record<Measure, number | undefined>>;
  /** In dmr-test's table, the fields of the code and the two groups. Rows that differ there are not one comparison. */
  readonly comparison: readonly number[];
  /** The fields of `GENE_REGIONS`, if the table is annotated. */
  readonly geneFields: readonly number[] | undefined;
  /** Group A minus group B, as in modkit and modalysis, so it is negative when B is higher. dmr-test's group 1 is A. */
  readonly effect: <Row>(numberIn: (row: Row, field: number) => number, row: Row) => number;
}

export const UNTESTED: Loss = {
  of: 'rows',
  what: 'rows with no difference or no p-value',
  remedy: 'a row needs reads in both groups, which wider windows make more likely',
};

export function signOf(effect: number): EffectSign {
  return effect < 0 ? 'NEGATIVE' : 'NON_NEGATIVE';
}

/** What a sign means, in words that need no formula. */
export function describeSign(sign: EffectSign, groupB = 'group B'): string {
  return `${sign === 'NEGATIVE' ? 'higher' : 'lower'} in ${groupB}`;
}

export function isMissing(cell: string): boolean {
  return /^(NA|NaN|\.|)$/i.test(cell);
}

/**
 * The number in a field, which must be from `least` to `most`; an error calls it `what`. It is NaN for a missing value,
 * and for the field -1, which is a column that the table lacks.
 */
export function numberIn(
  row: LineReader,
  field: number,
  least = -Infinity,
  most = Infinity,
  what = 'a number',
): number {
  if (field < 0) return NaN;
  const value = row.toNumber(field);
  if (Number.isNaN(value) ? isMissing(row.text(field)) : value >= least && value <= most) return value;
  return row.failField(field, `${what}${rangeInWords(least, most)}, or NA`);
}

export function columnsOf({ columns, firstRow, file }: Delimited): DmrColumns {
  return firstRow && columns.length === 0 ? columnsFromRow(firstRow, { file }) : columnsFromHeader(columns, { file });
}

/** The fields of the code and the two groups, if the header has those. */
export function comparisonFields(names: readonly string[]): number[] {
  const groups = GROUP_COLUMNS.map((column) => names.map(looseName).indexOf(column));
  return groups.includes(-1) ? [] : [3, ...groups];
}

/** Whether `group_1` and `group_2` name groups of the sheet, and not the ends of a trait or of a joint test. */
export function namesGroups([first, second]: readonly string[]): boolean {
  const traitOf = (side: string): string | undefined => /^(.+)=-?\d[\d.e+-]*$/.exec(side)?.[1];
  const isTrait = traitOf(first) !== undefined && traitOf(first) === traitOf(second);
  return !isTrait && !(first === JOINT_SIDES[0] && second === JOINT_SIDES[1]);
}

/** Whether a table is dmr-find's, whose rows were chosen for their p-values. */
export function areFoundRegions(names: readonly string[]): boolean {
  return SEED_COLUMNS.every((column) => names.map(looseName).includes(column));
}

export function columnsFromHeader(names: readonly string[], place: Place): DmrColumns {
  const loose = names.map(looseName);
  const all = (pattern: RegExp): number[] => [...loose.keys()].filter((field) => pattern.test(loose[field]));
  const find = (...wanted: string[]): number | undefined => all(new RegExp(`^(${wanted.join('|')})$`)).at(0);
  const difference = find('mod_difference');
  const effectSize = find('effect_size');
  // `dmr multi` puts the samples' names in place of a and b.
  const fractions = all(/_pct_modified$/);
  if (difference === undefined && effectSize === undefined && fractions.length !== 2) {
    const problem = `is not a DMR table: it has neither mod_difference nor effect_size, but ${listSome(names)}`;
    throw new InputError(`${problem}; give the tab-separated output of dmr-test, dmr-score or modkit dmr`, place);
  }

  const source = difference !== undefined ? 'dmr-test' : fractions.length === 2 ? 'modkit' : 'modalysis';
  const totals = source === 'modkit' ? all(/_total$/) : [];
  const geneFields = GENE_REGIONS.map((region) => loose.lastIndexOf(region));
  return {
    source,
    names,
    measures: {
      // In dmr-test's table, that name is a column carried along from a regions file.
      score: source === 'dmr-test' ? undefined : find('score'),
      pValue: find(P_VALUE_COLUMN, 'map_pvalue', 'map_based_p_value'),
      qValue: find(Q_VALUE_COLUMN),
      coverage: find('mean_coverage', 'mean_coverage_across_samples'),
      readsA: totals.at(0),
      readsB: totals.at(1),
      pctA: find('pct_a_samples'),
      pctB: find('pct_b_samples'),
    },
    comparison: source === 'dmr-test' ? comparisonFields(names) : [],
    geneFields: geneFields.includes(-1) ? undefined : geneFields,
    effect(numberIn, row) {
      if (difference !== undefined) return 0 - numberIn(row, difference);
      if (effectSize !== undefined) return numberIn(row, effectSize);
      return numberIn(row, fractions[0]) - numberIn(row, fractions[1]);
    },
  };
}

/** Recognises a table that has no header by a row: modkit's, modality's or modalysis's, perhaps annotated. */
export function columnsFromRow(cells: readonly string[], place: Place): DmrColumns {
  if (isModality(cells)) {
    const names = cells.map((_, field) => MODALITY_COLUMNS.at(field) ?? `column_${field + 1}`);
    return columnsFromHeader(names, place);
  }
  // Three more columns are also what replicates or a later modkit add, but those hold numbers where these hold ids.
  const tail = cells.slice(-GENE_REGIONS.length);
  const isAnnotated = tail.some((cell) => !/^(-?\d[\d.,e-]*|-|NaN|-?inf)$/.test(cell));
  const bare = isAnnotated ? layoutNames(cells.slice(0, -tail.length)) : undefined;
  const names = bare ? [...bare, ...GENE_REGIONS] : layoutNames(cells);
  if (names) return columnsFromHeader(names, place);
  throw new InputError(
    `has no header of chrom, start, end…, and its ${cells.length} tab-separated columns are not a layout of modkit dmr; keep the header line and the order of the columns`,
    place,
  );
}

/** modality's table is told from the others by its width, a count in column 4 and a fraction in column 6. */
function isModality(cells: readonly string[]): boolean {
  return cells.length >= MODALITY_COLUMNS.length && /^\d+$/.test(cells[3]) && parseDecimal(cells[5]) <= 1;
}

function layoutNames(cells: readonly string[]): readonly string[] | undefined {
  const layout = recogniseDmrLayout(cells);
  if (layout) return fits(cells, dmrColumns(layout)) ? dmrColumns(layout) : undefined;
  const isNumeric = cells.slice(1).every((cell) => cell === 'NA' || !Number.isNaN(parseDecimal(cell)));
  return cells.length === MODALYSIS_DMR_COLUMNS.length && isNumeric ? MODALYSIS_DMR_COLUMNS : undefined;
}

/** One more column, as bh-adjust adds, gives some layouts the width of another. Their last values give that away. */
function fits(cells: readonly string[], names: readonly string[]): boolean {
  const last = cells.slice(-3).map((cell) => (/^(NaN|-?inf)$/.test(cell) ? 0 : parseDecimal(cell)));
  if (names.includes('map_pvalue') && Number(cells[2]) - Number(cells[1]) > 2) return false;
  if (names.at(-1) === 'cohen_h_high') return !Number.isNaN(last[0]) && last[1] <= last[2];
  return names.at(-1) !== 'pct_b_samples' || last[2] > 1 || last.slice(1).every(Number.isInteger);
}
