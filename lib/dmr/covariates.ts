import { warnOfTwins } from '../formats/side/labels.js';
import type { Sheet } from '../formats/side/sheet.js';
import { parseDecimal } from '../formats/text/numbers.js';
import { InputError, listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

const MISSING = /^(NA|N\/A|#N\/A|NaN|null|\.|-|\?)$/i;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;
const STARTS_AS_NUMBER = /^[-+−–<>≤≥~$€£]?\s*[.,]?\p{Nd}/u;

/** A covariate's columns of the model, each with a value for every row of the sheet. */
export function covariateColumns(sheet: Sheet, name: string, isCategorical: boolean, report: Reporter): number[][] {
  const cells = sheet.values(name);
  const numbers = isCategorical ? undefined : asNumbers(sheet, name, cells, report);
  if (numbers) {
    report.info(`the covariate ${quote(name)} is numeric`);
    const mean = numbers.reduce((sum, value) => sum + value) / numbers.length;
    return [numbers.map((value) => value - mean)];
  }
  const levels = levelsOf(cells, name, report);
  report.info(`the covariate ${quote(name)} is categorical: ${listSome(levels)}`);
  return levels.slice(1).map((level) => cells.map((cell) => Number(cell === level)));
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

/** Undefined for labels. One slip in a column of numbers would silently make each number a level, so it is an error. */
function asNumbers(sheet: Sheet, name: string, cells: readonly string[], report: Reporter): number[] | undefined {
  const hasPoints = cells.some((cell) => cell.includes('.'));
  const read = (cell: string): number =>
    parseDecimal(sheet.hasDecimalCommas && !hasPoints && DECIMAL_COMMA.test(cell) ? cell.replace(',', '.') : cell);
  const numbers = cells.map(read);
  const bad = numbers.findIndex(Number.isNaN);
  if (bad < 0) return numbers;

  const numeric = cells.filter((cell, row) => !Number.isNaN(numbers[row]) || DECIMAL_COMMA.test(cell)).length;
  const stated = cells.filter((cell) => !MISSING.test(cell)).length;
  if (numeric > 0 && 2 * numeric >= stated) {
    const fix = DECIMAL_COMMA.test(cells[bad]) ? 'write a decimal point' : 'correct it or remove the row';
    const problem = `the covariate ${quote(name)} looks numeric, but ${quote(cells[bad])} is not a number`;
    throw new InputError(`${problem}; ${fix}, or give --categorical ${name}`, sheet.placeOf(bad));
  }
  if (numeric > 0 || cells.every((cell) => STARTS_AS_NUMBER.test(cell))) {
    report.warn(
      `the covariate ${quote(name)} is taken as categorical, since ${quote(cells[bad])} is not a number; --categorical says that this is meant`,
    );
  }
  return undefined;
}
