import { type Batches, NO_STRAND } from './batch.js';
import { addEqualRows } from './equal-rows.js';
import { firstUnordered, sortBatch, wholePositions } from './order.js';

/** Forgets strands, and adds up the rows that then have the same position and name. */
export async function* withoutStrands(batches: Batches): Batches {
  for await (const stranded of wholePositions(batches)) {
    const batch = sortBatch({ ...stranded, strand: new Uint8Array(stranded.length).fill(NO_STRAND) });
    yield firstUnordered(batch) < 0 ? batch : addEqualRows(batch);
  }
}
