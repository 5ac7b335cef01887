// Where each contig lies in a FASTA. It is a few arrays that threads share, since there may be a million contigs.
import { nameAt, type PackedNames, packNames, sharedWords } from '../../table/packed-names.js';

/** A line of a `.fai`, in the words of faidx(5). */
export interface FaiEntry {
  readonly length: number;
  readonly offset: number;
  readonly lineBases: number;
  readonly lineWidth: number;
}

const WIDTH = 4;
const PAGE_LENGTH = WIDTH << 10;

/** An index on its way to another thread. */
export interface PackedIndex {
  readonly names: PackedNames;
  readonly entries: Float64Array;
  /** A hash table of contigs' numbers, counted from 1. */
  readonly buckets: Uint32Array;
}

export class FaiIndexBuilder {
  private readonly names: string[] = [];
  /** The entries are in pages, so that they are never copied to make room. */
  private readonly pages: Float64Array[] = [];

  add(name: string, { length, offset, lineBases, lineWidth }: FaiEntry): void {
    const at = (WIDTH * (this.names.push(name) - 1)) % PAGE_LENGTH;
    if (at === 0) this.pages.push(new Float64Array(PAGE_LENGTH));
    this.pages[this.pages.length - 1].set([length, offset, lineBases, lineWidth], at);
  }

  build(): FaiIndex {
    const { names, pages } = this;
    const entries = new Float64Array(new SharedArrayBuffer(8 * WIDTH * names.length));
    pages.forEach((page, index) => {
      entries.set(page.subarray(0, entries.length - index * PAGE_LENGTH), index * PAGE_LENGTH);
    });
    const buckets = sharedWords(2 * names.length + 1);
    names.forEach((name, contig) => {
      let bucket = hashOf(name) % buckets.length;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) % buckets.length;
      buckets[bucket] = contig + 1;
    });
    return new FaiIndex({ names: packNames(names), entries, buckets });
  }
}

/** The contigs are in the order of the file. */
export class FaiIndex implements Iterable<[string, FaiEntry]> {
  /** Most look-ups are for the same contig as the one before. */
  private last: [string, FaiEntry] | undefined;

  constructor(readonly packed: PackedIndex) {}

  get size(): number {
    return this.packed.entries.length / WIDTH;
  }

  at(contig: number): [string, FaiEntry] {
    const { names, entries } = this.packed;
    const at = WIDTH * contig;
    const entry = {
      length: entries[at],
      offset: entries[at + 1],
      lineBases: entries[at + 2],
      lineWidth: entries[at + 3],
    };
    return [nameAt(names, contig), entry];
  }

  get(name: string): FaiEntry | undefined {
    const { buckets } = this.packed;
    if (this.last?.[0] === name) return this.last[1];
    for (let bucket = hashOf(name) % buckets.length; buckets[bucket] !== 0; bucket = (bucket + 1) % buckets.length) {
      this.last = this.at(buckets[bucket] - 1);
      if (this.last[0] === name) return this.last[1];
    }
    return undefined;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *[Symbol.iterator](): Generator<[string, FaiEntry]> {
    for (let contig = 0; contig < this.size; contig++) yield this.at(contig);
  }
}

/** The FNV-1a hash of a name. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}
