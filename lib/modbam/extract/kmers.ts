// Writes the bases around a call, from the reference or from the read, with dashes past either end.
import type { BamRecord } from '../../formats/bam/record.js';
import type { Fasta } from '../../formats/fasta/fasta.js';
import { DOT, MINUS_SIGN } from '../../formats/text/bytes.js';
import type { TextBuffer } from '../../formats/text/text-buffer.js';
import { PLUS } from '../../table/batch.js';
import { lettersOf } from '../tags/occurrences.js';

const WINDOW_SIZE = 1 << 13;

export class Kmers {
  private readonly before: number;
  private window = { chrom: '', start: 0, end: 0, bases: Buffer.alloc(0) as Buffer };

  constructor(
    private readonly size: number,
    private readonly fasta: Fasta | undefined,
  ) {
    this.before = (size - 1) >> 1;
  }

  /** Writes the reference's top strand, in upper or lower case as the file has it. */
  writeReference(out: TextBuffer, chrom: string, position: number): void {
    if (!this.fasta || position < 0) {
      out.byte(DOT);
      return;
    }
    const first = position - this.before;
    if (chrom !== this.window.chrom || first < this.window.start || first + this.size > this.window.end) {
      const from = Math.max(0, first);
      this.window = {
        chrom,
        start: first,
        end: first + WINDOW_SIZE,
        bases: this.fasta.read(chrom, from, first + WINDOW_SIZE),
      };
    }
    const { bases, start } = this.window;
    for (let at = first - Math.max(0, start), end = at + this.size; at < end; at++)
      out.byte(at >= 0 && at < bases.length ? bases[at] : MINUS_SIGN);
  }

  /** Writes the read's bases along the strand that carries the modification. */
  writeRead(out: TextBuffer, record: BamRecord, position: number, strand: number): void {
    const { length, isReverse } = record;
    const first = position - this.before + (strand === PLUS ? 0 : this.size - 1);
    const step = isReverse === (strand === PLUS) ? -1 : 1;
    const letters = lettersOf(step < 0);
    for (let left = this.size, offset = isReverse ? length - 1 - first : first; left > 0; left--, offset += step) {
      out.byte(offset >= 0 && offset < length ? letters[record.baseAt(offset)] : MINUS_SIGN);
    }
  }
}
