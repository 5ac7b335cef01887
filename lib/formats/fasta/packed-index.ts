// A FASTA's index in a few arrays. A Map of a transcriptome's contigs takes longer to reach a thread than to be used there.
import type { FaiEntry, FaiIndex, FaiLookup } from './fai.js';

const WIDTH = 4;

export interface PackedIndex {
  /** Side by side, each ending where `nameEnds` says. That starts with a 0. */
  readonly names: string;
  readonly nameEnds: Uint32Array;
  readonly entries: Float64Array;
  /** A hash table of contigs' numbers, counted from 1. */
  readonly buckets: Uint32Array;
}

export function packIndex(index: FaiIndex): PackedIndex {
  const nameEnds = new Uint32Array(index.size + 1);
  const entries = new Float64Array(WIDTH * index.size);
  const buckets = new Uint32Array(2 * index.size + 1);
  let count = 0;
  index.forEach(({ length, offset, lineBases, lineWidth }, name) => {
    entries.set([length, offset, lineBases, lineWidth], WIDTH * count++);
    nameEnds[count] = nameEnds[count - 1] + name.length;
    let bucket = hashOf(name) % buckets.length;
    while (buckets[bucket] !== 0) bucket = (bucket + 1) % buckets.length;
    buckets[bucket] = count;
  });
  return { names: [...index.keys()].join(''), nameEnds, entries, buckets };
}

export function lookupIn({ names, nameEnds, entries, buckets }: PackedIndex): FaiLookup {
  const nameOf = (number: number): string => names.slice(nameEnds[number - 1], nameEnds[number]);
  return {
    get(name): FaiEntry | undefined {
      for (let bucket = hashOf(name) % buckets.length; buckets[bucket] !== 0; bucket = (bucket + 1) % buckets.length) {
        if (nameOf(buckets[bucket]) !== name) continue;
        const at = WIDTH * (buckets[bucket] - 1);
        return { length: entries[at], offset: entries[at + 1], lineBases: entries[at + 2], lineWidth: entries[at + 3] };
      }
      return undefined;
    },
    keys: () => Array.from({ length: nameEnds.length - 1 }, (_, index) => nameOf(index + 1)),
  };
}

/** The FNV-1a hash of a name. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}
