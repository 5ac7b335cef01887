// The columns of a record batch, as views of its body.
import { bytesOf } from '../../io/chunks.js';
import { InputError, quote } from '../../io/errors.js';
import { evenOffsets } from './even-offsets.js';
import { damagedArrow, type RecordBatch } from './messages.js';
import type { ArrowField } from './schema.js';

const ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type Numbers = Exclude<InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>, BigInt64Array | BigUint64Array>;

export interface Texts {
  /** Row `r` is from `offsets[r]` to `offsets[r + 1]` of `bytes`. */
  readonly offsets: Numbers;
  readonly bytes: Buffer;
  /** Every row's length, if they are known to be equal. */
  readonly evenSize?: number;
}

export class Columns {
  /** Where each column's buffers start in the batch's list. */
  private readonly firstBuffers: number[] = [];

  constructor(
    private readonly fields: readonly ArrowField[],
    private readonly batch: RecordBatch,
    private readonly file: string,
  ) {
    let count = 0;
    for (const [column, { type }] of fields.entries()) {
      if (batch.nodes[2 * column] !== batch.rows) throw damagedArrow(file);
      this.firstBuffers.push(count);
      count += type in ARRAYS ? 2 : 3;
    }
    if (batch.buffers.length !== 2 * count) throw damagedArrow(file);
  }

  numbers(column: number): Numbers {
    this.expectNoNulls(column);
    return this.rawNumbers(column);
  }

  texts(column: number): Texts {
    this.expectNoNulls(column);
    return this.rawTexts(column);
  }

  /** Any column as strings. A null is `NA`. */
  strings(column: number): string[] {
    const { rows, nodes } = this.batch;
    let strings: string[];
    if (this.fields[column].type in ARRAYS) {
      strings = Array.from(this.rawNumbers(column), (value) => String(value).replace('Infinity', 'Inf'));
    } else {
      const texts = this.rawTexts(column);
      strings = Array.from({ length: rows }, (_, row) => this.textAt(texts, row));
    }
    if (nodes[2 * column + 1] === 0) return strings;
    const bits = this.view(this.firstBuffers[column], 'uint8', Math.ceil(rows / 8));
    return strings.map((text, row) => ((bits[row >> 3] >> (row & 7)) & 1 ? text : 'NA'));
  }

  textAt({ offsets, bytes }: Texts, row: number): string {
    const from = offsets[row];
    const to = offsets[row + 1];
    if (!(from >= 0 && from <= to && to <= bytes.length)) throw damagedArrow(this.file);
    const text = bytes.toString('utf8', from, to);
    if (/[\t\n\r]/.test(text)) this.fail(`${quote(text)} holds a tab or a line break, which a table cannot`);
    return text;
  }

  private rawNumbers(column: number): Numbers {
    const { name, type } = this.fields[column];
    if (type === 'utf8' || type === 'largeUtf8') this.fail(`the column ${quote(name)} holds text; it must be numbers`);
    return this.view(this.firstBuffers[column] + 1, type, this.batch.rows);
  }

  private rawTexts(column: number): Texts {
    const { name, type } = this.fields[column];
    if (type in ARRAYS) this.fail(`the column ${quote(name)} holds numbers; it must be text`);
    const first = this.firstBuffers[column];
    const offsets = this.view(first + 1, type === 'utf8' ? 'int32' : 'int64', this.batch.rows + 1);
    const bytes = this.buffer(first + 2);
    const { rows } = this.batch;
    const size = offsets[rows] / rows;
    const mayBeEven = Number.isInteger(size) && size > 0 && offsets[rows] <= bytes.length;
    const isEven = mayBeEven && bytesOf(offsets).equals(bytesOf(evenOffsets(size, rows)));
    return { offsets, bytes, evenSize: isEven ? size : undefined };
  }

  private expectNoNulls(column: number): void {
    if (this.batch.nodes[2 * column + 1] === 0) return;
    this.fail(`the column ${quote(this.fields[column].name)} has nulls; fill them in or drop those rows`);
  }

  private buffer(index: number): Buffer<ArrayBuffer> {
    const { buffers, body } = this.batch;
    const offset = buffers[2 * index];
    const end = offset + buffers[2 * index + 1];
    if (offset % 8 !== 0 || end > body.length) throw damagedArrow(this.file);
    return body.subarray(offset, end);
  }

  private view(index: number, type: keyof typeof ARRAYS, length: number): Numbers {
    const bytes = this.buffer(index);
    if (bytes.length < length * ARRAYS[type].BYTES_PER_ELEMENT) throw damagedArrow(this.file);
    const view = new ARRAYS[type](bytes.buffer, bytes.byteOffset, length);
    if (!(view instanceof BigInt64Array || view instanceof BigUint64Array)) return view;
    const numbers = Float64Array.from(view, Number);
    if (!numbers.every(Number.isSafeInteger)) this.fail('a whole number is past the limit of 2^53');
    return numbers;
  }

  private fail(problem: string): never {
    throw new InputError(problem, { file: this.file });
  }
}
