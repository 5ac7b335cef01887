import type { Fasta } from './fasta.js';

const WINDOW_SIZE = 1 << 18;
const LOOK_BACK = 1 << 10;
const LOWER_CASE_BIT = 0x20;

/** Single bases, for a caller that moves along the genome. */
export class ReferenceWindow {
  private chrom = '';
  private start = 0;
  private bases: Buffer = Buffer.alloc(0);

  constructor(private readonly fasta: Fasta) {}

  /** The base's character code, in upper case. 0 beyond either end of the contig. */
  baseAt(chrom: string, position: number): number {
    if (chrom !== this.chrom || position < this.start || position >= this.start + this.bases.length) {
      if (position < 0 || position >= this.fasta.lengthOf(chrom)) return 0;
      this.chrom = chrom;
      this.start = Math.max(0, position - LOOK_BACK);
      this.bases = this.fasta.read(chrom, this.start, this.start + WINDOW_SIZE);
    }
    return this.bases[position - this.start] & ~LOWER_CASE_BIT;
  }
}
