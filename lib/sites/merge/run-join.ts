import { allocateBatch, type Batch, setRowKeys } from '../../table/batch.js';
import { batchRows } from '../../table/builder.js';
import type { RunReader } from './run-readers.js';

const ROWS_IN_A_JOIN = 1 << 18;

/** How many rows each of so many runs may bring to a join. */
export const rowsEach = (runs: number): number => Math.max(64, Math.ceil(ROWS_IN_A_JOIN / runs));

/** One run's part in a join. */
export interface Side<Reader = RunReader> {
  readonly reader: Reader;
  /** The joined column that each of its counts is added to. */
  readonly targets: Int32Array;
}

/** Is told, after a side has been added, which joined row each of its rows from `from` on went to. */
export type SideVisitor = (reader: RunReader, from: number, rows: Int32Array) => void;

/** The outer join of runs of one contig, a batch at a time: first the union of their next keys, then their counts. */
export class RunJoin {
  readonly mostRows: number;
  private union: Float64Array;
  private spare: Float64Array;
  private readonly rows: Int32Array;

  /** `names` are in the order of the readers' ranks. */
  constructor(
    private readonly width: number,
    private readonly names: readonly string[],
  ) {
    this.mostRows = batchRows(width);
    this.union = new Float64Array(this.mostRows + 1);
    this.spare = new Float64Array(this.mostRows + 1);
    this.rows = new Int32Array(this.mostRows);
  }

  /** Undefined when all the runs are used up. */
  next(chrom: string, all: readonly Side[], visit?: SideVisitor): Batch | undefined {
    const wanted = Math.min(this.mostRows, rowsEach(all.length) / 2);
    const sides = all.filter(({ reader }) => reader.fill(wanted));
    if (sides.length === 0) return undefined;
    // Past the end of what any side holds, that side's keys are not yet known.
    let horizon = sides.reduce((least, { reader }) => Math.min(least, reader.keys[reader.length - 1]), Infinity);
    let length = 0;
    for (const { reader } of sides) {
      length = this.unite(length, reader, horizon);
      if (length === this.mostRows) horizon = this.union[length - 1];
    }

    const batch = allocateBatch({ chrom, length, names: this.names, width: this.width, texts: [] });
    setRowKeys(batch, this.union);
    for (const side of sides) {
      const from = side.reader.at;
      const count = this.addCounts(side, batch);
      visit?.(side.reader, from, this.rows.subarray(0, count));
    }
    return batch;
  }

  /** Merges the reader's keys up to `horizon` into the union, keeping no more than a batch can hold. */
  private unite(length: number, { keys, at, length: end }: RunReader, horizon: number): number {
    const { union, spare, mostRows } = this;
    union[length] = Infinity;
    let size = 0;
    for (let known = 0, row = at; size < mostRows;) {
      const old = union[known];
      const key = row < end ? keys[row] : Infinity;
      const least = old < key ? old : key;
      if (least > horizon) break;
      spare[size++] = least;
      if (old === least) known++;
      if (key === least) row++;
    }
    this.union = spare;
    this.spare = union;
    return size;
  }

  /** Returns how many of the side's rows are in the batch. */
  private addCounts({ reader, targets }: Side, { counts, length, width }: Batch): number {
    const { union, rows } = this;
    const { keys, at: from, length: end, counts: source } = reader;
    let count = 0;
    for (let row = 0; row < length && from + count < end; row++) {
      if (union[row] === keys[from + count]) rows[count++] = row;
    }
    const stride = targets.length;
    for (let column = 0; column < stride; column++) {
      const target = targets[column];
      for (let index = 0, at = from * stride + column; index < count; index++, at += stride) {
        counts[rows[index] * width + target] += source[at];
      }
    }
    reader.at += count;
    return count;
  }
}
