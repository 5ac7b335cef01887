import { type Batch, type Batches, NO_STRAND, pickRows } from './batch.js';
import { firstUnordered, sortBatch, wholePositions } from './order.js';

/** Forgets strands, and adds up the rows that then have the same position and name. */
export async function* withoutStrands(batches: Batches): Batches {
  for await (const stranded of wholePositions(batches)) {
    const batch = sortBatch({ ...stranded, strand: new Uint8Array(stranded.length).fill(NO_STRAND) });
    yield firstUnordered(batch) < 0 ? batch : sumRepeats(batch);
  }
}

function sumRepeats(batch: Batch): Batch {
  const { start, name, counts, width } = batch;
  const isRepeat = (row: number): boolean => row > 0 && start[row] === start[row - 1] && name[row] === name[row - 1];
  const firsts = [...start.keys()].filter((row) => !isRepeat(row));
  const summed = pickRows(batch, firsts);
  for (let row = 0, to = -1; row < batch.length; row++) {
    if (!isRepeat(row)) to++;
    else
      for (let column = 0; column < width; column++) summed.counts[to * width + column] += counts[row * width + column];
  }
  return summed;
}
