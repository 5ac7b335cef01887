// Shortens a message without changing its CRC-32, so that zlib has few bytes left to check.
//
// WebAssembly has no carry-less multiply. But x^300 + x^155 + x^117 + x^89 + 1 is a multiple of CRC-32's polynomial, and
// so is the same in x^128. So a 16-byte word can be taken out of a message by adding it to the words 145, 183, 211 and
// 300 places on, which leaves the checksum as it was.

const WORD: usize = 16;
const REACH: usize = 300 * WORD;

/** The sum of the earlier words that are added to the one at `at`, given as its place less `REACH`. */
function carried(at: usize): v128 {
  return v128.xor(
    v128.xor(v128.load(at), v128.load(at, 89 * 16)),
    v128.xor(v128.load(at, 117 * 16), v128.load(at, 155 * 16)),
  );
}

/**
 * Writes to `folded` a message of at most 4,815 bytes whose CRC-32 from a register of zeros is the standard one of the
 * input, and returns its length. Needs a `length` of 4,816 or more, and 4,800 bytes more than that at `work`.
 */
export function foldForCrc(from: usize, length: usize, work: usize, folded: usize): usize {
  const removed = (length & ~(WORD - 1)) - REACH;
  memory.fill(work, 0, REACH);
  memory.fill(work + REACH + removed, 0, REACH);
  // The standard register starts as ones, which is the same as flipping the message's first four bytes.
  v128.store(work + REACH, v128.xor(v128.load(from), i32x4(-1, 0, 0, 0)));
  for (let at = WORD; at < removed; at += WORD) {
    v128.store(work + at, v128.xor(v128.load(from + at), inline.always(carried(work + at))), 300 * 16);
  }
  memory.copy(folded, from + removed, length - removed);
  for (let at: usize = 0; at < REACH; at += WORD) {
    v128.store(folded + at, v128.xor(v128.load(folded + at), inline.always(carried(work + removed + at))));
  }
  return length - removed;
}
