import { limitGarbage } from '../../io/garbage.js';
import type { Spool } from '../../io/spool.js';
import { type Batch, rowKey, sliceBatch } from '../../table/batch.js';
import { compareNames, Names, renamed } from '../../table/names.js';
import { firstUnordered, repeatedSite } from '../../table/order.js';
import { RunJoin } from './run-join.js';
import { RunReader } from './run-readers.js';
import { appendBlock, type Run } from './runs.js';
import { SortBuffer } from './sort-buffer.js';

const MERGE_FAN_IN = 64;
const MANY_CONTIGS = 10_000;

export interface SorterSizes {
  /** A join holds a block of every input. */
  readonly blockRows: number;
  readonly bufferNumbers?: number;
}

/**
 * Turns rows in any order into one run per contig. Sorted rows go straight to the spool. From the first batch that is
 * out of order, rows are sorted a bufferful at a time, and the runs that gives are merged at the end.
 */
export class RunSorter {
  readonly names = new Names();
  /** Whether every count so far is below 2^32. */
  fits32Bits = true;
  private readonly runs = new Map<string, Run[]>();
  private runStart: number;
  /** The last rows of the run being written. */
  private last: Batch | undefined;
  private unsorted: SortBuffer | undefined;

  constructor(
    private readonly spool: Spool,
    private readonly width: number,
    private readonly file: string,
    private readonly sizes: SorterSizes,
  ) {
    this.runStart = spool.size;
  }

  add(rows: Batch): void {
    const batch = renamed(rows, this.names);
    const isNext = this.continuesRun(batch) || !this.runs.has(batch.chrom);
    if (!this.unsorted && isNext && firstUnordered(batch) < 0) {
      this.write(batch);
      return;
    }
    const buffer = (this.unsorted ??= new SortBuffer(this.width, this.names, this.sizes.bufferNumbers ?? 1 << 21));
    for (let row = buffer.add(batch, 0); row < batch.length; row = buffer.add(batch, row)) this.writeBuffer();
  }

  /** Each contig's run, in order of first appearance. */
  finish(): Map<string, Run> {
    this.writeBuffer();
    this.endRun();
    for (const [chrom, runs] of this.runs) while (runs.length > 1) this.merge(chrom, runs.splice(0, MERGE_FAN_IN));
    return new Map([...this.runs].map(([chrom, [run]]) => [chrom, run]));
  }

  private continuesRun(batch: Batch): boolean {
    const { last } = this;
    const keyOf = ({ start, strand, name }: Batch, row: number): number =>
      rowKey(start[row], strand[row], this.names.ranks[name[row]]);
    return last?.chrom === batch.chrom && keyOf(last, last.length - 1) < keyOf(batch, 0);
  }

  private write(batch: Batch): void {
    const { blockRows } = this.sizes;
    if (!this.continuesRun(batch)) this.endRun();
    if (!this.runs.has(batch.chrom)) this.runs.set(batch.chrom, []);
    if (this.runs.size === MANY_CONTIGS) limitGarbage();
    for (let from = 0; from < batch.length; from += blockRows) {
      const block = sliceBatch(batch, from, Math.min(from + blockRows, batch.length));
      if (!appendBlock(this.spool, block)) this.fits32Bits = false;
    }
    this.last = batch;
  }

  private endRun(): void {
    if (this.last)
      this.runs.get(this.last.chrom)?.push({ offset: this.runStart, size: this.spool.size - this.runStart });
    this.runStart = this.spool.size;
    this.last = undefined;
  }

  private writeBuffer(): void {
    for (const batch of this.unsorted?.drain() ?? []) {
      this.refuseRepeat(batch, firstUnordered(batch));
      this.write(batch);
    }
  }

  private merge(chrom: string, runs: readonly Run[]): void {
    const { spool, width, names } = this;
    const targets = Int32Array.from({ length: width }, (_, column) => column);
    const sides = runs.map((run) => ({ reader: new RunReader(spool, width, names.ranks).open(run), targets }));
    const join = new RunJoin(width, names.list.toSorted(compareNames));
    const sources = new Uint8Array(join.mostRows);
    const countSources = (_: RunReader, __: number, rows: Int32Array): void => {
      for (const row of rows) sources[row]++;
    };
    for (let batch; (batch = join.next(chrom, sides, countSources)); sources.fill(0)) {
      this.refuseRepeat(
        batch,
        sources.findIndex((count) => count > 1),
      );
      this.write(renamed(batch, names));
    }
    this.endRun();
  }

  private refuseRepeat(batch: Batch, row: number): void {
    if (row >= 0) throw repeatedSite(batch, row, this.file);
  }
}
