import { allocateBatch, type Batch, copyNumbers, sliceBatch } from './batch.js';
import { Names } from './names.js';

const MOST_ROWS = 4096;
/** This many counts stay in the cache. */
const USUAL_COUNTS = 1 << 16;
/** Each batch has a cost for each column, which would swamp the rows of a wide table if it had fewer than this. */
const FEWEST_ROWS = 128;
const MOST_COUNTS = 1 << 19;

/** How many rows a full batch has. */
export function batchRows(width: number): number {
  const rows = Math.max(USUAL_COUNTS / width, Math.min(FEWEST_ROWS, MOST_COUNTS / width));
  return Math.max(1, Math.min(MOST_ROWS, Math.floor(rows)));
}

/**
 * Collects rows into batches. Call `add`, fill in the row's counts, and hand on what `drain` gives every so often:
 *
 *     const at = builder.add(chrom, start, end, name, strand);
 *     builder.counts[at] = mod;
 */
export class BatchBuilder {
  /** Zero wherever nothing has been written. Always the same array. */
  readonly counts: Float64Array;
  private readonly scratch: Batch;
  private texts: string[][];
  private chrom = '';
  private length = 0;
  private ready: Batch[] = [];

  constructor(
    readonly width: number,
    textWidth = 0,
    readonly names = new Names(),
  ) {
    const length = batchRows(width);
    this.scratch = allocateBatch({ chrom: '', length, names: names.list, width, texts: [] });
    this.counts = this.scratch.counts;
    this.texts = Array.from({ length: textWidth }, () => []);
  }

  /** Adds a row, and returns where its counts start in `counts`. `name` is an id of `names`. */
  add(chrom: string, start: number, end: number, name: number, strand: number, sites = end - start): number {
    const { scratch } = this;
    if (this.length === scratch.length || chrom !== this.chrom) {
      this.endBatch();
      this.chrom = chrom;
    }
    const row = this.length++;
    scratch.start[row] = start;
    scratch.end[row] = end;
    scratch.name[row] = name;
    scratch.strand[row] = strand;
    scratch.sites[row] = sites;
    return row * this.width;
  }

  /** Sets a text column of the row added last. */
  setText(column: number, text: string): void {
    this.texts[column][this.length - 1] = text;
  }

  /** True when `drain` has something. A loop that can make any number of rows must look. */
  get hasBatches(): boolean {
    return this.ready.length > 0;
  }

  /** The batches completed so far. */
  drain(): Batch[] {
    return this.ready.splice(0);
  }

  /** All rows not yet handed on. */
  finish(): Batch[] {
    this.endBatch();
    return this.drain();
  }

  private endBatch(): void {
    const { chrom, length, width, texts } = this;
    if (length === 0) return;
    const batch = allocateBatch({ chrom, length, names: this.names.list, width, texts });
    copyNumbers(sliceBatch(this.scratch, 0, length), batch, 0);
    this.ready.push(batch);
    this.counts.fill(0, 0, length * width);
    this.texts = texts.map(() => []);
    this.length = 0;
  }
}
