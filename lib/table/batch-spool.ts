import { setImmediate as nextTurn } from 'node:timers/promises';
import { Spool } from '../io/spool.js';
import { allocateBatch, type Batch, batchByteLength, type Batches } from './batch.js';
import { narrowed, narrowView } from './narrow-counts.js';

type Description = Pick<Batch, 'chrom' | 'length' | 'names' | 'width' | 'texts'>;

/** Keeps batches for another pass. Iterate it as often as needed, then close it. */
export class BatchSpool implements Iterable<Batch> {
  private readonly spool = new Spool();

  append(batch: Batch): void {
    const { chrom, length, names, width, texts } = batch;
    const description = Buffer.from(JSON.stringify({ chrom, length, names, width, texts } satisfies Description));
    const counts = narrowed(batch.counts);
    // The columns go in the order in which allocateBatch lays them out.
    const columns = [counts, batch.sites, batch.start, batch.end, batch.name, batch.strand];
    const head = Uint32Array.of(description.length, counts.BYTES_PER_ELEMENT);
    for (const part of [head, description, ...columns]) this.spool.append(part);
  }

  /** How many bytes have been spooled. */
  get size(): number {
    return this.spool.size;
  }

  [Symbol.iterator](): Generator<Batch> {
    return this.between(0, Infinity);
  }

  /** The batches appended while `size` went from one value to another. */
  *between(from: number, to: number): Generator<Batch> {
    let offset = from;
    const readNext = <View extends ArrayBufferView>(target: View): View => {
      this.spool.read(target, offset);
      offset += target.byteLength;
      return target;
    };
    while (offset < Math.min(to, this.size)) {
      const [descriptionBytes, countBytes] = readNext(new Uint32Array(2));
      const description = JSON.parse(readNext(Buffer.allocUnsafe(descriptionBytes)).toString()) as Description;
      const memory = Buffer.allocUnsafeSlow(batchByteLength(description));
      const batch = allocateBatch(description, memory.buffer);
      const { counts } = batch;
      if (countBytes === counts.BYTES_PER_ELEMENT) readNext(counts);
      else counts.set(readNext(narrowView(countBytes, new ArrayBuffer(countBytes * counts.length), counts.length)));
      readNext(memory.subarray(counts.byteLength));
      yield batch;
    }
  }

  /** The last pass, which closes the spool. */
  async *drain(): Batches {
    try {
      // Waiting lets signals and finished writes be seen between batches.
      for (const batch of this) yield await nextTurn(batch);
    } finally {
      this.close();
    }
  }

  close(): void {
    this.spool.close();
  }
}
