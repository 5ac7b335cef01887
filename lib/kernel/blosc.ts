// The two steps that undo Blosc's usual compression. Both may read and write up to 64 bytes past the ends given.

const LEAST_MATCH = 4;
const MORE = 15;

/** Decodes one block of LZ4's block format, whose decoded size is known. Damaged data gives false. */
export function decodeLz4(from: usize, length: u32, to: usize, size: u32): bool {
  const inputEnd = from + length;
  const outputEnd = to + size;
  let input = from;
  let output = to;
  while (input < inputEnd) {
    const token: u32 = load<u8>(input++);
    let literals = token >> 4;
    v128.store(output, v128.load(input));
    if (literals == MORE) {
      for (let more: u32 = 255; more == 255 && input < inputEnd; literals += more) more = load<u8>(input++);
      if (input + literals > inputEnd || output + literals > outputEnd) return false;
      for (let done: u32 = 0; done < literals; done += 16) v128.store(output + done, v128.load(input + done));
    }
    input += literals;
    output += literals;
    if (input >= inputEnd) break;

    const distance: u32 = load<u16>(input);
    input += 2;
    let count = token & MORE;
    if (count == MORE) {
      for (let more: u32 = 255; more == 255 && input < inputEnd; count += more) more = load<u8>(input++);
    }
    count += LEAST_MATCH;
    if (distance - 1 >= <u32>(output - to) || output + count > outputEnd) return false;
    copyMatch(output, distance, count);
    output += count;
  }
  return input == inputEnd && output == outputEnd;
}

/** For each distance below 16, which of the last bytes each of the next 16 repeats. */
const PATTERNS = memory.data(16 * 16, 16);
for (let at = 16; at < 256; at++) store<u8>(PATTERNS + at, (at & 15) % (at >> 4));

function copyMatch(output: usize, distance: u32, count: u32): void {
  const source = output - distance;
  if (distance >= 16) {
    for (let done: u32 = 0; done < count; done += 16) v128.store(output + done, v128.load(source + done));
    return;
  }
  const pattern = i8x16.swizzle(v128.load(source), v128.load(PATTERNS + 16 * distance));
  v128.store(output, pattern);
  if (count <= 16) return;
  const step: u32 = 16 - (16 % distance);
  for (let done = step; done < count; done += step) v128.store(output + done, pattern);
}

/** Shuffled data has the first byte of every item, then the second of every item, and so on. */
export function unshuffle(from: usize, length: u32, itemSize: u32, to: usize): void {
  const count = length / itemSize;
  if (itemSize == 2) {
    for (let item: u32 = 0; item < count; item += 16) {
      const first = v128.load(from + item);
      const second = v128.load(from + count + item);
      v128.store(to + 2 * item, zipLowBytes(first, second));
      v128.store(to + 2 * item, zipHighBytes(first, second), 16);
    }
  } else if (itemSize == 4) {
    for (let item: u32 = 0; item < count; item += 4) v128.store(to + 4 * item, gatherWords(from + item, count));
  } else if (itemSize == 8) {
    for (let item: u32 = 0; item < count; item += 4) {
      const low = gatherWords(from + item, count);
      const high = gatherWords(from + item + 4 * count, count);
      v128.store(to + 8 * item, v128.shuffle<u32>(low, high, 0, 4, 1, 5));
      v128.store(to + 8 * item, v128.shuffle<u32>(low, high, 2, 6, 3, 7), 16);
    }
  } else {
    for (let byte: u32 = 0; byte < itemSize; byte++) {
      for (let item: u32 = 0; item < count; item++)
        store<u8>(to + item * itemSize + byte, load<u8>(from + byte * count + item));
    }
  }
  memory.copy(to + count * itemSize, from + count * itemSize, length % itemSize);
}

/** Loads four 32-bit words, each of whose bytes lie `stride` apart. */
function gatherWords(from: usize, stride: u32): v128 {
  const low = zipLowBytes(v128.load(from), v128.load(from + stride));
  const high = zipLowBytes(v128.load(from + 2 * stride), v128.load(from + 3 * stride));
  return v128.shuffle<u16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11);
}

function zipLowBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function zipHighBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}
