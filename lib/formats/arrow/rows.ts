// Turns Arrow's columns into batches.
import { InputError, quote } from '../../io/errors.js';
import { allocateBatch, type Batch, batchByteLength, STRAND_SYMBOLS } from '../../table/batch.js';
import { batchRows } from '../../table/builder.js';
import { FIXED_COLUMNS, type Header, isCountColumn } from '../../table/header.js';
import { MAX_POSITION } from '../../table/limits.js';
import { Names } from '../../table/names.js';
import { badCountsProblem, RowCheck } from '../../table/row-check.js';
import type { Columns } from './columns.js';
import type { Numbers } from './numbers.js';
import type { Texts } from './texts.js';
import { fillFromPairs } from './whole-counts.js';

const [CHROM, START, END, NAME, SITES, STRAND] = FIXED_COLUMNS.keys();

export class RowDecoder {
  private readonly countFields: number[] = [];
  private readonly textFields: number[] = [];
  private readonly check: RowCheck;
  private readonly names = new Names();
  /** The ids of names and strands of one byte, which nearly all are; -1 until seen. */
  private readonly nameOfByte = new Int32Array(256).fill(-1);
  private readonly strandOfByte = new Int32Array(256).fill(-1);
  /** The counts are each sample's mod and valid in turn. */
  private readonly areAllPairs: boolean;
  private rowsDone = 0;

  constructor(
    header: Header,
    private readonly file: string,
  ) {
    for (const [index, column] of header.columns.entries()) {
      (isCountColumn(column) ? this.countFields : this.textFields).push(FIXED_COLUMNS.length + index);
    }
    this.check = new RowCheck(header);
    const { pairs } = this.check;
    this.areAllPairs =
      2 * pairs.length === this.countFields.length &&
      pairs.every(({ mod, valid }) => mod % 2 === 0 && valid === mod + 1);
  }

  /** Another writer's record batch may be of any length, and span contigs. */
  *decode(columns: Columns): Generator<Batch> {
    const [start, end, sites] = [START, END, SITES].map((field) => columns.numbers(field));
    const [chroms, names, strands] = [CHROM, NAME, STRAND].map((field) => columns.texts(field));
    const counts = this.countFields.map((field) => columns.numbers(field));
    const texts = this.textFields.map((field) => columns.strings(field));
    const width = counts.length;
    const mostRows = batchRows(width);

    for (let from = 0, to: number; from < start.length; from = to) {
      const chrom = columns.textAt(chroms, from) || this.fail(0, 'the contig name is empty');
      to = endOfRun(chroms, from, Math.min(start.length, from + mostRows));
      const shape = {
        chrom,
        length: to - from,
        names: this.names.list,
        width,
        texts: texts.map((all) => all.slice(from, to)),
      };
      const batch = allocateBatch(shape, Buffer.allocUnsafeSlow(batchByteLength(shape)).buffer);
      this.copyWhole(start.subarray(from, to), batch.start, MAX_POSITION);
      this.copyWhole(end.subarray(from, to), batch.end, MAX_POSITION);
      this.copyWhole(sites.subarray(from, to), batch.sites, Number.MAX_SAFE_INTEGER);
      lookUp(names, from, batch.name, this.nameOfByte, (row) => this.names.idOf(columns.textAt(names, from + row)));
      lookUp(strands, from, batch.strand, this.strandOfByte, (row) =>
        this.strand(columns.textAt(strands, from + row), row),
      );
      const fault = this.check.placeProblem(batch);
      if (fault) this.fail(fault.row, fault.problem);
      this.copyCounts(counts, from, batch);
      this.rowsDone += batch.length;
      yield batch;
    }
  }

  private copyWhole(source: Numbers, target: Uint32Array | Float64Array, limit: number): void {
    target.set(source);
    if (source instanceof Uint32Array) return;
    const row = source.findIndex((value) => !Number.isInteger(value) || value < 0 || value > limit);
    if (row >= 0) this.fail(row, `${source[row]} is not a whole number from 0 to ${limit}`);
  }

  private strand(text: string, row: number): number {
    const strand = text.length === 1 ? STRAND_SYMBOLS.indexOf(text) : -1;
    return strand >= 0 ? strand : this.fail(row, `${quote(text)} is not a strand (+, - or .)`);
  }

  private copyCounts(columns: readonly Numbers[], from: number, batch: Batch): void {
    if (this.areAllPairs && fillFromPairs(columns, from, batch)) return;
    const isCopied = new Uint8Array(batch.width);
    for (const { sample, mod, valid } of this.check.pairs) {
      const row = scatterPair(columns[mod], columns[valid], from, batch, mod, valid);
      const at = from + row;
      if (row >= 0) this.fail(row, badCountsProblem(sample, columns[mod][at], columns[valid][at]));
      isCopied[mod] = isCopied[valid] = 1;
    }
    for (const [offset, column] of columns.entries()) {
      const row = isCopied[offset] ? -1 : scatter(column, from, batch, offset);
      if (row >= 0) this.fail(row, `a count is ${column[from + row]}, which is not a finite number`);
    }
  }

  private fail(row: number, problem: string): never {
    throw new InputError(`row ${this.rowsDone + row + 1}: ${problem}`, { file: this.file });
  }
}

/** The first row before `limit` whose text differs from that of row `from`, or else `limit`. */
function endOfRun({ offsets, bytes, evenSize }: Texts, from: number, limit: number): number {
  const first = offsets[from];
  const size = offsets[from + 1] - first;
  let to = evenSize ? limit : from + 1;
  while (to < limit && offsets[to + 1] - offsets[to] === size) to++;
  // Bytes that equal themselves moved on by one text are that text over and over.
  const last = offsets[to];
  if (last <= bytes.length && bytes.compare(bytes, first, last - size, first + size, last) === 0) return to;
  let same = size;
  while (bytes[first + same] === bytes[first + same - size]) same++;
  return from + Math.floor(same / size);
}

function lookUp(
  texts: Texts,
  from: number,
  ids: Uint8Array | Uint16Array,
  idOfByte: Int32Array,
  idOfRow: (row: number) => number,
): void {
  const firstId = idOfRow(0);
  if (endOfRun(texts, from, from + ids.length) === from + ids.length) {
    ids.fill(firstId);
    return;
  }
  const { offsets, bytes, evenSize } = texts;
  for (let row = 0; row < ids.length; row++) {
    const at = evenSize === 1 ? from + row : offsets[from + row];
    if (evenSize !== 1 && offsets[from + row + 1] - at !== 1) ids[row] = idOfRow(row);
    else if (idOfByte[bytes[at]] >= 0) ids[row] = idOfByte[bytes[at]];
    else ids[row] = idOfByte[bytes[at]] = idOfRow(row);
  }
}

/** Returns the first row that is not finite, or -1. */
function scatter(column: Numbers, from: number, { counts, width, length }: Batch, offset: number): number {
  for (let row = 0, at = offset; row < length; row++, at += width) {
    const count = column[from + row];
    if (count - count !== 0) return row;
    counts[at] = count;
  }
  return -1;
}

/** Returns the first row whose mod does not lie between 0 and a finite valid, or -1. */
function scatterPair(
  mods: Numbers,
  valids: Numbers,
  from: number,
  batch: Batch,
  modAt: number,
  validAt: number,
): number {
  const { counts, width, length } = batch;
  for (let row = 0, at = 0; row < length; row++, at += width) {
    const mod = mods[from + row];
    const valid = valids[from + row];
    if (!(mod >= 0 && mod <= valid && valid < Infinity)) return row;
    counts[at + modAt] = mod;
    counts[at + validAt] = valid;
  }
  return -1;
}
