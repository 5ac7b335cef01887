// Copies records out of the buffers that they were read into, so that they can be kept or sent to a worker.
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import type { RecordBatches } from './record-batches.js';

/** A block ends once it has this many bytes, which is far below where offsets stop being small integers. */
const LARGEST_BLOCK = 1 << 26;

/** Copies records into blocks with memory of their own, which can be moved to a worker. */
export function packRecords(records: readonly BamRecord[]): Uint8Array[] {
  const blocks: Uint8Array[] = [];
  for (let first = 0, next = 0; first < records.length; first = next) {
    let size = 0;
    for (; next < records.length && size < LARGEST_BLOCK; next++) size += records[next].to - records[next].from;
    const block = Buffer.allocUnsafeSlow(size);
    // Records that lie side by side are copied together.
    for (let index = first, at = 0; index < next;) {
      const { bytes, from } = records[index];
      let { to } = records[index++];
      while (index < next && records[index].bytes === bytes && records[index].from === to) ({ to } = records[index++]);
      at += bytes.copy(block, at, from, to);
    }
    blocks.push(block);
  }
  return blocks;
}

/** Gives the records of one batch, copied if they are so few that holding them would keep far more memory alive. */
export function compacted(records: readonly BamRecord[]): readonly BamRecord[] {
  const size = records.reduce((sum, { from, to }) => sum + to - from, 0);
  if (records.length === 0 || 4 * size >= records[0].bytes.buffer.byteLength) return records;
  return packRecords(records).flatMap((block) => recordsIn(block, records[0].file));
}

/** Packs records into blocks of about `size` bytes. Where a block ends depends on the records alone. */
export async function* packBlocks(batches: RecordBatches, size: number): AsyncGenerator<Uint8Array> {
  let held: BamRecord[] = [];
  let heldSize = 0;
  for await (const records of batches) {
    for (const record of compacted(records)) {
      held.push(record);
      heldSize += record.to - record.from;
      if (heldSize < size) continue;
      yield* packRecords(held);
      held = [];
      heldSize = 0;
    }
  }
  yield* packRecords(held);
}
