// Runs of rows from arrays of one or two dimensions, however those are chunked.
import type { Chunk, ZarrArray } from './array.js';

export type Numbers =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export interface Strings {
  at(index: number): string;
}

/** Wraps `load`, so that the results of the last `count` indexes used are remembered. */
function keepRecent<T>(load: (index: number) => Promise<T>, count = 1): (index: number) => Promise<T> {
  const kept = new Map<number, Promise<T>>();
  return (index) => {
    const result = kept.get(index) ?? load(index);
    kept.delete(index);
    kept.set(index, result);
    for (const oldest of [...kept.keys()].slice(0, -count)) kept.delete(oldest);
    return result;
  };
}

/** A chunk's items as plain numbers. Booleans are 0 and 1. */
export function numbersOf({ data }: Chunk, array: ZarrArray): Numbers {
  if (Array.isArray(data) || array.isText) array.fail('holds text, where numbers are expected');
  if (array.type === 'bool') return new Uint8Array(data.buffer, data.byteOffset, data.length);
  if (!(data instanceof BigInt64Array || data instanceof BigUint64Array)) return data as Numbers;
  const halves = new Uint32Array(data.buffer, data.byteOffset, 2 * data.length);
  const small = new Uint32Array(data.length);
  let high = 0;
  for (let index = 0; index < small.length; index++) {
    small[index] = halves[2 * index];
    high |= halves[2 * index + 1];
  }
  if (high === 0) return small;
  const large = Float64Array.from(data, Number);
  return large.every(Number.isSafeInteger) ? large : array.fail('holds a number past the limit of 2^53');
}

export function stringsOf({ data }: Chunk, array: ZarrArray): Strings {
  if (!array.isText) array.fail('holds numbers, where text is expected');
  if (Array.isArray(data)) return { at: (index) => (typeof data[index] === 'string' ? data[index] : '') };
  return { at: (index) => (data as { get(index: number): string }).get(index) };
}

/** Rows `from` to `to` of a text array. It makes a string for each. */
export function textRows(array: ZarrArray): (from: number, to: number) => Promise<string[]> {
  const [height] = array.chunkShape;
  const chunkAt = keepRecent(async (index) => stringsOf(await array.chunk(index), array));
  return async (from, to) => {
    const texts: string[] = [];
    for (let row = from; row < to;) {
      const strings = await chunkAt(Math.floor(row / height));
      for (let at = row % height; at < height && row < to; at++, row++) texts.push(strings.at(at));
    }
    return texts;
  };
}

/** Gives rows `from` to `to`, one after another in one array, which must not be changed. */
export type ReadRows = (from: number, to: number) => Promise<Numbers>;

export interface RowOptions {
  /** The columns to read, in this order; all by default. Chunks that hold none of them are not read. */
  readonly columns?: readonly number[];
  readonly toNumbers?: (chunk: Chunk, array: ZarrArray) => Numbers;
  /** How many bands to keep, for reading that goes back and forth. A band is the chunks that hold the same rows. */
  readonly keep?: number;
}

export function numberRows(array: ZarrArray, options: RowOptions = {}): ReadRows {
  const [height] = array.chunkShape;
  const columns = options.columns ?? Array.from({ length: array.shape.at(1) ?? 1 }, (_, column) => column);
  const width = columns.length;
  const bandAt = keepRecent((index) => readBand(array, index, columns, options.toNumbers ?? numbersOf), options.keep);
  return async (from, to) => {
    const pieces: Numbers[] = [];
    for (let index = Math.floor(from / height); index * height < to; index++) {
      const top = index * height;
      pieces.push((await bandAt(index)).subarray(Math.max(0, from - top) * width, Math.min(height, to - top) * width));
    }
    if (pieces.length === 1) return pieces[0];
    const rows = arrayToHold(pieces, (to - from) * width);
    let at = 0;
    for (const piece of pieces) {
      rows.set(piece, at);
      at += piece.length;
    }
    return rows;
  };
}

function arrayToHold(pieces: readonly Numbers[], length: number): Numbers {
  const kinds = new Set(pieces.map((piece) => piece.constructor as new (length: number) => Numbers));
  return new (kinds.size === 1 ? [...kinds][0] : Float64Array)(length);
}

/** The wanted columns of all the chunks that lie side by side, row by row. */
async function readBand(
  array: ZarrArray,
  index: number,
  columns: readonly number[],
  toNumbers: NonNullable<RowOptions['toNumbers']>,
): Promise<Numbers> {
  if (array.shape.length === 1) return toNumbers(await array.chunk(index), array);
  const [height, chunkWidth] = array.chunkShape;
  const across = [...new Set(columns.map((column) => Math.floor(column / chunkWidth)))];
  const chunks: Chunk[] = [];
  for (const place of across) chunks.push(await array.chunk(index, place));
  const pieces = chunks.map((chunk) => toNumbers(chunk, array));
  const width = columns.length;
  const isAsStored =
    width === chunkWidth && chunks[0].stride[0] === width && columns.every((column, at) => column === at);
  if (isAsStored) return pieces[0];

  const rows = Math.min(height, array.shape[0] - index * height);
  const band = arrayToHold(pieces, rows * width);
  for (const [place, column] of columns.entries()) {
    const which = across.indexOf(Math.floor(column / chunkWidth));
    const piece = pieces[which];
    const [rowStep, columnStep] = chunks[which].stride;
    for (let to = place, from = (column % chunkWidth) * columnStep; to < band.length; to += width, from += rowStep) {
      band[to] = piece[from];
    }
  }
  return band;
}
