// The one loop that sums rows over intervals.
import { strandsAgree } from '../../formats/side-files/regions.js';
import { doubled } from '../../io/buffers.js';
import { bytesOf } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { type Batch, concatBatches, filterRows, NO_STRAND, STRAND_SYMBOLS } from '../../table/batch.js';
import { countColumns, type Table } from '../../table/header.js';
import type { Names } from '../../table/names.js';
import { OrderCheck, withNextStart } from '../../table/order.js';
import type { IntervalCursor, Intervals } from './intervals.js';

const STRANDS = STRAND_SYMBOLS.length;

/** Rows are summed apart by kind: their name, and their strand if that is kept. */
export const kindOf = (name: number, strand: number): number => name * STRANDS + strand;
export const nameOfKind = (kind: number): number => Math.floor(kind / STRANDS);
export const strandOfKind = (kind: number): number => kind % STRANDS;

/** The kinds in the order of the table's rows, which is how most come. */
export function sortedKinds(kinds: readonly number[], { ranks }: Names): readonly number[] {
  const compare = (a: number, b: number): number =>
    strandOfKind(a) - strandOfKind(b) || ranks[nameOfKind(a)] - ranks[nameOfKind(b)];
  for (let at = 1; at < kinds.length; at++) if (compare(kinds[at - 1], kinds[at]) > 0) return kinds.toSorted(compare);
  return kinds;
}

/** The totals of one interval. The object is reused, so take what is needed before asking for the next. */
export class IntervalSum {
  chrom = '';
  id = 0;
  start = 0;
  end = 0;
  strand = NO_STRAND;
  /** The kinds that have sites here. */
  readonly kinds: number[] = [];
  /** For each of `kinds` in turn: its number of sites, then its counts. */
  totals: Float64Array;

  constructor(readonly stride: number) {
    this.totals = new Float64Array(stride);
  }

  /** Starts on another interval. */
  reset(chrom: string, { id, start, end, strand }: IntervalCursor): this {
    this.chrom = chrom;
    this.id = id;
    this.start = start;
    this.end = end;
    this.strand = strand;
    // Setting the length would give the array's room back.
    while (this.kinds.length > 0) this.kinds.pop();
    return this;
  }

  /** Where the totals of a kind start. */
  offsetOf(kind: number): number {
    const { kinds, stride } = this;
    for (let slot = 0; slot < kinds.length; slot++) if (kinds[slot] === kind) return slot * stride;
    const at = (kinds.push(kind) - 1) * stride;
    if (at === this.totals.length) this.totals = doubled(this.totals);
    for (let index = at; index < at + stride; index++) this.totals[index] = 0;
    return at;
  }
}

export interface SweepOptions {
  readonly intervals: Intervals;
  /** Keep the strands apart. */
  readonly stranded: boolean;
  /** Receives the names that kinds refer to. */
  readonly names: Names;
}

/** The sums of the intervals that hold a site, as each is completed. Use up each group before the next. */
export async function* sumIntervals(table: Table, options: SweepOptions): AsyncGenerator<Iterable<IntervalSum>> {
  const sweep = new Sweep(countColumns(table.header).length, table.header.rows === 'regions', options);
  for await (const { batch, nextStart } of withNextStart(table.batches)) yield sweep.advance(batch, nextStart);
}

/**
 * Moves along a contig a batch at a time, each covering the bases from its first row to the next batch's. Intervals
 * are opened one by one, so only those that span a batch's edge are held, however long a run or a window is.
 */
class Sweep {
  private cursor: IntervalCursor | undefined;
  private open: IntervalSum[] = [];
  private readonly spare: IntervalSum[] = [];
  /** Rows that reach past their batch. */
  private overhang: Batch | undefined;
  private nameIds: readonly number[] = [];
  /** When the rows are single sites, all within this stretch: the period of their names. Otherwise 0. */
  private period = 0;
  private from = 0;
  private to = 0;
  private readonly order = new OrderCheck();
  private readonly lastEnds = new Map<string, number>();

  constructor(
    private readonly width: number,
    private readonly areTotals: boolean,
    private readonly options: SweepOptions,
  ) {}

  *advance(batch: Batch, nextStart: number): Generator<IntervalSum> {
    if (this.areTotals) this.checkDisjoint(batch);
    const rows = this.overhang ? concatBatches(this.overhang, batch) : batch;
    const cursor = (this.cursor ??= this.options.intervals(batch.chrom));
    this.nameIds = this.options.names.adopt(rows.names);
    this.from = batch.start[0];
    this.to = nextStart;
    const isPlain = !this.areTotals && !this.options.stranded && !this.overhang;
    const isWithin = rows.start[rows.length - 1] < nextStart;
    this.period = isPlain && isWithin && areSingleSites(rows) ? periodOfNames(rows) : 0;

    const wereOpen = this.open;
    this.open = [];
    for (const sum of wereOpen) if (this.addRows(sum, rows, 0)) yield sum;

    for (let first = 0; ;) {
      // Rows that end before this interval starts end before all later ones too.
      while (first < rows.length && rows.end[first] <= cursor.start) first++;
      const nextSite = first < rows.length ? rows.start[first] : nextStart;
      if (nextSite === Infinity) break;
      cursor.skipTo(nextSite);
      if (cursor.start >= nextStart) break;
      const sum = (this.spare.pop() ?? new IntervalSum(this.width + 1)).reset(rows.chrom, cursor);
      if (this.addRows(sum, rows, first)) yield sum;
      cursor.advance();
    }

    this.overhang = this.period > 0 ? undefined : filterRows(rows, (row) => rows.end[row] > nextStart);
    if (nextStart === Infinity) {
      this.cursor = undefined;
      this.lastEnds.clear();
    }
  }

