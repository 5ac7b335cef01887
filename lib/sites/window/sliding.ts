// Windows that overlap many times. Each site is summed once, into the piece between two edges, and windows add up pieces.
import { doubled } from '../../io/buffers.js';
import { NO_STRAND } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import { type IntervalCursor, TileCursor, type Tiling } from './intervals.js';
import { IntervalSum } from './sweep.js';

/** With fewer windows than this over a site, it is as quick to sum each window from its rows. */
const LEAST_OVERLAP = 8;

export const overlapsMuch = ({ size, step = size }: Tiling): boolean => size > LEAST_OVERLAP * step;

/** The stretches in which no window starts or ends: one or two to a step. */
export class PieceCursor implements IntervalCursor {
  readonly id = 0;
  start = 0;
  end = 0;
  readonly strand = NO_STRAND;
  private readonly step: number;
  /** How far into a step the windows end. */
  private readonly phase: number;

  constructor(
    { size, step = size }: Tiling,
    private readonly length = MAX_POSITION,
  ) {
    this.step = step;
    this.phase = size % step;
    this.skipTo(0);
  }

  advance(): void {
    this.skipTo(this.end);
  }

  skipTo(position: number): void {
    if (this.end > position) return;
    const { step, phase, length } = this;
    const top = position - (position % step);
    const isBeforeEdge = position < top + phase;
    this.start = position >= length ? Infinity : isBeforeEdge ? top : top + phase;
    this.end = position >= length ? Infinity : Math.min(length, top + (isBeforeEdge ? phase : step));
  }
}

/**
 * The pieces of one kind in the current window, and their total. Nothing is ever subtracted, which would leave reals
 * with the rounding of larger values long gone. The older pieces each hold the sum from themselves up to `middle`.
 */
class PieceQueue {
  private starts: number[] = [];
  private values: Float64Array;
  private head = 0;
  private middle = 0;
  /** The sum of the pieces from `middle` on. */
  private readonly newer: Float64Array;

  constructor(private readonly stride: number) {
    this.values = new Float64Array(stride);
    this.newer = new Float64Array(stride);
  }

  get isEmpty(): boolean {
    return this.head === this.starts.length;
  }

  push(start: number, totals: Float64Array, from: number): void {
    const { stride, newer } = this;
    const at = (this.starts.push(start) - 1) * stride;
    if (at === this.values.length) this.values = doubled(this.values);
    for (let column = 0; column < stride; column++) newer[column] += this.values[at + column] = totals[from + column];
  }

  dropBefore(position: number): void {
    for (; !this.isEmpty && this.starts[this.head] < position; this.head++) if (this.head === this.middle) this.age();
  }

  putTotal(totals: Float64Array, at: number): void {
    const { stride, newer, values, head } = this;
    const hasOlder = head < this.middle;
    for (let column = 0; column < stride; column++)
      totals[at + column] = newer[column] + (hasOlder ? values[head * stride + column] : 0);
  }

  /** Makes all the pieces older ones. */
  private age(): void {
    const { stride, values } = this;
    values.copyWithin(0, this.head * stride, this.starts.length * stride);
    this.starts = this.starts.slice(this.head);
    this.head = 0;
    this.middle = this.starts.length;
    for (let at = (this.middle - 1) * stride - 1; at >= 0; at--) values[at] += values[at + stride];
    this.newer.fill(0);
  }
}

/** Turns the sums of a `PieceCursor`'s pieces into those of the windows. */
export async function* slideWindows(
  pieces: AsyncIterable<Iterable<IntervalSum>>,
  tiling: Tiling,
  lengths: ReadonlyMap<string, number>,
): AsyncGenerator<Iterable<IntervalSum>> {
  const queues = new Map<number, PieceQueue>();
  let window: IntervalSum | undefined;
  let cursor = new TileCursor(tiling);

  /** Gives the windows that end by `position`, if they have sites. */
  function* windowsTo(position: number): Generator<IntervalSum> {
    while (window && cursor.end <= position) {
      window.reset(window.chrom, cursor);
      for (const [kind, queue] of queues) {
        queue.dropBefore(cursor.start);
        if (queue.isEmpty) continue;
        const at = window.offsetOf(kind);
        queue.putTotal(window.totals, at);
      }
      if (window.kinds.length === 0) return;
      yield window;
      cursor.advance();
    }
  }

  function* add(group: Iterable<IntervalSum>): Generator<IntervalSum> {
    for (const piece of group) {
      if (piece.chrom !== window?.chrom) {
        yield* windowsTo(Infinity);
        cursor = new TileCursor(tiling, lengths.get(piece.chrom));
        (window ??= new IntervalSum(piece.stride)).chrom = piece.chrom;
      }
      yield* windowsTo(piece.start);
      cursor.skipTo(piece.start);
      piece.kinds.forEach((kind, slot) => {
        const queue = queues.get(kind) ?? new PieceQueue(piece.stride);
        queues.set(kind, queue);
        queue.push(piece.start, piece.totals, slot * piece.stride);
      });
    }
  }

  for await (const group of pieces) yield add(group);
  yield windowsTo(Infinity);
}
