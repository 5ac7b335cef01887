import { type Batch, rowKey } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Names } from '../../table/names.js';

// A row here is its contig, start, name and strand, then its counts.
const COUNTS_AT = 4;

/** Holds rows of any contigs in one flat array, since a shuffled file comes as a batch for each row. */
export class SortBuffer {
  private readonly rows: Float64Array;
  private readonly stride: number;
  private length = 0;
  private readonly contigIds = new Map<string, number>();

  /** The batches' name ids must be those of `names`. */
  constructor(
    private readonly width: number,
    private readonly names: Names,
    numbers: number,
  ) {
    this.stride = COUNTS_AT + width;
    this.rows = new Float64Array(this.stride * Math.ceil(numbers / this.stride));
  }

  /** Adds rows from `from` on, until it is full. Returns the first row that was not added. */
  add(batch: Batch, from: number): number {
    const { rows, width, contigIds } = this;
    const contig = contigIds.get(batch.chrom) ?? contigIds.size;
    contigIds.set(batch.chrom, contig);
    let row = from;
    for (; row < batch.length && this.length < rows.length; row++) {
      const at = this.length;
      rows[at] = contig;
      rows[at + 1] = batch.start[row];
      rows[at + 2] = batch.name[row];
      rows[at + 3] = batch.strand[row];
      for (let column = 0; column < width; column++) rows[at + COUNTS_AT + column] = batch.counts[row * width + column];
      this.length += this.stride;
    }
    return row;
  }

  /** Empties the buffer: contigs in order of first appearance, each sorted. */
  *drain(): Generator<Batch> {
    const { rows, stride, width } = this;
    const { ranks } = this.names;
    const chroms = [...this.contigIds.keys()];
    const keyAt = (at: number): number => rowKey(rows[at + 1], rows[at + 3], ranks[rows[at + 2]]);
    const order = Array.from({ length: this.length / stride }, (_, row) => row * stride);
    order.sort((a, b) => rows[a] - rows[b] || keyAt(a) - keyAt(b));
    this.length = 0;

    const builder = new BatchBuilder(width, 0, this.names);
    for (const from of order) {
      const at = builder.add(chroms[rows[from]], rows[from + 1], rows[from + 1] + 1, rows[from + 2], rows[from + 3]);
      for (let column = 0; column < width; column++) builder.counts[at + column] = rows[from + COUNTS_AT + column];
      if (builder.hasBatches) yield* builder.drain();
    }
    yield* builder.finish();
  }
}
