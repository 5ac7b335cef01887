import type { Spool } from '../../io/spool.js';
import { type Batch, rowKey, sliceBatch } from '../../table/batch.js';
import { MergeQueue } from '../../table/merge-queue.js';
import { Names } from '../../table/names.js';
import { repeatedSite } from '../../table/order.js';
import { type Run, RunCursor, RunWriter } from './runs.js';

const SORT_BUFFER_NUMBERS = 1 << 21;
const MERGE_FAN_IN = 64;
// A row in the sort buffer: contig, start, name, strand, then its counts.
const COUNTS_AT = 4;

/**
 * Turns rows in any order into one run per contig. Sorted rows go straight to the spool. From the first row that is
 * out of order, rows are sorted a bufferful at a time, and the runs that gives are merged at the end.
 */
export class RunSorter {
  readonly names = new Names();
  private readonly runs = new Map<string, Run[]>();
  private readonly writer: RunWriter;
  private chrom: string | undefined;
  private last = { start: -1, name: 0, strand: 0 };
  private unsorted: Float64Array | undefined;
  private unsortedLength = 0;
  private readonly contigIds = new Map<string, number>();

  constructor(
    private readonly spool: Spool,
    private readonly width: number,
    private readonly file: string,
    private readonly bufferNumbers = SORT_BUFFER_NUMBERS,
  ) {
    this.writer = new RunWriter(spool, width);
  }

  add(batch: Batch): void {
    const ids = this.names.adopt(batch.names);
    const written = this.unsorted ? 0 : this.writeWhileSorted(batch, ids);
    if (written < batch.length) this.buffer(written === 0 ? batch : sliceBatch(batch, written, batch.length), ids);
  }

  /** Each contig's run, in order of first appearance. */
  finish(): Map<string, Run> {
    this.sortBuffer();
    this.beginRun(undefined);
    return new Map([...this.runs].map(([chrom, runs]) => [chrom, this.mergeAll(chrom, runs)]));
  }

  /** Returns how many rows were in order. */
  private writeWhileSorted(batch: Batch, ids: readonly number[]): number {
    const { start, name, strand, counts, length } = batch;
    const { ranks } = this.names;
    if (batch.chrom !== this.chrom) {
      if (this.runs.has(batch.chrom)) return 0;
      this.beginRun(batch.chrom);
    }
    // The key is worked out afresh, because a new name changes the ranks.
    let lastKey = rowKey(this.last.start, this.last.strand, ranks[this.last.name]);
    let row = 0;
    for (; row < length; row++) {
      const id = ids[name[row]];
      const key = rowKey(start[row], strand[row], ranks[id]);
      if (key <= lastKey) break;
      lastKey = key;
      this.writer.add(start[row], id, strand[row], counts, row * this.width);
    }
    if (row > 0) this.last = { start: start[row - 1], name: ids[name[row - 1]], strand: strand[row - 1] };
    return row;
  }

  private beginRun(chrom: string | undefined): void {
    if (this.chrom !== undefined) this.runs.get(this.chrom)?.push(this.writer.endRun());
    if (chrom !== undefined && !this.runs.has(chrom)) this.runs.set(chrom, []);
    this.chrom = chrom;
    this.last = { start: -1, name: 0, strand: 0 };
  }

  private buffer(batch: Batch, ids: readonly number[]): void {
    const { width, contigIds } = this;
    const rows = (this.unsorted ??= new Float64Array(this.bufferNumbers + COUNTS_AT + width));
    const contig = contigIds.get(batch.chrom) ?? contigIds.size;
    contigIds.set(batch.chrom, contig);
    for (let row = 0; row < batch.length; row++) {
      if (this.unsortedLength >= this.bufferNumbers) this.sortBuffer();
      const at = this.unsortedLength;
      rows[at] = contig;
      rows[at + 1] = batch.start[row];
      rows[at + 2] = ids[batch.name[row]];
      rows[at + 3] = batch.strand[row];
      for (let column = 0; column < width; column++) rows[at + COUNTS_AT + column] = batch.counts[row * width + column];
      this.unsortedLength += COUNTS_AT + width;
    }
  }

  private sortBuffer(): void {
    const rows = this.unsorted;
    if (!rows) return;
    const { ranks } = this.names;
    const chroms = [...this.contigIds.keys()];
    const stride = COUNTS_AT + this.width;
    const keyAt = (at: number): number => rowKey(rows[at + 1], rows[at + 3], ranks[rows[at + 2]]);
    const order = Array.from({ length: this.unsortedLength / stride }, (_, row) => row * stride);
    order.sort((a, b) => rows[a] - rows[b] || keyAt(a) - keyAt(b));

    order.forEach((at, index) => {
      const chrom = chroms[rows[at]];
      if (index === 0 || chrom !== this.chrom) this.beginRun(chrom);
      else if (keyAt(at) === keyAt(order[index - 1]))
        throw this.repeated(chrom, rows[at + 1], rows[at + 3], rows[at + 2]);
      this.writer.add(rows[at + 1], rows[at + 2], rows[at + 3], rows, at + COUNTS_AT);
    });
    this.unsortedLength = 0;
  }

  private mergeAll(chrom: string, runs: Run[]): Run {
    while (runs.length > 1) runs.push(this.merge(chrom, runs.splice(0, MERGE_FAN_IN)));
    return runs[0];
  }

  private merge(chrom: string, runs: readonly Run[]): Run {
    const { spool, width, names } = this;
    const queue = new MergeQueue(runs.map((run) => new RunCursor(spool, width, names.ranks, run.size).open(run)));
    let lastKey = -1;
    while (queue.first.key < Infinity) {
      const { key, start, name, strand, counts } = queue.first;
      if (key === lastKey) throw this.repeated(chrom, start, strand, name);
      lastKey = key;
      this.writer.add(start, name, strand, counts, 0);
      queue.advance();
    }
    return this.writer.endRun();
  }

  private repeated(chrom: string, start: number, strand: number, name: number): Error {
    return repeatedSite(chrom, start, strand, this.names.list[name], this.file);
  }
}
