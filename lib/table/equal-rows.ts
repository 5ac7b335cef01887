import { type Batch, pickRows } from './batch.js';

/** Adds up the rows of a sorted batch that have the same start, strand and name. */
export function addEqualRows(batch: Batch): Batch {
  const { start, strand, name, counts, width } = batch;
  const repeats = (row: number): boolean =>
    row > 0 && start[row] === start[row - 1] && strand[row] === strand[row - 1] && name[row] === name[row - 1];
  const firsts: number[] = [];
  for (let row = 0; row < batch.length; row++) if (!repeats(row)) firsts.push(row);
  const merged = pickRows(batch, firsts);
  for (let row = 0, to = -1; row < batch.length; row++) {
    if (!repeats(row)) to++;
    else
      for (let column = 0; column < width; column++) merged.counts[to * width + column] += counts[row * width + column];
  }
  return merged;
}
