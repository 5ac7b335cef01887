// The kernel's fast path for counts.ts. A pair is one sample's `mod` and `valid`.
import type { Numbers } from '../../formats/zarr/rows.js';
import { kernel, LEAST_KERNEL_ROWS, Scratch } from '../../io/kernel.js';
import type { Batch } from '../../table/batch.js';

const PADDING = 16;

/** The largest count of each type that the kernel takes. A negative one looks larger. */
const MOST_OF_TYPE = new Map<unknown, number>([
  [Uint16Array, 0xffff],
  [Int16Array, 0x7fff],
  [Uint32Array, 2 ** 30 - 1],
  [Int32Array, 2 ** 30 - 1],
]);

/**
 * Fills a whole batch in the kernel, from one store's valids and each name's mods. `offsets` has each sample's place in a
 * row. It returns false for counts that are unusual or wrong, which are left to the caller's loop.
 */
export function placeAllPairs(
  modsByName: readonly Numbers[],
  valids: Numbers,
  firstRow: Int32Array,
  offsets: Int32Array,
  { counts, width }: Batch,
): boolean {
  const wasm = firstRow[firstRow.length - 1] >= LEAST_KERNEL_ROWS && width === 2 * offsets.length ? kernel() : null;
  const most = MOST_OF_TYPE.get(valids.constructor);
  if (!wasm || most === undefined || modsByName.some((mods) => mods.constructor !== valids.constructor)) return false;

  // The kernel takes four samples at a time. Those past the last are put where the first of their four overwrites them.
  const places = new Int32Array(4 * Math.ceil(offsets.length / 4)).map(
    (_, sample) => 8 * offsets[sample < offsets.length ? sample : sample & ~3],
  );
  const scratch = new Scratch(wasm);
  const [firstRowsAt, placesAt, validsAt, ...modsAt] = [firstRow, places, valids, ...modsByName].map((values) =>
    scratch.put(values, PADDING),
  );
  const countsAt = scratch.take(counts.byteLength);
  let longest = 2;
  for (let group = 1; group < firstRow.length; group++)
    longest = Math.max(longest, firstRow[group] - firstRow[group - 1]);
  const bound = Math.min(most, Math.floor(2 ** 31 / longest) - 1);
  const shape = [firstRow.length - 1, offsets.length, valids.BYTES_PER_ELEMENT, bound] as const;
  const groupStep = 8 * width * modsAt.length;
  const isDone =
    !scratch.isOverfull &&
    modsAt.every((mods, name) =>
      wasm.placePairs(...shape, firstRowsAt, mods, validsAt, placesAt, countsAt + 8 * width * name, groupStep),
    );
  if (isDone) counts.set(new Float64Array(wasm.bytes.buffer, countsAt, counts.length));
  return isDone;
}
