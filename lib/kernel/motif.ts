// Finds a motif in text, sixteen places at a time: the counterpart of markMatches in lib/motif/reference-motif.ts.

/** Turns letters into sets of bases, in place, and writes 16 zeros after them. `ignored` is the bit of case, or 0. */
export function toBaseSets(letters: usize, length: usize, ignored: i32): void {
  // A, C, G, T and U differ in their low four bits.
  const letterOfBits = i8x16(-1, 0x41, 0, 0x43, 0x54, 0x55, 0, 0x47, 0, 0, 0, 0, 0, 0, 0, 0);
  const setOfBits = i8x16(0, 1, 0, 2, 8, 8, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0);
  for (let at = letters; at < letters + length; at += 16) {
    const letter = v128.andnot(v128.load(at), i8x16.splat(<i8>ignored));
    const bits = v128.and(letter, i8x16.splat(15));
    v128.store(at, v128.and(i8x16.swizzle(setOfBits, bits), i8x16.eq(i8x16.swizzle(letterOfBits, bits), letter)));
  }
  v128.store(letters + length, i8x16.splat(0));
}

/** Adds `mark` to the byte of `marks` for the start of each match. */
export function markMatches(sets: usize, length: i32, pattern: usize, size: i32, marks: usize, mark: i32): void {
  for (let start = 0; start <= length - size; start += 16) {
    let found = i8x16.splat(<i8>mark);
    for (let place = 0; place < size; place++) {
      const shared = v128.and(v128.load(sets + start + place), v128.load8_splat(pattern + place));
      found = v128.andnot(found, i8x16.eq(shared, i8x16.splat(0)));
    }
    v128.store(marks + start, v128.or(v128.load(marks + start), found));
  }
}
