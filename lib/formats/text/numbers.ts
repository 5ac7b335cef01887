// Reads decimal numbers, and prints reals as the tools that we replace do.
import { DOT, MINUS_SIGN, ZERO } from './bytes.js';

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A finite decimal number, or NaN. Unlike `Number`, it takes no blanks, hexadecimal or `Infinity`. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

const SPLITTER = 2 ** 27 + 1;

/** What `product` lacks of `a * b`, by Dekker's method. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Below this, a whole number takes one more digit and stays exact. */
const ROOM_FOR_A_DIGIT = 9e14;
const MOST_TAIL_DIGITS = 7;

/** As `parseDecimal`, without making a string for a number that has no exponent. */
export function decimalAt(bytes: Buffer, from: number, to: number): number {
  const isNegative = bytes[from] === MINUS_SIGN;
  const first = isNegative ? from + 1 : from;
  // The digits that do not fit into `head` go to `tail`.
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let point = -1;
  let at = first;
  for (; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== DOT || point >= 0) break;
      point = at;
    } else if (head < ROOM_FOR_A_DIGIT) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const decimals = point < 0 ? 0 : to - point - 1;
  const hasDigits = to - first > (point < 0 ? 0 : 1);
  if (at === to && hasDigits && decimals < POWERS_OF_TEN.length && tailDigits <= MOST_TAIL_DIGITS) {
    // With no tail both operands are exact, so the quotient is rounded correctly.
    const scale = POWERS_OF_TEN[decimals];
    const size = tailDigits === 0 ? head / scale : longQuotient(head, POWERS_OF_TEN[tailDigits], tail, scale);
    if (size >= 0) return isNegative ? -size : size;
  }
  return parseDecimal(bytes.toString('latin1', from, to));
}

/** `(head * shift + tail) / scale`, rounded correctly. It is -1 if that lies too near the middle of two doubles to tell. */
function longQuotient(head: number, shift: number, tail: number, scale: number): number {
  const shifted = head * shift;
  const rough = (shifted + tail) / scale;
  const back = rough * scale;
  const remainder = shifted - back + tail + productError(head, shift, shifted) - productError(rough, scale, back);
  const correction = remainder / scale;
  const quotient = rough + correction * (1 - 1e-9);
  return quotient === rough + correction * (1 + 1e-9) ? quotient : -1;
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
