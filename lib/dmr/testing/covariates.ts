// Turns columns of the sample sheet into columns of the model, and catches those that may not mean what was intended.
import { warnOfTwins } from '../../formats/side-files/labels.js';
import type { Sheet } from '../../formats/side-files/sheet.js';
import { parseDecimal } from '../../formats/text/numbers.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Covariate, factorOf } from './contrast.js';

const MISSING = /^(NA|N\/A|#N\/A|NaN|null|\.|-|\?)$/i;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;
const STARTS_AS_NUMBER = /^[-+−–<>≤≥~$€£]?\s*[.,]?\p{Nd}/u;

interface CovariateUse {
  readonly isCategorical: boolean;
  /** The group of each row of the sheet. */
  readonly groups: readonly string[];
}

export function covariateOf(
  sheet: Sheet,
  name: string,
  { isCategorical, groups }: CovariateUse,
  report: Reporter,
): Covariate {
  const cells = sheet.values(name);
  const numbers = isCategorical ? undefined : asNumbers(sheet, name, cells, report);
  if (numbers) {
    report.info(`the covariate ${quote(name)} is numeric`);
    if (lookLikeIds(numbers, groups)) {
      const remedy = `if they number patients, pairs or batches, give --categorical ${name}`;
      report.warn(`the covariate ${quote(name)} is fitted as a slope, since its values are numbers; ${remedy}`);
    }
    const mean = numbers.reduce((sum, value) => sum + value) / numbers.length;
    return { numbers: numbers.map((value) => value - mean) };
  }
  const levels = levelsOf(cells, name, report);
  report.info(`the covariate ${quote(name)} is categorical: ${listSome(levels)}`);
  return factorOf(cells, levels);
}

export function traitValues(sheet: Sheet, name: string): number[] {
  const cells = sheet.values(name);
  const numbers = readNumbers(sheet, cells);
  const bad = numbers.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return numbers;
  const areLabels = !numbers.some(Number.isFinite) && !DECIMAL_COMMA.test(cells[bad]);
  const problem = `the trait ${quote(name)} needs a number for every sample, and has ${quote(cells[bad])}`;
  throw new InputError(
    `${problem}; ${areLabels ? 'give a column of groups to -c' : fixFor(cells[bad])}`,
    sheet.placeOf(bad),
  );
}

/**
 * Numbers look like ids if they are whole and most occur in several groups, or if they count up from 0 or 1 and recur.
 * Two values never do, since a slope is then the same model.
 */
function lookLikeIds(numbers: readonly number[], groups: readonly string[]): boolean {
  const groupsOf = new Map(numbers.map((value) => [value, new Set<string>()]));
  numbers.forEach((value, row) => groupsOf.get(value)?.add(groups[row]));
  const values = [...groupsOf.keys()].sort((a, b) => a - b);
  if (values.length < 3 || !values.every(Number.isInteger)) return false;
  const shared = [...groupsOf.values()].filter(({ size }) => size > 1).length;
  const countUp = [0, 1].includes(values[0]) && values.every((value, index) => value === values[0] + index);
  return shared >= 0.75 * values.length || (countUp && values.length < numbers.length);
}

/**
 * Objects to a condition column that holds a measurement, such as age, which would make a group of each value. Numbered
 * groups, doses and time points have replicates, so they get only a warning.
 */
export function checkGroupsAreNoMeasure(sheet: Sheet, name: string, report: Reporter): void {
  const sizes = new Map<string, number>();
  for (const cell of sheet.values(name)) sizes.set(cell, (sizes.get(cell) ?? 0) + 1);
  const numeric = [...sizes.keys()].filter((cell) => !Number.isNaN(parseDecimal(cell)) || DECIMAL_COMMA.test(cell));
  if (numeric.length < 3 || 2 * numeric.length <= sizes.size) return;
  const problem = `${quote(name)} holds numbers, and each of its ${sizes.size} values`;
  const remedy = `--categorical ${name} says that this is meant`;
  if (sizes.size > 3 && numeric.filter((cell) => sizes.get(cell) === 1).length > 1) {
    const choice = `give it to --trait to test for a trend, or to --covariates to adjust for it; or ${remedy}`;
    throw new InputError(`${problem} would be a group; ${choice}`, sheet.placeOf());
  }
  report.warn(`${problem} is taken as a group, so no trend is tested; --trait tests for one, and ${remedy}`);
}

/** The distinct labels of a column, in order of first appearance. */
export function levelsOf(cells: readonly string[], name: string, report: Reporter): string[] {
  const levels = [...new Set(cells)];
  warnOfTwins(levels, `under ${quote(name)}`, report);
  for (const level of levels) {
    if (MISSING.test(level) && level !== '-')
      report.warn(`under ${quote(name)}, ${quote(level)} counts as a label, not as missing`);
  }
  return levels;
}

/** A cell that is no number gives NaN. */
function readNumbers(sheet: Sheet, cells: readonly string[]): number[] {
  const hasCommas = sheet.hasDecimalCommas && !cells.some((cell) => cell.includes('.'));
  return cells.map((cell) => parseDecimal(hasCommas && DECIMAL_COMMA.test(cell) ? cell.replace(',', '.') : cell));
}

function fixFor(cell: string): string {
  return DECIMAL_COMMA.test(cell) ? 'write a decimal point' : 'correct it or remove the row';
}

/**
 * Undefined for a column of labels. One typo in a column of numbers would silently make each number a level, so it is
 * an error.
 */
function asNumbers(sheet: Sheet, name: string, cells: readonly string[], report: Reporter): number[] | undefined {
  const numbers = readNumbers(sheet, cells);
  const bad = numbers.findIndex(Number.isNaN);
  if (bad < 0) return numbers;

  const numeric = cells.filter((cell, row) => !Number.isNaN(numbers[row]) || DECIMAL_COMMA.test(cell)).length;
  const stated = cells.filter((cell) => !MISSING.test(cell)).length;
  if (numeric > 0 && 2 * numeric >= stated) {
    const problem = `the covariate ${quote(name)} looks numeric, but ${quote(cells[bad])} is not a number`;
    throw new InputError(`${problem}; ${fixFor(cells[bad])}, or give --categorical ${name}`, sheet.placeOf(bad));
  }
  if (numeric > 0 || cells.every((cell) => STARTS_AS_NUMBER.test(cell))) {
    report.warn(
      `the covariate ${quote(name)} is taken as categorical, since ${quote(cells[bad])} is not a number; --categorical says that this is meant`,
    );
  }
  return undefined;
}
