import { DOT, ZERO } from '../text/bytes.js';

/** A genotype without its phase. */
export interface Genotype {
  /** The called ones, as indexes among REF and ALT. */
  readonly alleles: readonly number[];
  /** The number of alleles, missing ones included. */
  readonly ploidy: number;
}

export const NOT_A_GENOTYPE = -1;
/** A sum of `flags` holds the called samples in its low half, and the heterozygous ones in its high half. */
const CALLED = 1;
const HALF_BITS = 16;

export const lowHalf = (sum: number): number => sum & ((1 << HALF_BITS) - 1);
export const highHalf = (sum: number): number => sum >> HALF_BITS;

const MOST_CHARACTERS = 4096;
const SYMBOLS = 12;
const SYMBOL_OF = new Int8Array(256).fill(-1);
for (let digit = 0; digit < 10; digit++) SYMBOL_OF[ZERO + digit] = digit;
SYMBOL_OF[DOT] = 10;
SYMBOL_OF['/'.charCodeAt(0)] = SYMBOL_OF['|'.charCodeAt(0)] = 11;
// Since VCF 4.4, the first allele may have a phase mark too.
const GENOTYPE = /^[/|]?(\d{1,9}|\.)([/|](\d{1,9}|\.))*$/;

/** Numbers the genotypes of a file. They are few, so each is parsed once, and then found by walking a trie of its bytes. */
export class GenotypeKinds {
  readonly list: Genotype[] = [];
  // These are by the genotype's code.
  readonly largestAllele: number[] = [];
  readonly refCopies: number[] = [];
  readonly flags: number[] = [];
  readonly firstAltCopies: number[] = [];
  /** The flags again for a diploid genotype with no allele missing, and 0 for any other. */
  readonly diploidFlags: number[] = [];
  /** Such a genotype's copies of the first ALT, in the low half. Any other that is called has 1 in the high half. */
  readonly diploidAlts: number[] = [];
  /** For each node: its child by each symbol, or 0; then its code, if it has been given one. */
  private readonly nodes: number[] = [];
  /** By allele, then by code: what `without` gave. */
  private readonly reduced: (number | undefined)[][] = [];

  constructor() {
    this.addNode();
  }

  get size(): number {
    return this.nodes.length / (SYMBOLS + 1);
  }

  codeOf(bytes: Buffer, from: number, to: number): number {
    const { nodes } = this;
    if (to - from > MOST_CHARACTERS) return NOT_A_GENOTYPE;
    let node = 0;
    for (let at = from; at < to; at++) {
      const symbol = SYMBOL_OF[bytes[at]];
      if (symbol < 0) return NOT_A_GENOTYPE;
      node = nodes[node + symbol] ||= this.addNode();
    }
    if (nodes[node + SYMBOLS] === NOT_A_GENOTYPE) nodes[node + SYMBOLS] = this.add(bytes.toString('latin1', from, to));
    return nodes[node + SYMBOLS];
  }

  /** The code of a genotype once its copies of `allele` are missing. */
  without(code: number, allele: number): number {
    return ((this.reduced[allele] ??= [])[code] ??= this.reduce(this.list[code], allele));
  }

  private reduce({ alleles, ploidy }: Genotype, missing: number): number {
    const kept = alleles.filter((allele) => allele !== missing);
    const text = Buffer.from(Array.from({ length: ploidy }, (_, slot) => kept.at(slot) ?? '.').join('/'));
    return this.codeOf(text, 0, text.length);
  }

  private addNode(): number {
    return this.nodes.push(...new Array<number>(SYMBOLS).fill(0), NOT_A_GENOTYPE) - SYMBOLS - 1;
  }

  private add(text: string): number {
    if (!GENOTYPE.test(text)) return NOT_A_GENOTYPE;
    const slots = text.split(/[/|]/).filter(Boolean);
    const alleles = slots.filter((slot) => slot !== '.').map(Number);
    this.flags.push((alleles.length > 0 ? CALLED : 0) + (new Set(alleles).size > 1 ? 1 << HALF_BITS : 0));
    this.largestAllele.push(Math.max(0, ...alleles));
    this.refCopies.push(alleles.filter((allele) => allele === 0).length);
    this.firstAltCopies.push(alleles.filter((allele) => allele === 1).length);
    const isDiploid = slots.length === 2 && alleles.length === 2;
    this.diploidFlags.push(isDiploid ? this.flags[this.list.length] : 0);
    this.diploidAlts.push(isDiploid ? this.firstAltCopies[this.list.length] : Math.sign(alleles.length) << HALF_BITS);
    return this.list.push({ alleles, ploidy: slots.length }) - 1;
  }
}
