// Columns of text in Arrow's other layouts, copied into the plain one: offsets, and the bytes end to end.
import { checkBatchSize, damagedArrow } from './faults.js';
import type { Numbers } from './numbers.js';

export interface Texts {
  /** Row `r` is from `offsets[r]` to `offsets[r + 1]` of `bytes`. */
  readonly offsets: Numbers;
  readonly bytes: Buffer;
  /** Every row's length, if they are known to be equal. */
  readonly evenSize?: number;
}

const VIEW_SIZE = 16;
/** A text up to this long lies in its view. */
const MOST_INLINE = 12;

function offsetsOf(rows: number, file: string, lengthOf: (row: number) => number): Uint32Array<ArrayBuffer> {
  const offsets = new Uint32Array(rows + 1);
  for (let row = 0, end = 0; row < rows; row++) {
    end += lengthOf(row);
    checkBatchSize(end, file);
    offsets[row + 1] = end;
  }
  return offsets;
}

export function gatherTexts(rows: number, file: string, textOf: (row: number) => Buffer): Texts {
  const offsets = offsetsOf(rows, file, (row) => textOf(row).length);
  const bytes = Buffer.allocUnsafe(offsets[rows]);
  for (let row = 0; row < rows; row++) {
    const text = textOf(row);
    for (let at = 0, to = offsets[row]; at < text.length;) bytes[to++] = text[at++];
  }
  return { offsets, bytes };
}

interface Views {
  readonly rows: number;
  readonly views: Buffer;
  /** Where the longer texts lie. */
  readonly data: readonly Buffer[];
  readonly isNull?: (row: number) => boolean;
}

/** Copies a column of `string_view`, which is Polars' type of text. */
export function textsOfViews({ rows, views, data, isNull }: Views, file: string): Texts {
  if (views.length < VIEW_SIZE * rows) throw damagedArrow(file);
  const offsets = offsetsOf(rows, file, (row) => (isNull?.(row) ? 0 : views.readUInt32LE(VIEW_SIZE * row)));
  const bytes = Buffer.allocUnsafe(offsets[rows]);
  for (let row = 0, at = 0; row < rows; row++, at += VIEW_SIZE) {
    const length = offsets[row + 1] - offsets[row];
    const source = length <= MOST_INLINE ? views : data.at(views.readUInt32LE(at + 8));
    let from = length <= MOST_INLINE ? at + 4 : views.readUInt32LE(at + 12);
    if (!source || from + length > source.length) throw damagedArrow(file);
    for (let to = offsets[row]; to < offsets[row + 1];) bytes[to++] = source[from++];
  }
  return { offsets, bytes };
}
