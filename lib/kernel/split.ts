// Finds the fields of lines of text, and reads the small integers among them. lib/formats/text/split.ts holds the same
// in plain JavaScript, which also takes the rare text that this declines.

const TAB: u8 = 0x09;
const NEWLINE: u8 = 0x0a;
const RETURN: u8 = 0x0d;
const SPACE: u8 = 0x20;

/** For each byte, the places of its set bits, as eight 32-bit numbers. */
const BIT_PLACES = memory.data(256 * 32, 16);
for (let bits = 0; bits < 256; bits++) {
  for (let rest = bits, slot = 0; rest != 0; rest &= rest - 1)
    store<i32>(BIT_PLACES + 32 * bits + 4 * slot++, ctz(rest));
}

/** Writes the offsets that eight bits stand for, with no loop for a processor to guess at. Returns where the next go. */
function putOffsets(bits: u32, offsets: v128, to: usize): usize {
  const count = popcnt(bits);
  v128.store(to, i32x4.add(v128.load(BIT_PLACES + (bits << 5)), offsets));
  if (count > 4) v128.store(to, i32x4.add(v128.load(BIT_PLACES + (bits << 5), 16), offsets), 16);
  return to + (count << 2);
}

/** A bit for each of 32 bytes, set where it is `a` or `b`. */
function matches(at: usize, a: v128, b: v128): u32 {
  const low = v128.load(at);
  const high = v128.load(at, 16);
  return (
    i8x16.bitmask(v128.or(i8x16.eq(low, a), i8x16.eq(low, b))) |
    (i8x16.bitmask(v128.or(i8x16.eq(high, a), i8x16.eq(high, b))) << 16)
  );
}

/**
 * Finds the separators in `length` bytes of whole lines, reading up to 64 more. Writes each one's offset plus
 * `origin` to `ends`, and for each line, the number of fields up to its end to `lines`. Returns the number of lines, or
 * -1 for text with a CR or, when `onBlanks`, a run of separators.
 */
export function findFields(text: usize, length: u32, origin: i32, onBlanks: bool, ends: usize, lines: usize): i32 {
  const tab = i8x16.splat(TAB);
  const blank = i8x16.splat(onBlanks ? SPACE : TAB);
  const newline = i8x16.splat(NEWLINE);
  const carriageReturn = i8x16.splat(RETURN);
  const eight = i32x4.splat(8);
  let offsets = i32x4.splat(origin);
  let end = ends;
  let line = lines;
  let previous: u32 = 1 << 31;
  let runs: u32 = 0;
  // The text is looked at a turn early, so that it need not wait for the addresses of this turn's stores.
  let nextEnds = inline.always(matches(text, newline, carriageReturn));
  let nextGaps = inline.always(matches(text, tab, blank));
  for (let at = text, last = text + length; at < last; at += 32) {
    const inText: u32 = last - at < 32 ? (1 << u32(last - at)) - 1 : -1;
    let lineEnds = nextEnds & inText;
    const found = (nextGaps & inText) | lineEnds;
    nextEnds = inline.always(matches(at + 32, newline, carriageReturn));
    nextGaps = inline.always(matches(at + 32, tab, blank));
    runs |= found & ((found << 1) | (previous >> 31));
    previous = found;
    for (; lineEnds != 0; lineEnds &= lineEnds - 1) {
      if (load<u8>(at + ctz(lineEnds)) == RETURN) return -1;
      store<u32>(line, <u32>((end - ends) >> 2) + popcnt(found & (lineEnds ^ (lineEnds - 1))));
      line += 4;
    }
    end = inline.always(putOffsets(found & 0xff, offsets, end));
    end = inline.always(putOffsets((found >> 8) & 0xff, (offsets = i32x4.add(offsets, eight)), end));
    end = inline.always(putOffsets((found >> 16) & 0xff, (offsets = i32x4.add(offsets, eight)), end));
    end = inline.always(putOffsets(found >> 24, (offsets = i32x4.add(offsets, eight)), end));
    offsets = i32x4.add(offsets, eight);
  }
  return onBlanks && runs != 0 ? -1 : <i32>((line - lines) >> 2);
}

/** How many of `count` fields, from the first on, have the same text. They are given as for `readIntegers`. */
export function countSame(text: usize, ends: usize, stride: usize, count: u32): u32 {
  const first = text + 1 + load<i32>(ends - 4);
  const length = text + load<u32>(ends) - first;
  const head = v128.load(first);
  const inHead: u32 = (1 << (<u32>min(length, 16))) - 1;
  let same: u32 = 1;
  for (let end = ends + stride; same < count; same++, end += stride) {
    const start = text + 1 + load<u32>(end - 4);
    if (text + load<u32>(end) - start != length || i8x16.bitmask(i8x16.ne(v128.load(start), head)) & inHead) break;
    if (length > 16 && memory.compare(start, first, length) != 0) break;
  }
  return same;
}

