// Most columns of text have one length in every row, so their offsets need not be written or read one by one.

const MOST_KEPT_SIZE = 256;
const kept = new Map<number, Int32Array>();

/** The offsets of `rows` texts of `size` bytes each. They must not be changed. */
export function evenOffsets(size: number, rows: number): Int32Array {
  let offsets = kept.get(size);
  if (!offsets || offsets.length <= rows) {
    offsets = new Int32Array(rows + 1);
    for (let row = 0; row <= rows; row++) offsets[row] = row * size;
    if (size <= MOST_KEPT_SIZE && rows <= 1 << 14) kept.set(size, offsets);
  }
  return offsets.subarray(0, rows + 1);
}
