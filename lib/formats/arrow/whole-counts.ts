// The usual counts, unsigned 32-bit, between Arrow's columns and a batch's rows. The kernel does that several times as
// fast as a plain loop. Each function declines what is unusual, or wrong, and leaves it to the caller's loop.
import { kernel, LEAST_KERNEL_ROWS, Scratch } from '../../io/kernel.js';
import type { Batch } from '../../table/batch.js';
import type { Numbers } from './numbers.js';

const roundUpToFour = (count: number): number => 4 * Math.ceil(count / 4);

/** Views of the kernel's scratch space. */
export function wholeColumns({ counts, length, width }: Batch): Uint32Array[] | undefined {
  const wasm = length >= LEAST_KERNEL_ROWS ? kernel() : null;
  if (!wasm) return undefined;
  const scratch = new Scratch(wasm);
  const rows = scratch.put(counts, 32);
  // Columns a power of two apart would fight over the same few lines of the cache.
  const columnStep = 4 * roundUpToFour(length) + 64;
  const columns = scratch.take(roundUpToFour(width) * columnStep);
  if (scratch.isOverfull || !wasm.toWholes(rows, counts.length)) return undefined;
  wasm.rowsToColumns(length, width, rows, columns, columnStep);
  return Array.from(
    { length: width },
    (_, column) => new Uint32Array(wasm.bytes.buffer, columns + column * columnStep, length),
  );
}

/** Fills the batch from `columns`, which are each sample's mod and valid in turn, starting at their row `from`. */
export function fillFromPairs(columns: readonly Numbers[], from: number, { counts, length, width }: Batch): boolean {
  const wasm = length >= LEAST_KERNEL_ROWS ? kernel() : null;
  if (!wasm || !columns.every((column) => column instanceof Uint32Array)) return false;
  const scratch = new Scratch(wasm);
  const rows = scratch.take(8 * roundUpToFour(length) * width);
  const sources = columns.map((column) => scratch.put(column.subarray(from, from + length), 16));
  if (scratch.isOverfull) return false;
  for (let mod = 0; mod < width; mod += 2) {
    if (!wasm.pairToRows(length, sources[mod], sources[mod + 1], rows + 8 * mod, 8 * width)) return false;
  }
  counts.set(new Float64Array(wasm.bytes.buffer, rows, counts.length));
  return true;
}
