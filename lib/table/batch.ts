// Strands, in the order in which rows sort.
export const PLUS = 0;
export const MINUS = 1;
export const NO_STRAND = 2;
export const STRAND_SYMBOLS = '+-.';

/** Some rows of one contig. A batch is never empty, and is not changed once it has been handed on. */
export interface Batch {
  readonly chrom: string;
  readonly length: number;
  readonly start: Uint32Array;
  readonly end: Uint32Array;
  /** Indexes into `names`. */
  readonly name: Uint16Array;
  readonly names: readonly string[];
  readonly sites: Float64Array;
  readonly strand: Uint8Array;
  /** How many count columns there are. */
  readonly width: number;
  /** Row by row: column `c` of row `r` is at `r * width + c`. One array serves any number of samples. */
  readonly counts: Float64Array;
  /** The text columns, each with a cell for every row. */
  readonly texts: readonly (readonly string[])[];
}

export type Batches = AsyncIterable<Batch>;

/** Rows that sort by start, then strand, then name have ascending keys. */
export function rowKey(start: number, strand: number, nameRank: number): number {
  return start * 0x40000 + (strand * 0x10000 + nameRank);
}

/** Makes each row the single site that its key describes. The batch's name ids must be ranks. */
export function setRowKeys({ length, start, end, name, strand, sites }: Batch, keys: Float64Array): void {
  for (let row = 0; row < length; row++) {
    const position = Math.floor(keys[row] / 0x40000);
    const kind = (keys[row] - position * 0x40000) | 0;
    start[row] = position;
    end[row] = position + 1;
    strand[row] = kind >> 16;
    name[row] = kind & 0xffff;
  }
  sites.fill(1);
}

/** Rows `from` to `to`, sharing the batch's memory. */
export function sliceBatch(batch: Batch, from: number, to: number): Batch {
  return {
    chrom: batch.chrom,
    length: to - from,
    start: batch.start.subarray(from, to),
    end: batch.end.subarray(from, to),
    name: batch.name.subarray(from, to),
    names: batch.names,
    sites: batch.sites.subarray(from, to),
    strand: batch.strand.subarray(from, to),
    width: batch.width,
    counts: batch.counts.subarray(from * batch.width, to * batch.width),
    texts: batch.texts.map((column) => column.slice(from, to)),
  };
}

type Shape = Pick<Batch, 'chrom' | 'length' | 'names' | 'width' | 'texts'>;

export function batchByteLength({ length, width }: Pick<Batch, 'length' | 'width'>): number {
  return length * (8 * width + 19);
}

/** A batch of zeros, or a view of `memory`. Its columns share one allocation, which counts when contigs are short. */
export function allocateBatch(shape: Shape, memory = new ArrayBuffer(batchByteLength(shape))): Batch {
  const { chrom, length, names, width, texts } = shape;
  const afterCounts = 8 * length * width;
  return {
    chrom,
    length,
    start: new Uint32Array(memory, afterCounts + 8 * length, length),
    end: new Uint32Array(memory, afterCounts + 12 * length, length),
    name: new Uint16Array(memory, afterCounts + 16 * length, length),
    names,
    sites: new Float64Array(memory, afterCounts, length),
    strand: new Uint8Array(memory, afterCounts + 18 * length, length),
    width,
    counts: new Float64Array(memory, 0, length * width),
    texts,
  };
}

/** Copies all but the text of `source` into `target`, from row `at`. */
export function copyNumbers(source: Batch, target: Batch, at: number): void {
  target.start.set(source.start, at);
  target.end.set(source.end, at);
  target.name.set(source.name, at);
  target.sites.set(source.sites, at);
  target.strand.set(source.strand, at);
  target.counts.set(source.counts, at * source.width);
}

/** A copy of the given rows, in the given order. */
export function pickRows(batch: Batch, rows: readonly number[]): Batch {
  const { width, counts } = batch;
  const texts = batch.texts.map((column) => rows.map((row) => column[row]));
  const picked = allocateBatch({ ...batch, length: rows.length, texts });
  for (let to = 0; to < rows.length; to++) {
    const from = rows[to];
    picked.start[to] = batch.start[from];
    picked.end[to] = batch.end[from];
    picked.name[to] = batch.name[from];
    picked.sites[to] = batch.sites[from];
    picked.strand[to] = batch.strand[from];
    for (let column = 0; column < width; column++) picked.counts[to * width + column] = counts[from * width + column];
  }
  return picked;
}

/** The rows for which `keep` holds, or undefined if there are none. */
export function filterRows(batch: Batch, keep: (row: number) => boolean): Batch | undefined {
  const rows: number[] = [];
  for (let row = 0; row < batch.length; row++) if (keep(row)) rows.push(row);
  if (rows.length === 0) return undefined;
  return rows.length === batch.length ? batch : pickRows(batch, rows);
}

/** Two batches of one contig, end to end. */
export function concatBatches(first: Batch, second: Batch): Batch {
  const names = [...new Set([...first.names, ...second.names])];
  const texts = first.texts.map((column, index) => [...column, ...second.texts[index]]);
  const joined = allocateBatch({ ...first, length: first.length + second.length, names, texts });
  copyNumbers(first, joined, 0);
  copyNumbers(second, joined, first.length);
  const ids = second.names.map((name) => names.indexOf(name));
  for (let row = 0; row < second.length; row++) joined.name[first.length + row] = ids[second.name[row]];
  return joined;
}
