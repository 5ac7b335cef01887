// Hashes read names, to pick a fraction of the reads and to keep a read from being sampled twice.
import { type BamRecord, FIXED_SIZE } from '../../formats/bam/record.js';

/** A 32-bit hash of the read's name, by MurmurHash3's finaliser after each byte. */
export function hashName({ bytes, from, nameEnd }: BamRecord, seed: number): number {
  let hash = scramble(scramble(seed ^ 0x811c9dc5) ^ (seed / 2 ** 32));
  for (let at = from + FIXED_SIZE; at < nameEnd; at++) hash = scramble(hash ^ bytes[at]);
  return hash >>> 0;
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** A set of read names, kept as 63-bit hashes, as it may have to hold those of a whole run. */
export class ReadNames {
  private pairs = new Int32Array(1 << 12);
  private count = 0;

  /** Returns whether the read is new. Mates are two reads, and a read with no name is never a repeat. */
  add(record: BamRecord): boolean {
    if (record.nameEnd === record.from + FIXED_SIZE + 1 && record.name === '*') return true;
    if (3 * this.count > this.pairs.length) {
      const old = this.pairs;
      this.pairs = new Int32Array(2 * old.length);
      this.count = 0;
      for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.insert(old[at], old[at + 1]);
    }
    return this.insert(hashName(record, -1) | 1, hashName(record, -2) ^ record.mate);
  }

  private insert(first: number, second: number): boolean {
    const { pairs } = this;
    let at = (first - 1) & (pairs.length - 1);
    for (; pairs[at] !== 0; at = (at + 2) & (pairs.length - 1))
      if (pairs[at] === first && pairs[at + 1] === second) return false;
    pairs[at] = first;
    pairs[at + 1] = second;
    this.count++;
    return true;
  }
}
