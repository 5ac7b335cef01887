// Whole numbers below 2^31 as text, four digits to a store. Each function needs 12 bytes of room at `at`, and returns
// the offset after the last digit.

/** The four digits of each number below 10,000, with leading zeros, as a little-endian word. */
const FOUR_DIGITS = new Int32Array(10_000);
for (let value = 0; value < 10_000; value++) {
  // Those of a tenth of it, less their leading zero, and one more.
  const tenth = value === 0 ? 0x30303030 : FOUR_DIGITS[(value / 10) | 0];
  FOUR_DIGITS[value] = (tenth >>> 8) | ((0x30 + (value % 10)) << 24);
}

/** The last `digits` digits, 1 to 4, of a number below 10,000. */
export function putPadded(view: DataView, at: number, value: number, digits: number): number {
  view.setInt32(at, FOUR_DIGITS[value] >> (32 - 8 * digits), true);
  return at + digits;
}

function putShort(view: DataView, at: number, value: number): number {
  // Counted without branches, as counts of one and two digits come in no order that a processor could guess.
  const digits = 1 + ((9 - value) >>> 31) + ((99 - value) >>> 31) + ((999 - value) >>> 31);
  return putPadded(view, at, value, digits);
}

export function putInteger(view: DataView, at: number, value: number): number {
  if (value < 10_000) return putShort(view, at, value);
  const high = (value / 10_000) | 0;
  const top = (high / 10_000) | 0;
  const afterHigh =
    top === 0 ? putShort(view, at, high) : putPadded(view, putShort(view, at, top), high - top * 10_000, 4);
  return putPadded(view, afterHigh, value - high * 10_000, 4);
}
