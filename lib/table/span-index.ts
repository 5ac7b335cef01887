import type { Span } from './region.js';

/** The start, end and owner of each span in turn, since there may be millions. */
type OwnedSpans = number[];

/** The spans of one contig, by start, as an implicit tree: the middle of each range is the root of that range. */
class SpanTree {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly owners: Uint32Array;
  /** The greatest end in each root's range. */
  readonly reach: Uint32Array;

  constructor(spans: OwnedSpans) {
    const order = Array.from({ length: spans.length / 3 }, (_, span) => 3 * span).sort((a, b) => spans[a] - spans[b]);
    [this.starts, this.ends, this.owners] = [0, 1, 2].map(
      (field) => new Uint32Array(order.map((at) => spans[at + field])),
    );
    this.reach = new Uint32Array(order.length);
    this.measure(0, order.length);
  }

  private measure(low: number, high: number): number {
    if (low === high) return 0;
    const root = (low + high) >>> 1;
    return (this.reach[root] = Math.max(this.ends[root], this.measure(low, root), this.measure(root + 1, high)));
  }
}

/** Spans that belong to numbered owners, such as the exons of each gene. */
export class SpanIndex {
  private readonly spans = new Map<string, OwnedSpans>();
  private readonly trees = new Map<string, SpanTree>();

  /** All spans must be added before the first search. */
  add(owner: number, chrom: string, spans: readonly Span[]): void {
    const list = this.spans.get(chrom) ?? [];
    this.spans.set(chrom, list);
    for (const { start, end } of spans) if (end > start) list.push(start, end, owner);
  }

  get contigs(): Iterable<string> {
    return this.spans.keys();
  }

  on(chrom: string): SpanTree | undefined {
    const spans = this.spans.get(chrom);
    if (spans && !this.trees.has(chrom)) this.trees.set(chrom, new SpanTree(spans.splice(0)));
    return this.trees.get(chrom);
  }
}

/** The owners that a region touches, in ascending order, and by how many bases. One object serves row after row. */
export class Overlaps {
  count = 0;
  readonly owners: Uint32Array;
  /** The number of bases that overlap each owner. */
  readonly bases: Float64Array;
  /** How far each owner's overlap has been counted, so that spans of one owner may overlap each other. */
  private readonly countedTo: Float64Array;

  constructor(ownerCount: number) {
    this.owners = new Uint32Array(ownerCount);
    this.bases = new Float64Array(ownerCount);
    this.countedTo = new Float64Array(ownerCount);
  }

  find(tree: SpanTree | undefined, start: number, end: number): void {
    for (let hit = 0; hit < this.count; hit++) this.bases[this.owners[hit]] = 0;
    this.count = 0;
    if (tree && end > start) this.visit(tree, 0, tree.starts.length, start, end);
    this.sort();
  }

  private visit(tree: SpanTree, from: number, high: number, start: number, end: number): void {
    const { starts, ends, reach } = tree;
    for (let low = from; low < high;) {
      const root = (low + high) >>> 1;
      if (reach[root] <= start) return;
      if (starts[root] >= end) {
        high = root;
        continue;
      }
      if (low < root && reach[(low + root) >>> 1] > start) this.visit(tree, low, root, start, end);
      if (ends[root] > start) this.add(tree.owners[root], Math.max(start, starts[root]), Math.min(end, ends[root]));
      low = root + 1;
    }
  }

  private add(owner: number, from: number, to: number): void {
    const { bases, countedTo } = this;
    if (bases[owner] === 0) {
      this.owners[this.count++] = owner;
      countedTo[owner] = from;
    }
    if (to <= countedTo[owner]) return;
    bases[owner] += to - Math.max(from, countedTo[owner]);
    countedTo[owner] = to;
  }

  private sort(): void {
    const { owners, count } = this;
    if (count > 16) {
      owners.subarray(0, count).sort();
      return;
    }
    // The usual few are sorted in less time than it takes to make a view of them.
    for (let next = 1; next < count; next++) {
      const owner = owners[next];
      let at = next;
      for (; at > 0 && owners[at - 1] > owner; at--) owners[at] = owners[at - 1];
      owners[at] = owner;
    }
  }
}
