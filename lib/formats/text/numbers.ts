// Reads decimal numbers, and prints reals as the tools that we replace do.
import { DOT, ZERO } from './bytes.js';

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A finite decimal number, or NaN. Unlike `Number`, it takes no blanks, hexadecimal or `Infinity`. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** As `parseDecimal`, without making a string for the usual short numbers. */
export function decimalAt(bytes: Buffer, from: number, to: number): number {
  let digits = 0;
  let point = -1;
  let at = from;
  for (; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === DOT && point < 0) point = at;
    else break;
  }
  const length = to - from - (point < 0 ? 0 : 1);
  if (at < to || length === 0 || length > 22 || digits > Number.MAX_SAFE_INTEGER)
    return parseDecimal(bytes.toString('latin1', from, to));
  // Both operands are exact, so the quotient is rounded correctly.
  return point < 0 ? digits : digits / POWERS_OF_TEN[to - point - 1];
}

/** The shortest decimal that reads back as `value`, with no exponent, as Rust prints a double. */
export function formatF64(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'inf' : '-inf';
  const text = String(value);
  const match = text.includes('e') && /^(-?)(\d)\.?(\d*)e([-+]\d+)$/.exec(text);
  if (!match) return text;
  const [, sign, first, rest, power] = match;
  const exponent = Number(power);
  if (exponent > 0) return sign + first + rest.padEnd(exponent, '0');
  return `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`;
}

/** The shortest decimal that reads back as the same single-precision number, with no exponent. */
export function formatF32(value: number): string {
  const single = Math.fround(value);
  for (let digits = 1; digits <= 9; digits++) {
    const shortened = Number(single.toPrecision(digits));
    if (Math.fround(shortened) === single) return formatF64(shortened);
  }
  return formatF64(single);
}

/** `100 * part / whole`, rounded to single precision at each step, as modkit works it out. */
export function percentF32(part: number, whole: number): number {
  return Math.fround(Math.fround(Math.fround(part) / Math.fround(whole)) * 100);
}

/** `percentF32` in whole hundredths. Ties round to even, as modkit prints them. */
export function percentInHundredths(part: number, whole: number): number {
  const hundredths = percentF32(part, whole) * 100;
  const nearest = Math.floor(hundredths + 0.5);
  return nearest - hundredths === 0.5 ? nearest - (nearest & 1) : nearest;
}
