// The order in which contigs are written. It is the header's, unless that would keep too many of the VCF's rows waiting.
import { InputError, quote } from '../../io/errors.js';
import { type Batch, batchByteLength, type Batches } from '../../table/batch.js';
import type { Stretch } from '../../table/contigs.js';

const MOST_BYTES_AHEAD = 16 << 20;
/** What a batch costs besides its rows, which counts when contigs are short. */
const BATCH_OVERHEAD = 1000;

const sizeOf = (batch: Batch): number => batchByteLength(batch) + BATCH_OVERHEAD;

/** Without an index, only reading on can tell a contig that has no records from one whose records come later. */
export class ContigQueue {
  private readonly source: AsyncIterator<Batch>;
  /** The batches that have been read ahead, in the file's order. */
  private readonly waiting = new Map<string, Batch[]>();
  private bytes = 0;
  private hasEnded = false;
  /** The contig of the batch read last. Only it can have more. */
  private latest: string | undefined;

  /** `isOrdered` promises that the batches come in the order of the stretches. */
  constructor(
    batches: Batches,
    private readonly file: string,
    private readonly isOrdered: boolean,
  ) {
    this.source = batches[Symbol.asyncIterator]();
  }

  /** Yields each stretch once. Take its rows from `on` before asking for the next. */
  async *inOutputOrder(stretches: readonly Stretch[]): AsyncGenerator<Stretch> {
    const pending = new Map(stretches.map((stretch) => [stretch.chrom, stretch]));
    for (const [chrom, stretch] of pending) {
      if (!(await this.lookFor(chrom))) break;
      pending.delete(chrom);
      yield stretch;
    }
    // From here on the file sets the order, and the contigs that have no records come last.
    while (this.waiting.size > 0 || (await this.readOne())) {
      const [chrom] = this.waiting.keys();
      const stretch = pending.get(chrom);
      if (!stretch) {
        throw new InputError(`its index does not fit its records of ${quote(chrom)}; index it again`, {
          file: this.file,
        });
      }
      pending.delete(chrom);
      yield stretch;
    }
    yield* pending.values();
  }

  async *on(chrom: string): Batches {
    const { waiting } = this;
    for (let batches = waiting.get(chrom); batches; batches = waiting.get(chrom)) {
      waiting.delete(chrom);
      for (const batch of batches) this.bytes -= sizeOf(batch);
      yield* batches;
      if (this.latest === chrom) await this.readOne();
    }
  }

  /** Reads on until the contig's rows have begun, or it is known to have none. False if that would take too much memory. */
  private async lookFor(chrom: string): Promise<boolean> {
    while (!this.hasEnded && !this.waiting.has(chrom) && !(this.isOrdered && this.waiting.size > 0)) {
      if (this.bytes > MOST_BYTES_AHEAD) return false;
      await this.readOne();
    }
    return true;
  }

  private async readOne(): Promise<boolean> {
    const next = await this.source.next();
    if (next.done) {
      this.hasEnded = true;
      return false;
    }
    this.latest = next.value.chrom;
    const batches = this.waiting.get(next.value.chrom) ?? [];
    batches.push(next.value);
    this.waiting.set(next.value.chrom, batches);
    this.bytes += sizeOf(next.value);
    return true;
  }
}
