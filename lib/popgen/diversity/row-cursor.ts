import { allocateBatch, type Batch, type Batches } from '../../table/batch.js';

const NO_ROWS = allocateBatch({ chrom: '', length: 0, names: [], width: 0, texts: [] });

/** A place in a stream of rows. It waits only between batches, so that a loop over rows stays synchronous. */
export class RowCursor {
  /** The batch has no rows once the stream has ended. */
  batch: Batch = NO_ROWS;
  row = 0;
  private hasEnded = false;
  private readonly batches: AsyncIterator<Batch> | Iterator<Batch>;

  constructor(batches: Batches | Iterable<Batch>) {
    this.batches = Symbol.asyncIterator in batches ? batches[Symbol.asyncIterator]() : batches[Symbol.iterator]();
  }

  get needsFill(): boolean {
    return !this.hasEnded && this.row === this.batch.length;
  }

  async fill(): Promise<void> {
    if (!this.needsFill) return;
    const next = await this.batches.next();
    this.hasEnded = next.done === true;
    this.batch = next.done ? NO_ROWS : next.value;
    this.row = 0;
  }
}
