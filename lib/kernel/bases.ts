// Finds one base in a BAM record's SEQ, which has two bases to a byte, 32 bases at a time.

/** For each byte, the places of its set bits, as eight 16-bit numbers. */
const PLACES = memory.data(256 * 16, 16);
for (let byte = 0; byte < 256; byte++) {
  let at = PLACES + <usize>(16 * byte);
  for (let bits = byte; bits != 0; bits &= bits - 1, at += 2) store<u16>(at, <u16>ctz(bits));
}

/** Lists `first` plus the place of each set bit of a byte, and returns where the list now ends. */
export function listMatches(bits: i32, first: i32, out: usize): usize {
  const places = v128.load(PLACES + <usize>(16 * bits));
  const origin = i32x4.splat(first);
  v128.store(out, i32x4.add(origin, i32x4.extend_low_i16x8_u(places)));
  v128.store(out, i32x4.add(origin, i32x4.extend_high_i16x8_u(places)), 16);
  return out + <usize>(4 * popcnt(bits));
}

/**
 * Lists the positions of `code` among `length` bases, counting from the last if `isReverse`, and returns their number.
 * It reads 16 bytes on each side of the bases, and may write 160 past the list. Any spare half byte must be zero.
 */
export function findBase(bases: usize, length: i32, code: i32, isReverse: bool, positions: usize): i32 {
  const wanted = i8x16.splat(<i8>code);
  let at = isReverse ? bases + <usize>((length + 1) >> 1) - 16 : bases;
  let out = positions;
  for (let position = isReverse ? -(length & 1) : 0; position < length; position += 32) {
    const bytes = v128.load(at);
    const high = i8x16.eq(i8x16.shr_u(bytes, 4), wanted);
    const low = i8x16.eq(v128.and(bytes, i8x16.splat(15)), wanted);
    let bits: i32;
    if (isReverse) {
      bits =
        i8x16.bitmask(i8x16.shuffle(low, high, 15, 31, 14, 30, 13, 29, 12, 28, 11, 27, 10, 26, 9, 25, 8, 24)) |
        (i8x16.bitmask(i8x16.shuffle(low, high, 7, 23, 6, 22, 5, 21, 4, 20, 3, 19, 2, 18, 1, 17, 0, 16)) << 16);
      at -= 16;
    } else {
      bits =
        i8x16.bitmask(i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)) |
        (i8x16.bitmask(i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)) << 16);
      at += 16;
    }
    out = listMatches(bits & 255, position, out);
    out = listMatches((bits >> 8) & 255, position + 8, out);
    out = listMatches((bits >> 16) & 255, position + 16, out);
    out = listMatches(bits >>> 24, position + 24, out);
  }
  while (out > positions && load<i32>(out - 4) >= length) out -= 4;
  return <i32>((out - positions) >> 2);
}
