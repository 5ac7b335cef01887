// Finds the fields of lines of text, and reads the small integers among them. lib/formats/text/split.ts holds the same
// in plain JavaScript, which also takes the rare text that this declines.

const TAB: u8 = 0x09;
const NEWLINE: u8 = 0x0a;
const RETURN: u8 = 0x0d;
const SPACE: u8 = 0x20;

function matches16(at: usize, a: u8, b: u8): u64 {
  const bytes = v128.load(at);
  return <u64>(<u32>i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(a)), i8x16.eq(bytes, i8x16.splat(b)))));
}

/** A bit for each of 64 bytes that is `a` or `b`. */
function matches64(at: usize, a: u8, b: u8): u64 {
  return (
    inline.always(matches16(at, a, b)) |
    (inline.always(matches16(at + 16, a, b)) << 16) |
    (inline.always(matches16(at + 32, a, b)) << 32) |
    (inline.always(matches16(at + 48, a, b)) << 48)
  );
}

/**
 * Finds the separators in `length` bytes of whole lines, after which come 64 zero bytes. Writes each one's offset to
 * `ends`, and for each line, the number of fields up to its end to `lines`. Returns the number of lines, or -1 for text
 * with a CR or, when `onBlanks`, a run of separators.
 */
export function findFields(text: usize, length: u32, onBlanks: bool, ends: usize, lines: usize): i32 {
  const blank = onBlanks ? SPACE : TAB;
  let fields: u32 = 0;
  let line = lines;
  let lastWasSeparator: u64 = 1;
  for (let at: u32 = 0; at < length; at += 64) {
    let lineEnds = inline.always(matches64(text + at, NEWLINE, RETURN));
    let found = inline.always(matches64(text + at, TAB, blank)) | lineEnds;
    if (onBlanks && (found & ((found << 1) | lastWasSeparator)) != 0) return -1;
    lastWasSeparator = found >> 63;
    for (; lineEnds != 0; lineEnds &= lineEnds - 1) {
      if (load<u8>(text + at + <u32>ctz(lineEnds)) == RETURN) return -1;
      store<u32>(line, fields + <u32>popcnt(found & (lineEnds ^ (lineEnds - 1))));
      line += 4;
    }
    // Four at a time, to branch less. The spare ones are overwritten.
    let end = ends + 4 * fields;
    fields += <u32>popcnt(found);
    for (; found != 0; end += 16) {
      store<u32>(end, at + <u32>ctz(found));
      found &= found - 1;
      store<u32>(end, at + <u32>ctz(found), 4);
      found &= found - 1;
      store<u32>(end, at + <u32>ctz(found), 8);
      found &= found - 1;
      store<u32>(end, at + <u32>ctz(found), 12);
      found &= found - 1;
    }
  }
  return <i32>((line - lines) >> 2);
}

/**
 * From the `ends` of `count` fields, writes their `starts` and `values`: that of one to nine
 * digits, else -1. Adds `origin` to all offsets. Works on four fields at once, and reads 16 bytes before the text.
 */
export function readFields(text: usize, origin: i32, count: u32, starts: usize, ends: usize, values: usize): void {
  const zeroDigit = i8x16.splat(0x30);
  const nine = i8x16.splat(9);
  const none = i32x4.splat(0);
  const one = i32x4.splat(1);
  const nineEach = i32x4.splat(9);
  const pairWeights = i16x8.splat(2561);
  const hundreds = i32x4.splat(100 | (1 << 16));
  const tenThousands = i32x4.splat(10000 | (1 << 16));
  const ninthWeight = i32x4.splat(100000000);
  const bytesFromEnd = i64x2.splat(0x0001020304050607);
  const origins = i32x4.splat(origin);
  v128.store(ends + 4 * count, none);

  let previous = i32x4.splat(-1);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const end = v128.load(ends + at);
    const start = i32x4.add(i32x4.shuffle(previous, end, 3, 4, 5, 6), one);
    const length = i32x4.sub(end, start);
    previous = end;
    const a = text - 9 + load<u32>(ends + at);
    const b = text - 9 + load<u32>(ends + at, 4);
    const c = text - 9 + load<u32>(ends + at, 8);
    const d = text - 9 + load<u32>(ends + at, 12);

    // Each field's last eight bytes as digits, with zeros in place of the bytes before it.
    const firstLengths = i8x16.shuffle(length, length, 0, 0, 0, 0, 0, 0, 0, 0, 4, 4, 4, 4, 4, 4, 4, 4);
    const secondLengths = i8x16.shuffle(length, length, 8, 8, 8, 8, 8, 8, 8, 8, 12, 12, 12, 12, 12, 12, 12, 12);
    let first = v128.load64_lane(b, v128.load64_zero(a, 1), 1, 1);
    let second = v128.load64_lane(d, v128.load64_zero(c, 1), 1, 1);
    first = v128.and(i8x16.sub(first, zeroDigit), i8x16.gt_s(firstLengths, bytesFromEnd));
    second = v128.and(i8x16.sub(second, zeroDigit), i8x16.gt_s(secondLengths, bytesFromEnd));
    let ninth = v128.load8_lane(d, v128.load8_lane(c, v128.load8_lane(b, v128.load8_lane(a, zeroDigit, 0), 4), 8), 12);
    ninth = v128.and(i8x16.sub(ninth, zeroDigit), i32x4.eq(length, nineEach));

    const firstExcess = i8x16.sub_sat_u(first, nine);
    const secondExcess = i8x16.sub_sat_u(second, nine);
    let excess = v128.or(
      i32x4.shuffle(firstExcess, secondExcess, 0, 2, 4, 6),
      i32x4.shuffle(firstExcess, secondExcess, 1, 3, 5, 7),
    );
    excess = v128.or(excess, i8x16.sub_sat_u(ninth, nine));
    const isInteger = v128.and(i32x4.eq(excess, none), i32x4.lt_u(i32x4.sub(length, one), nineEach));

    // Digits to pairs, pairs to fours, fours to eights.
    first = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(first, pairWeights), 8), hundreds);
    second = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(second, pairWeights), 8), hundreds);
    const value = i32x4.add(
      i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(first, second), tenThousands),
      i32x4.mul(ninth, ninthWeight),
    );
    v128.store(values + at, v128.or(value, v128.not(isInteger)));
    v128.store(starts + at, i32x4.add(start, origins));
    v128.store(ends + at, i32x4.add(end, origins));
  }
}
