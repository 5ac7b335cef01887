// CRAM stores reads as differences from a reference, so the wrong one would give wrong bases in silence.
import { InputError, quote, UsageError } from '../../io/errors.js';
import { type AlignmentHeader, headerLines } from '../bam/header.js';
import type { Fasta } from '../fasta/fasta.js';

const PIECE_SIZE = 1 << 22;

export class CramReference {
  /** The header's checksums of the contigs that are yet to be checked. */
  private readonly unchecked: (string | undefined)[];

  constructor(
    private readonly file: string,
    private readonly header: AlignmentHeader,
    private readonly fasta: Fasta | undefined,
  ) {
    this.unchecked = headerLines(header.text, 'SQ').map((fields) => fields.get('M5')?.toLowerCase());
  }

  /** `start` and `end` are 1-based and closed. */
  async fetch(contig: number, start: number, end: number): Promise<string> {
    const { fasta } = this;
    if (!fasta) throw new UsageError(`${this.file} is CRAM, which needs its reference; give --ref FASTA`);
    const chrom = this.header.contigs[contig];
    await this.check(fasta, contig);
    return fasta
      .read(chrom, start - 1, end)
      .toString('latin1')
      .padEnd(end - start + 1, 'N');
  }

  /** Without checksums in the header, those of the slices have to do. */
  get hasChecksums(): boolean {
    return !this.unchecked.includes(undefined);
  }

  private async check(fasta: Fasta, contig: number): Promise<void> {
    const expected = this.unchecked[contig];
    if (!expected) return;
    const chrom = this.header.contigs[contig];
    const hash = (await import('node:crypto')).createHash('md5');
    for (let start = 0; start < fasta.lengthOf(chrom); start += PIECE_SIZE) {
      hash.update(
        fasta
          .read(chrom, start, start + PIECE_SIZE)
          .toString('latin1')
          .toUpperCase(),
        'latin1',
      );
    }
    if (hash.digest('hex') !== expected) {
      const problem = `its ${quote(chrom)} is not the sequence that ${this.file} was written with`;
      throw new InputError(`${problem}; give that reference`, { file: fasta.file });
    }
    this.unchecked[contig] = '';
  }
}
