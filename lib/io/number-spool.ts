import { Spool } from './spool.js';

const BLOCK_RECORDS = 1024;

/** Records of some numbers, kept for further passes: a chart's scales are known only once its input has ended. */
export class NumberSpool {
  private readonly spool = new Spool();
  /** Column by column, so that one can be read without the others. */
  private readonly block: Float64Array;
  private records = 0;
  private column = 0;

  constructor(private readonly width: number) {
    this.block = new Float64Array(width * BLOCK_RECORDS);
  }

  /** Takes the next number of the current record. */
  push(value: number): this {
    this.block[this.column++ * BLOCK_RECORDS + this.records] = value;
    if (this.column < this.width) return this;
    this.column = 0;
    this.records = (this.records + 1) % BLOCK_RECORDS;
    if (this.records === 0) this.spool.append(this.block);
    return this;
  }

  /** The columns from `first` up to `end`, some records at a time. Each block is overwritten by the next. */
  *blocks(first = 0, end = this.width): Generator<Float64Array[]> {
    const { spool, block } = this;
    const columnsIn = (numbers: Float64Array, length: number): Float64Array[] =>
      Array.from({ length: end - first }, (_, at) => numbers.subarray(at * BLOCK_RECORDS, at * BLOCK_RECORDS + length));
    const stored = new Float64Array((end - first) * BLOCK_RECORDS);
    for (let offset = 0; offset < spool.size; offset += block.byteLength) {
      spool.read(stored, offset + first * BLOCK_RECORDS * stored.BYTES_PER_ELEMENT);
      yield columnsIn(stored, BLOCK_RECORDS);
    }
    yield columnsIn(block.subarray(first * BLOCK_RECORDS), this.records);
  }

  close(): void {
    this.spool.close();
  }
}
