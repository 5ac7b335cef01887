// The columns of a record batch, as views of its body.
import { bytesOf } from '../../io/chunks.js';
import { InputError, quote } from '../../io/errors.js';
import { evenOffsets } from './even-offsets.js';
import { damagedArrow } from './faults.js';
import { ARRAYS, type Numbers } from './numbers.js';
import type { RecordBatch } from './record-batch.js';
import { type ArrowField, isText, type NumberType } from './schema.js';
import { gatherTexts, type Texts, textsOfViews } from './texts.js';

const NO_TEXT = Buffer.alloc(0);

/** A dictionary's texts. Undefined stands for a null. */
export type Dictionary = readonly (Buffer | undefined)[];

export class Columns {
  /** Where each column's buffers start in the batch's list, and then where the last one's end. */
  private readonly firstBuffers: number[] = [];

  constructor(
    private readonly fields: readonly ArrowField[],
    private readonly batch: RecordBatch,
    private readonly file: string,
    private readonly dictionaries?: ReadonlyMap<number, Dictionary>,
  ) {
    let count = 0;
    let views = 0;
    for (const [column, { type, dictionary }] of fields.entries()) {
      if (batch.nodes[2 * column] !== batch.rows) throw damagedArrow(file);
      this.firstBuffers.push(count);
      count += dictionary || !isText(type) ? 2 : type === 'utf8View' ? 2 + batch.viewBuffers[views++] : 3;
    }
    this.firstBuffers.push(count);
    if (batch.buffers.length !== 2 * count) throw damagedArrow(file);
  }

  get rows(): number {
    return this.batch.rows;
  }

  /** A copy that stays valid when the next message is read. */
  kept(): Columns {
    const body = Buffer.from(new Uint8Array(this.batch.body).buffer);
    return new Columns(this.fields, { ...this.batch, body }, this.file, this.dictionaries);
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
    const { rows } = this.batch;
    let strings: string[];
    if (!isText(this.fields[column].type)) {
      strings = Array.from(this.rawNumbers(column), (value) => String(value).replace('Infinity', 'Inf'));
    } else {
      const texts = this.rawTexts(column);
      strings = Array.from({ length: rows }, (_, row) => this.textAt(texts, row));
    }
    const isNull = this.nullsOf(column);
    return isNull ? strings.map((text, row) => (isNull(row) ? 'NA' : text)) : strings;
  }

  /** The one column of a dictionary's message, in memory of its own. */
  asDictionary(): Dictionary {
    const texts = this.rawTexts(0);
    const isNull = this.nullsOf(0);
    return Array.from({ length: this.batch.rows }, (_, row) =>
      isNull?.(row) ? undefined : Buffer.from(this.textAt(texts, row)),
    );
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
    if (isText(type)) this.fail(`the column ${quote(name)} holds text; it must be numbers`);
    return this.view(this.firstBuffers[column] + 1, type, this.batch.rows);
  }

  private rawTexts(column: number): Texts {
    const { name, type, dictionary } = this.fields[column];
    if (!isText(type)) this.fail(`the column ${quote(name)} holds numbers; it must be text`);
    if (dictionary) return this.dictionaryTexts(column, dictionary);
    if (type === 'utf8View') return this.viewTexts(column);
    const first = this.firstBuffers[column];
    const offsets = this.view(first + 1, type === 'utf8' ? 'int32' : 'int64', this.batch.rows + 1);
    const bytes = this.buffer(first + 2);
    const { rows } = this.batch;
    const size = offsets[rows] / rows;
    const mayBeEven = Number.isInteger(size) && size > 0 && offsets[rows] <= bytes.length;
    const isEven = mayBeEven && bytesOf(offsets).equals(bytesOf(evenOffsets(size, rows)));
    return { offsets, bytes, evenSize: isEven ? size : undefined };
  }

  private dictionaryTexts(column: number, { id, indexType }: NonNullable<ArrowField['dictionary']>): Texts {
    const indexes = this.view(this.firstBuffers[column] + 1, indexType, this.batch.rows);
    const texts = this.dictionaries?.get(id) ?? [];
    const isNull = this.nullsOf(column);
    return gatherTexts(indexes.length, this.file, (row) => {
      if (isNull?.(row)) return NO_TEXT;
      if (!(indexes[row] in texts)) throw damagedArrow(this.file);
      return (
        texts[indexes[row]] ?? this.fail(`the dictionary of ${quote(this.fields[column].name)} has a null; cast it`)
      );
    });
  }

  private viewTexts(column: number): Texts {
    const [first, end] = this.firstBuffers.slice(column, column + 2);
    const [views, ...data] = Array.from({ length: end - first - 1 }, (_, index) => this.buffer(first + 1 + index));
    return textsOfViews({ rows: this.batch.rows, views, data, isNull: this.nullsOf(column) }, this.file);
  }

  /** Undefined if the column has no nulls. */
  private nullsOf(column: number): ((row: number) => boolean) | undefined {
    if (this.batch.nodes[2 * column + 1] === 0) return undefined;
    const bits = this.view(this.firstBuffers[column], 'uint8', Math.ceil(this.batch.rows / 8));
    return (row) => ((bits[row >> 3] >> (row & 7)) & 1) === 0;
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

  private view(index: number, type: NumberType, length: number): Numbers {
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
