// Writes unsigned integers as text, four digits at a time. Both modules use it.

/** The four digits of each number below 10,000, with leading zeros. */
const FOUR_DIGITS = memory.data(4 * 10_000, 4);
store<u32>(FOUR_DIGITS, 0x30303030);
for (let value: u32 = 1; value < 10_000; value++) {
  store<u32>(FOUR_DIGITS + 4 * value, (fourDigits(value / 10) >> 8) | ((0x30 + (value % 10)) << 24));
}

export function fourDigits(value: u32): u32 {
  return load<u32>(FOUR_DIGITS + (value << 2));
}

function putShort(to: usize, separator: u8, value: u32): usize {
  const zeros = ((value - 10) >> 31) + ((value - 100) >> 31) + ((value - 1000) >> 31);
  store<u64>(to, ((<u64>(inline.always(fourDigits(value)) >> (zeros << 3))) << 8) | separator);
  return to + 5 - zeros;
}

function putLong(to: usize, separator: u8, value: u32): usize {
  const high = value / 10_000;
  const top = high / 10_000;
  const low = inline.always(fourDigits(value - high * 10_000));
  let at = inline.always(putShort(to, separator, top == 0 ? high : top));
  if (top != 0) {
    store<u32>(at, inline.always(fourDigits(high - top * 10_000)));
    at += 4;
  }
  store<u32>(at, low);
  return at + 4;
}

/** Writes the separator and then the number, and returns where they end. It may write up to 6 bytes past that. */
export function putField(to: usize, separator: u8, value: u32): usize {
  return value < 10_000 ? inline.always(putShort(to, separator, value)) : putLong(to, separator, value);
}
