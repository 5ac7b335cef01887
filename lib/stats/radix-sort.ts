const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/**
 * Sorts indexes by the unsigned words at `offset + index * stride`, largest first. Ties keep their order, so a longer
 * key is sorted a word at a time, from its least significant. It may overwrite `indexes`.
 */
export function sortByWord(indexes: Uint32Array, words: Uint32Array, offset = 0, stride = 1): Uint32Array {
  let [from, to]: Uint32Array[] = [indexes, new Uint32Array(indexes.length)];
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (sortByDigit(from, to, words.subarray(offset), stride, shift)) [from, to] = [to, from];
  }
  return from;
}

/** False, with nothing moved, if all have the same digit. */
function sortByDigit(from: Uint32Array, to: Uint32Array, words: Uint32Array, stride: number, shift: number): boolean {
  const places = new Uint32Array(DIGITS);
  for (let at = 0; at < from.length; at++) places[(words[from[at] * stride] >>> shift) & (DIGITS - 1)]++;
  if (places.includes(from.length)) return false;
  for (let digit = 0, left = from.length; digit < DIGITS; digit++) places[digit] = left -= places[digit];
  for (let at = 0; at < from.length; at++) to[places[(words[from[at] * stride] >>> shift) & (DIGITS - 1)]++] = from[at];
  return true;
}
