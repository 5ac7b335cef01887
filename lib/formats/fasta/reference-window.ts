import type { Fasta } from './fasta.js';

const WINDOW_SIZE = 1 << 18;
const LOOK_BACK = 1 << 10;
const LOWER_CASE_BIT = 0x20;

/** Single bases, for a caller that moves along the genome. */
export class ReferenceWindow {
  private chrom = '';
  private start = 0;
  /** The bases as written, in upper or lower case. `locate` replaces them. */
  bases: Buffer = Buffer.alloc(0);

  constructor(private readonly fasta: Fasta) {}

  /** The base's character code, in upper case. 0 beyond either end of the contig. */
  baseAt(chrom: string, position: number): number {
    const at = this.locate(chrom, position, position + 1);
    return at < 0 ? 0 : this.bases[at] & ~LOWER_CASE_BIT;
  }

  /** Where a short span starts in `bases`, or -1 if any of it is outside the contig. */
  locate(chrom: string, start: number, end: number): number {
    if (chrom !== this.chrom || start < this.start || end > this.start + this.bases.length) {
      if (start < 0 || end > this.fasta.lengthOf(chrom)) return -1;
      this.chrom = chrom;
      this.start = Math.max(0, start - LOOK_BACK);
      this.bases = this.fasta.read(chrom, this.start, this.start + WINDOW_SIZE);
    }
    return start - this.start;
  }
}
