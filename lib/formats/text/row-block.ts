import type { Batch, Batches } from '../../table/batch.js';
import { ZERO } from './bytes.js';
import type { FieldCache } from './fields.js';
import type { LineReader } from './line-reader.js';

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

  /** The values of a few fields, or -1 where one is not of one to nine digits. They last until the next reading. */
  smallIntegers(fields: readonly number[]): Int32Array[] {
    const { splitter } = this.lines;
    return fields.map((field, slot) => splitter.integersAt(slot, this.first + field, this.stride, this.length));
  }

  /** The number that up to three digits make at the start of each row's field. It means nothing where there are none. */
  leadingDigits(field: number): Int16Array {
    const { bytes, splitter } = this.lines;
    const { befores } = splitter;
    const values = new Int16Array(this.length);
    for (let row = 0, at = this.first + field; row < values.length; row++, at += this.stride) {
      const before = befores[at];
      const second = bytes[before + 2] - ZERO;
      const third = bytes[Math.min(before + 3, bytes.length - 1)] - ZERO;
      // These masks are all ones for a digit. A branch would be guessed wrongly in every other row.
      const hasTwo = ((second - 10) & ~second) >> 31;
      const hasThree = (((third - 10) & ~third) >> 31) & hasTwo;
      let value = bytes[before + 1] - ZERO;
      value += hasTwo & (9 * value + second);
      values[row] = value + (hasThree & (9 * value + third));
    }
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
