import type { Batch, Batches } from '../../table/batch.js';
import type { FieldCache } from './fields.js';
import type { LineReader } from './line-reader.js';
import { decimalAt } from './numbers.js';

/** Calls `parse` at each line that the call before left unread, and closes the reader in the end. */
export async function* parseBlocks(lines: LineReader, parse: () => Batch | undefined): Batches {
  try {
    while (await lines.fill()) {
      while (lines.next()) {
        const batch = parse();
        if (batch) yield batch;
      }
    }
  } finally {
    await lines.close();
  }
}

/**
 * The reader's current line and those after it that are rows like it, read a column at a time. That is several times
 * faster than a row at a time. Anything unusual, errors included, is left to the reader's own methods.
 */
export class RowBlock {
  readonly length: number;
  private readonly first: number;
  private readonly stride: number;
  private current = 0;

  /** The rows all have the same text in `keyField`, the contig. */
  constructor(
    private readonly lines: LineReader,
    keyField: number,
  ) {
    this.length = lines.countAlike(keyField);
    this.first = lines.first;
    this.stride = lines.count;
  }

  /** The reader, moved to one of the rows. */
  at(row: number): LineReader {
    this.lines.moveBy(row - this.current);
    this.lines.line += row - this.current;
    this.current = row;
    return this.lines;
  }

  /** Leaves the reader ready for the line after the block. */
  finish(): void {
    this.at(this.length - 1);
  }

  positions(field: number, target: Uint32Array): void {
    const values = this.integers(field);
    target.set(values);
    for (let row = values.indexOf(-1); row >= 0; row = values.indexOf(-1, row + 1))
      target[row] = this.at(row).position(field);
  }

  /** Adds a field of whole numbers to one column of `target`, whose rows are `width` long. */
  addWholes(field: number, target: Float64Array, column = 0, width = 1): void {
    const values = this.integers(field);
    for (let row = 0, to = column; row < values.length; row++, to += width) {
      const small = values[row];
      if (small >= 0) target[to] += small;
      else target[to] += this.at(row).whole(field);
    }
  }

  /** Fills `target` with the numbers of some fields, row by row. */
  numbers(fields: Int32Array, target: Float64Array): void {
    const { length, stride } = this;
    const values = this.lines.splitter.integers(this.first, 1, length * stride);
    for (let row = 0, from = 0, to = 0; row < length; row++, from += stride) {
      for (let column = 0; column < fields.length; column++, to++) {
        const small = values[from + fields[column]];
        if (small >= 0) target[to] = small;
        else target[to] = this.at(row).number(fields[column]);
      }
    }
  }

  /** Each row's number in a field, or NaN where it holds none. */
  decimals(field: number): Float64Array {
    const { bytes, splitter } = this.lines;
    const { befores, ends } = splitter;
    const values = new Float64Array(this.length);
    for (let row = 0, at = this.first + field; row < values.length; row++, at += this.stride)
      values[row] = decimalAt(bytes, befores[at] + 1, ends[at]);
    return values;
  }

  /** What each row's text means, which must be a small whole number. Fastest for text of one byte. */
  labels(field: number, meanings: FieldCache<number>, target: Uint8Array | Uint16Array): void {
    const { length, stride } = this;
    const { bytes, splitter } = this.lines;
    if (splitter.countSame(this.first + field, stride, length) === length) {
      target.fill(meanings.get(this.at(0), field));
      return;
    }
    const { befores, ends } = splitter;
    const { ofByte } = meanings;
    for (let row = 0, at = this.first + field; row < length; row++, at += stride) {
      const start = befores[at] + 1;
      const isByte = ends[at] - start === 1;
      let meaning = isByte ? ofByte[bytes[start]] : undefined;
      if (meaning === undefined) {
        meaning = meanings.get(this.at(row), field);
        if (isByte) ofByte[bytes[start]] = meaning;
      }
      target[row] = meaning;
    }
  }

  /** Each row's text in a field. */
  texts(field: number, cache: FieldCache<string>): string[] {
    return Array.from({ length: this.length }, (_, row) => cache.get(this.at(row), field));
  }

  private integers(field: number): Int32Array {
    return this.lines.splitter.integers(this.first + field, this.stride, this.length);
  }
}
