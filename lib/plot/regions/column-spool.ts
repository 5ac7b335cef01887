import { Spool } from '../../io/spool.js';
import type { Passes } from '../../stats/distribution.js';

const BLOCK_ROWS = 1024;

/** Takes rows of numbers, and gives back one column at a time without reading the others. */
export class ColumnSpool {
  private readonly spool = new Spool();
  /** Column by column. */
  private readonly block: Float64Array;
  private rows = 0;

  constructor(width: number) {
    this.block = new Float64Array(width * BLOCK_ROWS);
  }

  add(values: Float64Array): void {
    const { block, rows } = this;
    for (let column = 0; column < values.length; column++) block[column * BLOCK_ROWS + rows] = values[column];
    this.rows = (rows + 1) % BLOCK_ROWS;
    if (this.rows === 0) this.spool.append(block);
  }

  /** NaN is passed over. */
  passesOver(column: number): Passes {
    const { spool, block } = this;
    const stored = new Float64Array(BLOCK_ROWS);
    return (visit) => {
      const visitAll = (values: Float64Array): void => {
        for (const value of values) if (!Number.isNaN(value)) visit(value);
      };
      for (let offset = column * stored.byteLength; offset < spool.size; offset += block.byteLength) {
        spool.read(stored, offset);
        visitAll(stored);
      }
      visitAll(block.subarray(column * BLOCK_ROWS, column * BLOCK_ROWS + this.rows));
    };
  }

  close(): void {
    this.spool.close();
  }
}
