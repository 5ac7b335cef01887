import { InputError, type Place, quote } from '../../io/errors.js';
import { MAX_POSITION } from '../../table/limits.js';

/**
 * `1e+05` is R's way with a round number, and `1000.0` is pandas's. A spreadsheet's `1.23E+08` has lost digits, and
 * `1.000` could be 1000.
 */
function isExact(cell: string): boolean {
  if (/^(\d+(\.00?)?|\d(\.\d+)?e\+\d+)$/.test(cell)) return true;
  const match = /^\d(?:\.|(?=E))(\d*)E\+(\d+)$/.exec(cell);
  return match !== null && match[1].length >= Number(match[2]);
}

/** A position or a length, as `what` says. */
export function parsePosition(cell: string | undefined, what: string, place: Place): number {
  if (cell === undefined) throw new InputError('a region needs a contig, a start and an end', place);
  const value = isExact(cell) ? Number(cell) : NaN;
  if (Number.isInteger(value) && value <= MAX_POSITION) return value;
  throw new InputError(`the ${what} ${quote(cell)} is not a plain whole number from 0 to ${MAX_POSITION}`, place);
}
