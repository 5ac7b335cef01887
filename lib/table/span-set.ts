import type { Span } from './region.js';
import { firstAbove } from './search.js';

/** Spans of one contig that do not overlap, in ascending order. This is plain data, so it can be sent to a worker. */
export interface DisjointSpans {
  readonly starts: ArrayLike<number>;
  readonly ends: ArrayLike<number>;
}

export function overlapsAny({ starts, ends }: DisjointSpans, start: number, end: number): boolean {
  const index = firstAbove(ends, start);
  return index < starts.length && starts[index] < end;
}

/** A set of positions on one contig. */
export class SpanSet implements DisjointSpans {
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  /** The spans may overlap and come in any order. */
  constructor(spans: readonly Span[]) {
    for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
      const last = this.ends.length - 1;
      if (end <= start) continue;
      if (last >= 0 && start <= this.ends[last]) {
        this.ends[last] = Math.max(this.ends[last], end);
      } else {
        this.starts.push(start);
        this.ends.push(end);
      }
    }
  }

  /** The index of the first span that ends after `position`; the number of spans if there is none. */
  firstEndingAfter(position: number): number {
    return firstAbove(this.ends, position);
  }

  spans(): Span[] {
    return this.starts.map((start, index) => ({ start, end: this.ends[index] }));
  }

  overlaps(start: number, end: number): boolean {
    return overlapsAny(this, start, end);
  }

  /** The positions below `limit` that are not in this set. */
  complement(limit: number): SpanSet {
    return new SpanSet([0, ...this.ends].map((start, index) => ({ start, end: this.starts.at(index) ?? limit })));
  }
}
