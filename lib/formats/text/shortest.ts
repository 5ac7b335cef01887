// Doubles as decimals, several times as fast as `String`. The shortest is found by exact arithmetic on pairs of doubles.
import { DOT, ZERO } from './bytes.js';
import { putPadded } from './digits.js';
import { POWERS_OF_TEN, productError } from './numbers.js';

export const SHORTEST_ROOM = 32;
/** Far above the rounding error in `rest`. A closer call than this is left to `String`. */
const DOUBT = 1e-6;
const BITS = new DataView(new ArrayBuffer(8));

/** Half the distance to the next double up. Powers of two have less below, but those in range need few digits. */
function halfSpacing(size: number): number {
  BITS.setFloat64(0, size);
  BITS.setInt32(0, (BITS.getInt32(0) & 0x7ff00000) - (53 << 20));
  BITS.setInt32(4, 0);
  return BITS.getFloat64(0);
}

/** The roundest whole number within `reach` of `rest`, or NaN if in doubt. `reach` is from 0.55 to 12. */
function roundest(rest: number, reach: number): number {
  for (let unit = 100; unit >= 1; unit /= 10) {
    const nearest = unit * Math.floor(rest / unit + 0.5);
    const distance = Math.abs(nearest - rest);
    if (distance < reach + DOUBT) return distance < Math.min(reach, unit / 2) - DOUBT ? nearest : NaN;
  }
  return NaN;
}

/** Writes a positive number that is not whole, as `formatF64` would. Returns where it ends, or -1 if it declines. */
export function putShortest(view: DataView, at: number, size: number): number {
  if (!(size >= 2e-6 && size < 1e9)) return -1;
  let decimals = size < 100 ? 15 : 8;
  while (size * POWERS_OF_TEN[decimals] < 1e16) decimals++;
  const scale = POWERS_OF_TEN[decimals];
  const scaled = size * scale;
  // The seventeen digits, as nine and eight.
  const rough = Math.floor(scaled / 1e8);
  const rest = roundest(scaled - rough * 1e8 + productError(size, scale, scaled), halfSpacing(size) * scale);
  const carry = Math.floor(rest / 1e8);
  const high = rough + carry;
  if (!(high >= 1e8 && high < 1e9)) return -1;
  return putDigits(view, at, high | 0, (rest - carry * 1e8) | 0, 17 - decimals);
}

/** As `putShortest`, rounded to `digits` significant ones, from 10 to 15. */
export function putRounded(view: DataView, at: number, size: number, digits: number): number {
  if (!(size >= 1e-4 && size < 1e9)) return -1;
  let decimals = size < 100 ? digits - 2 : 1;
  while (size * POWERS_OF_TEN[decimals] < POWERS_OF_TEN[digits - 1]) decimals++;
  const scaled = Math.floor(size * POWERS_OF_TEN[decimals] + 0.5);
  const high = Math.floor(scaled / POWERS_OF_TEN[digits - 9]);
  if (high >= 1e9) return -1;
  const low = (scaled - high * POWERS_OF_TEN[digits - 9]) * POWERS_OF_TEN[17 - digits];
  return putDigits(view, at, high | 0, low | 0, digits - decimals);
}

/** Seventeen digits, given as nine and eight, with the point after `wholeDigits` of them and no zeros at the end. */
function putDigits(view: DataView, at: number, high: number, low: number, wholeDigits: number): number {
  let end = at;
  for (let zero = wholeDigits; zero <= 0; zero++) view.setUint8(end++, ZERO);
  end = putEight(view, putPadded(view, end + 1, (high / 1e8) | 0, 1), high % 1e8);
  end = low % 10_000 === 0 ? putPadded(view, end, (low / 10_000) | 0, 4) : putEight(view, end, low);
  if (wholeDigits <= 0) view.setUint8(at + 1 - wholeDigits, ZERO);
  for (let digit = 0; digit < wholeDigits; digit++) view.setUint8(at + digit, view.getUint8(at + digit + 1));
  view.setUint8(at + Math.max(1, wholeDigits), DOT);
  while (view.getUint8(end - 1) === ZERO) end--;
  return view.getUint8(end - 1) === DOT ? end - 1 : end;
}

function putEight(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  return putPadded(view, putPadded(view, at, high, 4), value - high * 10_000, 4);
}
