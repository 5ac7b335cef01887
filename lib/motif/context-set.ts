// Millions of short sequences, stored so that 32 are matched against a pattern at once.
import { FREE, type Pattern } from './pattern.js';

const PAGE_WORDS = 256;

/** A subset has a bit for each context of a set. It may be shorter than the set, and then lacks the last contexts. */
export type Subset = Int32Array;

function popCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function sizeOf(subset: Subset, words = subset.length): number {
  let size = 0;
  for (let word = 0; word < words; word++) size += popCount(subset[word]);
  return size;
}

/** Clears the bits of the contexts whose base is not among `bases`. `plane` is where a place starts in `page`. */
function narrow(bits: Subset, words: number, page: Int32Array, plane: number, bases: number): void {
  const a = -(bases & 1) | 0;
  const c = -((bases >> 1) & 1) | 0;
  const g = -((bases >> 2) & 1) | 0;
  const t = -(bases >> 3) | 0;
  for (let word = 0; word < words; word++) {
    const low = page[plane + 2 * word];
    const high = page[plane + 2 * word + 1];
    bits[word] &= (high & (g ^ (low & (g ^ t)))) | (~high & (a ^ (low & (a ^ c))));
  }
}

/** A base is 0 to 3. A page has, for each place, pairs of words: the low bits of 32 contexts' bases, then the high bits. */
export class ContextSet {
  size = 0;
  private readonly pages: Int32Array[] = [];
  /** The up to 32 contexts of the last word wait here to be packed, with a byte for each base. */
  private readonly staged: Uint8Array;
  private readonly scratch = new Int32Array(PAGE_WORDS);
  private everything: Subset | undefined;

  constructor(readonly width: number) {
    this.staged = new Uint8Array(32 * width);
  }

  add(context: Uint8Array): void {
    this.staged.set(context, (this.size++ & 31) * this.width);
    if ((this.size & 31) === 0) this.packWord();
  }

  /** The subset of all contexts. No context may be added once this has been asked for. */
  get all(): Subset {
    if (this.everything) return this.everything;
    const all = new Int32Array(Math.ceil(this.size / 32)).fill(-1);
    if (this.size & 31) {
      this.packWord();
      all[all.length - 1] = -1 >>> (32 - (this.size & 31));
    }
    return (this.everything = all);
  }

  /** Gives the contexts of `within` that match the pattern. */
  select(pattern: Pattern, within = this.all, into: Subset = new Int32Array(within.length)): Subset {
    for (let page = 0; page * PAGE_WORDS < within.length; page++) {
      const words = this.matchPage(pattern, within, page);
      into.set(this.scratch.subarray(0, words), page * PAGE_WORDS);
    }
    return into;
  }

  /** How many contexts of `within` match. Counting may stop once past `enough`. */
  count(pattern: Pattern, within = this.all, enough = Infinity): number {
    let count = 0;
    for (let page = 0; page * PAGE_WORDS < within.length && count <= enough; page++) {
      count += sizeOf(this.scratch, this.matchPage(pattern, within, page));
    }
    return count;
  }

  /**
   * How many contexts of `within` have each base at a place. With a `fold` above 1, a power of two, that many words are
   * laid over each other before their bits are counted: a quick lower bound, and a close one if the subset is sparse.
   */
  baseCounts(place: number, within: Subset, fold = 1): number[] {
    const counts = [0, 0, 0, 0];
    for (let word = 0; word < within.length;) {
      const page = this.pages[Math.floor(word / PAGE_WORDS)];
      const end = Math.min(within.length, word + fold);
      let a = 0;
      let c = 0;
      let g = 0;
      let t = 0;
      for (let at = 2 * (place * PAGE_WORDS + (word % PAGE_WORDS)); word < end; word++, at += 2) {
        const low = page[at];
        const ones = within[word] & page[at + 1];
        const zeros = within[word] ^ ones;
        a |= zeros & ~low;
        c |= zeros & low;
        g |= ones & ~low;
        t |= ones & low;
      }
      counts[0] += popCount(a);
      counts[1] += popCount(c);
      counts[2] += popCount(g);
      counts[3] += popCount(t);
    }
    return counts;
  }

  /** How often each k-mer fills `places` in the contexts of `within`. A k-mer is a number in base 4, first place first. */
  kmerCounts(places: readonly number[], within: Subset): Map<number, number> {
    const counts = new Map<number, number>();
    for (let word = 0; word < within.length; word++) {
      const page = this.pages[Math.floor(word / PAGE_WORDS)];
      for (let bits = within[word]; bits !== 0; bits &= bits - 1) {
        const bit = 31 - Math.clz32(bits & -bits);
        let kmer = 0;
        for (let index = 0; index < places.length; index++) {
          const at = 2 * (places[index] * PAGE_WORDS + (word % PAGE_WORDS));
          kmer = 4 * kmer + ((page[at] >>> bit) & 1) + 2 * ((page[at + 1] >>> bit) & 1);
        }
        counts.set(kmer, (counts.get(kmer) ?? 0) + 1);
      }
    }
    return counts;
  }

  /** Leaves a page's matches in `scratch`, and returns how many words they fill. */
  private matchPage(pattern: Pattern, within: Subset, page: number): number {
    const { scratch, width } = this;
    const start = page * PAGE_WORDS;
    const words = Math.min(PAGE_WORDS, within.length - start);
    for (let word = 0; word < words; word++) scratch[word] = within[start + word];
    for (let place = 0; place < width; place++) {
      if (pattern[place] !== FREE) narrow(scratch, words, this.pages[page], 2 * place * PAGE_WORDS, pattern[place]);
    }
    return words;
  }

  private packWord(): void {
    const { staged, width, pages } = this;
    const word = Math.floor((this.size - 1) / 32) % PAGE_WORDS;
    if (word === 0) pages.push(new Int32Array(2 * width * PAGE_WORDS));
    const page = pages[pages.length - 1];
    for (let place = 0; place < width; place++) {
      let low = 0;
      let high = 0;
      for (let bit = 0, at = place; bit < 32; bit++, at += width) {
        low |= (staged[at] & 1) << bit;
        high |= (staged[at] >> 1) << bit;
      }
      page[2 * (place * PAGE_WORDS + word)] = low;
      page[2 * (place * PAGE_WORDS + word) + 1] = high;
    }
  }
}
