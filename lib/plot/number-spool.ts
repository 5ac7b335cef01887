import { Spool } from '../io/spool.js';

const BLOCK_NUMBERS = 1 << 16;

/** Records of a few numbers, kept for further passes: a chart's scales are known only once its input has ended. */
export class NumberSpool {
  private readonly spool = new Spool();
  private readonly block: Float64Array;
  private used = 0;

  constructor(readonly width: number) {
    this.block = new Float64Array(Math.ceil(BLOCK_NUMBERS / width) * width);
  }

  /** Takes the next number of the current record. */
  push(value: number): this {
    this.block[this.used++] = value;
    if (this.used === this.block.length) {
      this.spool.append(this.block);
      this.used = 0;
    }
    return this;
  }

  /** Whole records, end to end. Each block is overwritten by the next. */
  *blocks(): Generator<Float64Array> {
    const stored = new Float64Array(this.block.length);
    for (let offset = 0; offset < this.spool.size; offset += stored.byteLength) {
      this.spool.read(stored, offset);
      yield stored;
    }
    yield this.block.subarray(0, this.used);
  }

  close(): void {
    this.spool.close();
  }
}
