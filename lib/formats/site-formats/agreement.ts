// Checks what a row says twice: a share beside its counts, and a total beside its parts.
import type { Batch } from '../../table/batch.js';
import type { RowProblem } from '../../table/order.js';
import type { RowBlock } from '../text/row-block.js';
import type { Layout, Total } from './layouts.js';

/** MethylDackel and ENCODE cut a percentage down to a whole number. */
const MOST_ERROR = 0.010001;

export interface Disagreement extends RowProblem {
  /** False where the counts can still be right, as when a script has changed them and left the percentage. */
  readonly refutesLayout: boolean;
}

interface Check {
  /** The rows that fail it, in order. */
  readonly failures: readonly number[];
  describe(row: number): string;
}

/** The first row that fails every check that the layout allows, or else the first that fails one. */
export function findDisagreement(rows: RowBlock, layout: Layout, batch: Batch): Disagreement | undefined {
  const { total, share, mod } = layout;
  if (mod.outOf !== undefined) return firstInexactShare(rows, mod.field, mod.outOf, batch);
  const checks = [...(total ? [checkTotal(rows, total)] : []), ...(share ? [checkShare(rows, share, batch)] : [])];
  const failed = checks.find(({ failures }) => failures.length > 0);
  if (!failed) return undefined;
  const failures = checks.map((check) => new Set(check.failures));
  const unconfirmed = failed.failures.find((row) => failures.every((set) => set.has(row)));
  const row = unconfirmed ?? failed.failures[0];
  return { row, problem: failed.describe(row), refutesLayout: unconfirmed !== undefined };
}

/** A quick way to see that the stated total bears out every row's counts. False if it does not, or cannot tell. */
export function countsAddUp(rows: RowBlock, { total, mod, valid }: Layout, { counts, width, length }: Batch): boolean {
  if (!total || valid.length > 1 || valid[0] !== total.field || !total.parts.includes(mod.field)) return false;
  const others = total.parts.filter((part) => part !== mod.field);
  if (others.length > 2) return false;
  const [first, second = new Int32Array(length)] = rows.smallIntegers(others);
  for (let row = 0, at = 0; row < length; row++, at += width)
    if ((first[row] | second[row]) < 0 || counts[at] + first[row] + second[row] !== counts[at + 1]) return false;
  return true;
}

function checkTotal(rows: RowBlock, { field, parts, slack }: Total): Check {
  const [stated, sums] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.addWholes(field, stated);
  for (const part of parts) rows.addWholes(part, sums);
  const failures: number[] = [];
  for (let row = 0; row < sums.length; row++) {
    if (sums[row] === stated[row]) continue;
    if (slack === undefined || Math.abs(sums[row] - stated[row]) > slack * stated[row] + 1) failures.push(row);
  }
  const columns = parts.map((part) => part + 1).join(', ');
  return {
    failures,
    describe: (row) => `columns ${columns} add up to ${sums[row]}, but column ${field + 1} says ${stated[row]}`,
  };
}

function checkShare(rows: RowBlock, { field, outOf }: NonNullable<Layout['share']>, batch: Batch): Check {
  const { counts, width, length } = batch;
  const wholeParts = outOf[0] === 100 ? rows.leadingDigits(field) : undefined;
  const shareIn = (row: number): number => rows.at(row).toNumber(field);
  const failures: number[] = [];
  for (let row = 0, at = 0; row < length; row++, at += width) {
    const mod = counts[at];
    const valid = counts[at + 1];
    // The whole part of a percentage settles nearly every row, at a fraction of the cost of reading all of it.
    const excess = wholeParts ? 100 * mod - wholeParts[row] * valid : NaN;
    if ((excess >= 0 && excess < valid) || valid === 0) continue;
    const share = shareIn(row);
    if (!Number.isNaN(share) && !isNearAny(share, outOf, mod / valid)) failures.push(row);
  }
  return {
    failures,
    describe: (row) =>
      `column ${field + 1} gives a share of ${shareIn(row)}, but the counts are ${counts[row * width]} of ${counts[row * width + 1]}`,
  };
}

function isNearAny(share: number, outOf: readonly number[], fraction: number): boolean {
  return outOf.some((whole) => Math.abs(share / whole - fraction) <= MOST_ERROR);
}

/** Where the count is made from a share, some whole count should give that share. One that a model has estimated does not. */
function firstInexactShare(rows: RowBlock, field: number, outOf: number, batch: Batch): Disagreement | undefined {
  const { counts, width, length } = batch;
  for (let row = 0, at = 0; row < length; row++, at += width) {
    const valid = counts[at + 1];
    const share = rows.at(row).toNumber(field);
    if (!(Math.abs(share / outOf - counts[at] / valid) > MOST_ERROR)) continue;
    const problem = `no count of ${valid} reads gives the share ${share} in column ${field + 1}, so it is rounded to ${counts[at]}`;
    return { row, problem, refutesLayout: false };
  }
  return undefined;
}

/**
 * Whether the share of the first rows is a filler, as a script writes when it has only counts: it is the same in each,
 * and no way of reading the two counts gives it.
 */
export function isShareFiller(rows: readonly (readonly string[])[], { share, mod, valid }: Layout): boolean {
  if (!share || rows.some((cells) => cells[share.field] !== rows[0][share.field])) return false;
  const other = valid.find((field) => field !== mod.field) ?? mod.field;
  const readings = rows.map((cells) => {
    const [a, b] = [Number(cells[mod.field]), Number(cells[other])];
    return a + b === 0 ? [] : [a / (a + b), b / (a + b), a / b, b / a, 1 - a / b];
  });
  const stated = Number(rows[0][share.field]);
  const isGivenBy = (reading: number): boolean =>
    readings.every((fractions) => fractions.length === 0 || isNearAny(stated, share.outOf, fractions[reading]));
  return ![0, 1, 2, 3, 4].some(isGivenBy);
}
