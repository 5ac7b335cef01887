// Windows and regions behind one cursor, so that one sweep sums both.
import type { Regions } from '../../formats/side-files/regions.js';
import { NO_STRAND } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';

export const DEFAULT_WINDOW_SIZE = 1000;

/** Walks the intervals of one contig in order of start. `start` is Infinity past the last. */
export interface IntervalCursor {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  /** Only rows that agree with this strand are summed. */
  readonly strand: number;
  advance(): void;
  /** Moves on, if need be, to the first interval that ends after `position`. */
  skipTo(position: number): void;
}

export type Intervals = (chrom: string) => IntervalCursor;

export interface Tiling {
  readonly size: number;
  /** The distance from one window's start to the next, which by default is the size. */
  readonly step?: number;
}

/** Windows from the contig's first base, the last ones cut at its length. */
export class TileCursor implements IntervalCursor {
  id = 0;
  start = 0;
  end = 0;
  readonly strand = NO_STRAND;
  private readonly size: number;
  private readonly step: number;

  constructor(
    { size, step = size }: Tiling,
    private readonly length = MAX_POSITION,
  ) {
    this.size = size;
    this.step = step;
    this.moveTo(0);
  }

  advance(): void {
    this.moveTo(this.id + 1);
  }

  skipTo(position: number): void {
    if (this.end <= position) this.moveTo(Math.max(this.id + 1, Math.floor((position - this.size) / this.step) + 1));
  }

  private moveTo(id: number): void {
    const start = id * this.step;
    this.id = id;
    this.start = start < this.length ? start : Infinity;
    this.end = start < this.length ? Math.min(start + this.size, this.length) : Infinity;
  }
}

class RegionCursor implements IntervalCursor {
  id = -1;
  start = 0;
  end = 0;
  strand = NO_STRAND;
  private at = 0;

  constructor(
    private readonly regions: Regions,
    private readonly order: readonly number[],
    private readonly byStrand: boolean,
  ) {
    this.advance();
  }

  advance(): void {
    const { regions } = this;
    if (this.at >= this.order.length) {
      this.start = this.end = Infinity;
      return;
    }
    this.id = this.order[this.at++];
    this.start = regions.start[this.id];
    this.end = regions.end[this.id];
    if (this.byStrand) this.strand = regions.strand[this.id];
  }

  skipTo(position: number): void {
    while (this.end <= position) this.advance();
  }
}

/** An interval's id is its place in the file. With `byStrand`, a region takes only the rows of its own strand. */
export function regionIntervals(regions: Regions, byStrand: boolean): Intervals {
  const byContig = regions.byContig();
  return (chrom) => {
    const order = byContig.get(chrom)?.toSorted((a, b) => regions.start[a] - regions.start[b]);
    return new RegionCursor(regions, order ?? [], byStrand);
  };
}
