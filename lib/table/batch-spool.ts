import { setImmediate as nextTurn } from 'node:timers/promises';
import { Spool } from '../io/spool.js';
import { allocateBatch, type Batch, batchByteLength, type Batches } from './batch.js';

type Description = Pick<Batch, 'chrom' | 'length' | 'names' | 'width' | 'texts'>;

/** Keeps batches for another pass. Iterate it as often as needed, then close it. */
export class BatchSpool implements Iterable<Batch> {
  private readonly spool = new Spool();

  append(batch: Batch): void {
    const { chrom, length, names, width, texts } = batch;
    const description = Buffer.from(JSON.stringify({ chrom, length, names, width, texts } satisfies Description));
    // The columns go in the order in which allocateBatch lays them out.
    const columns = [batch.counts, batch.sites, batch.start, batch.end, batch.name, batch.strand];
    for (const part of [Uint32Array.of(description.length), description, ...columns]) this.spool.append(part);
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
    const readNext = (length: number): Buffer<ArrayBuffer> => {
      const bytes = Buffer.from(new ArrayBuffer(length));
      this.spool.read(bytes, offset);
      offset += length;
      return bytes;
    };
    while (offset < Math.min(to, this.size)) {
      const description = JSON.parse(readNext(new Uint32Array(readNext(4).buffer)[0]).toString()) as Description;
      yield allocateBatch(description, readNext(batchByteLength(description)).buffer);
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