  /** Adds what lies in both the interval and this stretch. True if that completes a sum that has sites. */
  private addRows(sum: IntervalSum, rows: Batch, first: number): boolean {
    if (this.period === 0 || sum.strand !== NO_STRAND) this.addEachRow(sum, rows, first);
    else addColumns(sum, rows, first, this.period, this.nameIds);
    const isComplete = sum.end <= this.to;
    (isComplete ? this.spare : this.open).push(sum);
    return isComplete && sum.kinds.length > 0;
  }

  private addEachRow(sum: IntervalSum, rows: Batch, first: number): void {
    const { start, end, name, strand, sites, counts, length } = rows;
    const { width, nameIds, areTotals } = this;
    const { stranded } = this.options;
    const low = Math.max(sum.start, this.from);
    const high = Math.min(sum.end, this.to);
    const stop = areTotals ? sum.end : high;
    for (let row = first; row < length && start[row] < stop; row++) {
      if (!strandsAgree(strand[row], sum.strand)) continue;
      const bases = areTotals ? this.wholeRow(sum, rows, row) : Math.min(end[row], high) - Math.max(start[row], low);
      if (bases <= 0) continue;
      const at = sum.offsetOf(kindOf(nameIds[name[row]], stranded ? strand[row] : NO_STRAND));
      const { totals } = sum;
      totals[at] += areTotals ? sites[row] : bases;
      for (let column = 0; column < width; column++) totals[at + 1 + column] += bases * counts[row * width + column];
    }
  }

  /** A row of totals is added in the stretch where it starts: 1 if that is this one, else 0. */
  private wholeRow(sum: IntervalSum, { chrom, start, end, sites }: Batch, row: number): number {
    if (sites[row] === 0 || Math.min(end[row], sum.end) <= Math.max(start[row], sum.start)) return 0;
    if (start[row] < sum.start || end[row] > sum.end) {
      const problem = `the row ${chrom}:${start[row]}-${end[row]} straddles the edge of ${chrom}:${sum.start}-${sum.end}`;
      throw new InputError(
        `${problem}, and totals cannot be split; sum the sites themselves, or use a multiple of the rows' size`,
      );
    }
    return start[row] >= this.from && start[row] < this.to ? 1 : 0;
  }

  /** The reader vouches for the order of sites, but rows of totals may come in any order, and may overlap. */
  private checkDisjoint({ chrom, start, end, name, names, strand, length }: Batch): void {
    for (let row = 0; row < length; row++) {
      const disorder = this.order.problem(chrom, start[row]);
      if (disorder) throw new InputError(`${disorder}; sort the rows with sort -k1,1 -k2,2n`);
      const kind = STRAND_SYMBOLS[strand[row]] + names[name[row]];
      if (start[row] < (this.lastEnds.get(kind) ?? 0)) {
        throw new InputError(
          `the row ${chrom}:${start[row]}-${end[row]} overlaps the one before, so sites would count twice; sum the sites themselves`,
        );
      }
      this.lastEnds.set(kind, end[row]);
    }
  }
}

function areSingleSites({ sites }: Batch): boolean {
  for (let row = 0; row < sites.length; row++) if (sites[row] !== 1) return false;
  return true;
}

/** How many different names follow each other over and over, as h and m do. 0 if they do not. */
function periodOfNames({ name }: Batch): number {
  const period = name.indexOf(name[0], 1);
  if (period < 0 || new Set(name.subarray(0, period)).size < period) return 0;
  return bytesOf(name.subarray(period)).equals(bytesOf(name.subarray(0, -period))) ? period : 0;
}

/** The usual case. It adds in the same order as row by row, so reals come out the same, but its sums stay in registers. */
function addColumns(sum: IntervalSum, rows: Batch, row: number, period: number, nameIds: readonly number[]): void {
  const { start, name, counts, width, length } = rows;
  let first = row;
  while (first < length && start[first] < sum.start) first++;
  let last = first;
  for (const { end } = sum; last < length && start[last] < end;) last++;
  for (let top = first; top < last && top < first + period; top++) {
    const at = sum.offsetOf(kindOf(nameIds[name[top]], NO_STRAND));
    const { totals } = sum;
    totals[at] += Math.ceil((last - top) / period);
    addEveryStep(counts, top * width, last * width, period * width, totals, at + 1, width);
  }
}

/** Four columns at a time, since each addition has to wait for the one before it. */
function addEveryStep(
  counts: Float64Array,
  first: number,
  end: number,
  step: number,
  totals: Float64Array,
  at: number,
  width: number,
): void {
  let column = 0;
  for (; column + 4 <= width; column += 4) {
    const to = at + column;
    let a = totals[to];
    let b = totals[to + 1];
    let c = totals[to + 2];
    let d = totals[to + 3];
    for (let from = first + column; from < end; from += step) {
      a += counts[from];
      b += counts[from + 1];
      c += counts[from + 2];
      d += counts[from + 3];
    }
    totals[to] = a;
    totals[to + 1] = b;
    totals[to + 2] = c;
    totals[to + 3] = d;
  }
  for (; column < width; column++) {
    let total = totals[at + column];
    for (let from = first + column; from < end; from += step) total += counts[from];
    totals[at + column] = total;
  }
}
