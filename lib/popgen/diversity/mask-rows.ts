// Hands out a mask's rows one contig at a time.
import { awaitedLater } from '../../io/chunks.js';
import { BatchSpool } from '../../table/batch-spool.js';
import type { Batch, Batches } from '../../table/batch.js';
import type { Stretch } from '../../table/contigs.js';

export interface MaskRows {
  /** Ask once for each contig, in any order, and be done with its rows before asking for the next. */
  on(chrom: string): Batches | Iterable<Batch>;
  /** Reads to the end, where a writer's failure shows. */
  finish(): Promise<void>;
  close(): void;
}

/** A mask may have its contigs in another order than the VCF. Those that come early wait in a spool. */
export class RowsByContig implements MaskRows {
  private readonly source: AsyncIterator<Batch>;
  private readonly awaited: Set<string>;
  private readonly spool = new BatchSpool();
  private readonly spooled = new Map<string, { from: number; to: number }>();
  /** The first batch is not awaited at once, so that the VCF is read while the mask's reader starts. */
  private next: Promise<IteratorResult<Batch>>;

  constructor(batches: Batches, stretches: readonly Stretch[]) {
    this.source = batches[Symbol.asyncIterator]();
    this.awaited = new Set(stretches.map(({ chrom }) => chrom));
    this.next = awaitedLater(this.source.next());
  }

  async *on(chrom: string): Batches {
    const { awaited, spool, spooled } = this;
    awaited.delete(chrom);
    const range = spooled.get(chrom);
    if (range) {
      yield* spool.between(range.from, range.to);
      return;
    }
    let next = await this.next;
    for (; !next.done && next.value.chrom !== chrom; next = await this.advance()) {
      if (!awaited.has(next.value.chrom)) continue;
      const from = spooled.get(next.value.chrom)?.from ?? spool.size;
      spool.append(next.value);
      spooled.set(next.value.chrom, { from, to: spool.size });
    }
    for (; !next.done && next.value.chrom === chrom; next = await this.advance()) yield next.value;
  }

  async finish(): Promise<void> {
    let next = await this.next;
    while (!next.done) next = await this.advance();
  }

  close(): void {
    this.spool.close();
  }

  private advance(): Promise<IteratorResult<Batch>> {
    return (this.next = this.source.next());
  }
}
