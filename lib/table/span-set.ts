import type { Span } from './region.js';
import { firstAbove } from './search.js';

/** A set of positions on one contig, as disjoint spans in order. */
export class SpanSet {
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
    const index = this.firstEndingAfter(start);
    return index < this.starts.length && this.starts[index] < end;
  }

  /** The positions below `limit` that are not in this set. */
  complement(limit: number): SpanSet {
    return new SpanSet([0, ...this.ends].map((start, index) => ({ start, end: this.starts.at(index) ?? limit })));
  }
}