/**
 * Writes the `values` of `count` fields: that of one to nine digits, else -1. The first field's end is at `ends`, with
 * the end of the field before it just below, and the others follow every `stride` bytes. `text` is the address of
 * offset 0. Works on four fields at once, and reads nine bytes before each field's end.
 */
export function readIntegers(text: usize, ends: usize, stride: usize, count: u32, values: usize): void {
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
  const last = ends - 4 + <usize>(count - 1) * stride;

  for (let at: usize = 0, first = ends - 4; first <= last; at += 16, first += 4 * stride) {
    const second = min(first + stride, last);
    const third = min(second + stride, last);
    const fourth = min(third + stride, last);
    const bounds = v128.load64_lane(second, v128.load64_zero(first), 1);
    const moreBounds = v128.load64_lane(fourth, v128.load64_zero(third), 1);
    const spans = i32x4.sub(
      i32x4.shuffle(bounds, moreBounds, 1, 3, 5, 7),
      i32x4.shuffle(bounds, moreBounds, 0, 2, 4, 6),
    );
    const length = i32x4.sub(spans, one);
    const a = text - 9 + load<u32>(first, 4);
    const b = text - 9 + load<u32>(second, 4);
    const c = text - 9 + load<u32>(third, 4);
    const d = text - 9 + load<u32>(fourth, 4);

    // Most counts have four digits or fewer, and need a third of the work below.
    if (i32x4.all_true(i32x4.lt_u(i32x4.sub(length, one), i32x4.splat(4)))) {
      const words = v128.load32_lane(
        d,
        v128.load32_lane(c, v128.load32_lane(b, v128.load32_zero(a, 5), 1, 5), 2, 5),
        3,
        5,
      );
      const lengths = i8x16.shuffle(length, length, 0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12);
      const digits = v128.and(i8x16.sub(words, zeroDigit), i8x16.gt_s(lengths, i32x4.splat(0x00010203)));
      const short = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, pairWeights), 8), hundreds);
      v128.store(values + at, v128.or(short, i32x4.ne(i8x16.sub_sat_u(digits, nine), none)));
      continue;
    }

    // Each field's last eight bytes as digits, with zeros in place of the bytes before it.
    const lowLengths = i8x16.shuffle(length, length, 0, 0, 0, 0, 0, 0, 0, 0, 4, 4, 4, 4, 4, 4, 4, 4);
    const highLengths = i8x16.shuffle(length, length, 8, 8, 8, 8, 8, 8, 8, 8, 12, 12, 12, 12, 12, 12, 12, 12);
    let low = v128.load64_lane(b, v128.load64_zero(a, 1), 1, 1);
    let high = v128.load64_lane(d, v128.load64_zero(c, 1), 1, 1);
    low = v128.and(i8x16.sub(low, zeroDigit), i8x16.gt_s(lowLengths, bytesFromEnd));
    high = v128.and(i8x16.sub(high, zeroDigit), i8x16.gt_s(highLengths, bytesFromEnd));
    let ninth = v128.load8_lane(d, v128.load8_lane(c, v128.load8_lane(b, v128.load8_lane(a, zeroDigit, 0), 4), 8), 12);
    ninth = v128.and(i8x16.sub(ninth, zeroDigit), i32x4.eq(length, nineEach));

    const lowExcess = i8x16.sub_sat_u(low, nine);
    const highExcess = i8x16.sub_sat_u(high, nine);
    let excess = v128.or(
      i32x4.shuffle(lowExcess, highExcess, 0, 2, 4, 6),
      i32x4.shuffle(lowExcess, highExcess, 1, 3, 5, 7),
    );
    excess = v128.or(excess, i8x16.sub_sat_u(ninth, nine));
    const isInteger = v128.and(i32x4.eq(excess, none), i32x4.lt_u(i32x4.sub(length, one), nineEach));

    // Digits to pairs, pairs to fours, fours to eights.
    low = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(low, pairWeights), 8), hundreds);
    high = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(high, pairWeights), 8), hundreds);
    const value = i32x4.add(
      i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(low, high), tenThousands),
      i32x4.mul(ninth, ninthWeight),
    );
    v128.store(values + at, v128.or(value, v128.not(isInteger)));
  }
}
