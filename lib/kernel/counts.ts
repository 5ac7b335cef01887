// Moves counts between a batch's rows of doubles and the integer arrays of stores and of Arrow, four at a time. Each
// function may read and write whole groups of four past the ends given.

/** Loads four counts of 2 or 4 bytes each as 32-bit integers. */
function loadFour(at: usize, size: usize): v128 {
  return size == 2 ? v128.load16x4_u(at) : v128.load(at);
}

function highHalf(words: v128): v128 {
  return i32x4.shuffle(words, words, 2, 3, 2, 3);
}

/**
 * Adds up each group's rows of `mods` and of `valids`, which have `width` counts of `size` bytes, and stores each pair of
 * sums at its one of `offsets`, in bytes from the group's `counts`. Of equal offsets the first wins. False if a mod is
 * above its valid, or a count above `most`, which must keep every sum below 2^31.
 */
export function placePairs(
  groups: u32,
  width: usize,
  size: usize,
  most: u32,
  firstRows: usize,
  mods: usize,
  valids: usize,
  offsets: usize,
  counts: usize,
  groupStep: usize,
): bool {
  const rowSize = width * size;
  let excess = i32x4.splat(0);
  let largest = excess;
  for (let group: usize = 0; group < groups; group++) {
    const first = rowSize * load<u32>(firstRows + 4 * group);
    const end = rowSize * load<u32>(firstRows + 4 * group, 4);
    const to = counts + group * groupStep;
    for (let at: usize = 0, places = offsets; at < rowSize; at += 4 * size, places += 16) {
      let mod = i32x4.splat(0);
      let valid = mod;
      for (let row = first; row < end; row += rowSize) {
        const rowMod = inline.always(loadFour(mods + row + at, size));
        const rowValid = inline.always(loadFour(valids + row + at, size));
        excess = v128.or(excess, i32x4.sub(rowValid, rowMod));
        largest = i32x4.max_u(largest, v128.or(rowMod, rowValid));
        mod = i32x4.add(mod, rowMod);
        valid = i32x4.add(valid, rowValid);
      }
      const a = to + load<u32>(places);
      const b = to + load<u32>(places, 4);
      const c = to + load<u32>(places, 8);
      const d = to + load<u32>(places, 12);
      const low = i32x4.shuffle(mod, valid, 0, 4, 1, 5);
      const high = i32x4.shuffle(mod, valid, 2, 6, 3, 7);
      v128.store(d, f64x2.convert_low_i32x4_s(inline.always(highHalf(high))));
      v128.store(c, f64x2.convert_low_i32x4_s(high));
      v128.store(b, f64x2.convert_low_i32x4_s(inline.always(highHalf(low))));
      v128.store(a, f64x2.convert_low_i32x4_s(low));
    }
  }
  return i32x4.bitmask(excess) == 0 && i32x4.all_true(i32x4.le_u(largest, i32x4.splat(most)));
}

/** Turns rows of `width` 32-bit integers into columns that start every `columnStep` bytes. */
export function rowsToColumns(length: usize, width: usize, rows: usize, columns: usize, columnStep: usize): void {
  const rowStep = width * 4;
  for (let row: usize = 0; row < length; row += 4) {
    let to = columns + 4 * row;
    for (let from = rows + row * rowStep, last = from + rowStep; from < last; from += 16, to += 4 * columnStep) {
      const a = v128.load(from);
      const b = v128.load(from + rowStep);
      const c = v128.load(from + 2 * rowStep);
      const d = v128.load(from + 3 * rowStep);
      const lowAb = i32x4.shuffle(a, b, 0, 4, 1, 5);
      const lowCd = i32x4.shuffle(c, d, 0, 4, 1, 5);
      const highAb = i32x4.shuffle(a, b, 2, 6, 3, 7);
      const highCd = i32x4.shuffle(c, d, 2, 6, 3, 7);
      v128.store(to, i64x2.shuffle(lowAb, lowCd, 0, 2));
      v128.store(to + columnStep, i64x2.shuffle(lowAb, lowCd, 1, 3));
      v128.store(to + 2 * columnStep, i64x2.shuffle(highAb, highCd, 0, 2));
      v128.store(to + 3 * columnStep, i64x2.shuffle(highAb, highCd, 1, 3));
    }
  }
}

/**
 * Writes a column of mods and one of valids, both unsigned 32-bit, side by side into `rows` that start every `rowStep`
 * bytes. False if a mod is above its valid, or a count has 32 bits. The columns must be followed by 12 bytes of zeros.
 */
export function pairToRows(length: usize, mods: usize, valids: usize, rows: usize, rowStep: usize): bool {
  let excess = i32x4.splat(0);
  for (let at: usize = 0, to = rows; at < 4 * length; at += 16, to += 4 * rowStep) {
    const mod = v128.load(mods + at);
    const valid = v128.load(valids + at);
    excess = v128.or(excess, v128.or(v128.or(mod, valid), i32x4.sub(valid, mod)));
    const low = i32x4.shuffle(mod, valid, 0, 4, 1, 5);
    const high = i32x4.shuffle(mod, valid, 2, 6, 3, 7);
    v128.store(to, f64x2.convert_low_i32x4_s(low));
    v128.store(to + rowStep, f64x2.convert_low_i32x4_s(inline.always(highHalf(low))));
    v128.store(to + 2 * rowStep, f64x2.convert_low_i32x4_s(high));
    v128.store(to + 3 * rowStep, f64x2.convert_low_i32x4_s(inline.always(highHalf(high))));
  }
  return i32x4.bitmask(excess) == 0;
}
