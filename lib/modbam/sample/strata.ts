// Spreads a sample over the whole of an indexed file, so that it does not all come from the first contig.
import type { Locus } from '../../formats/alignments/source.js';
import type { BamRecord } from '../../formats/bam/record.js';
import type { Reads } from '../reads/reads.js';
import type { RecordBatches } from '../reads/record-batches.js';

interface Stretch {
  readonly size: number;
  readonly batches: AsyncIterator<readonly BamRecord[]>;
  unread: readonly BamRecord[];
}

export interface Draw {
  readonly locus?: Locus;
  /** Whether to take records from all over an indexed file, and not from its start. */
  readonly isSpread: boolean;
  readonly withUnplaced: boolean;
  /** Whether the file will be read once more afterwards. */
  readonly again: boolean;
  /** This test is asked about each record at most once, in a fixed order. */
  readonly accepts: (record: BamRecord) => boolean;
}

/** Draws records from stretches of a file, from each in proportion to its size. No record is drawn twice. */
export class Strata {
  static async open(reads: Reads, draw: Draw): Promise<Strata> {
    const { locus, again } = draw;
    const strata = draw.isSpread ? ((await reads.index())?.strata(locus, draw.withUnplaced) ?? []) : [];
    const stretch = (size: number, batches: RecordBatches): Stretch => ({
      size: size + 1,
      batches: batches[Symbol.asyncIterator](),
      unread: [],
    });
    const stretches = strata.map(({ size, blocks }) => stretch(size, reads.recordsOf(blocks, locus, true)));
    return new Strata(stretches.length > 0 ? stretches : [stretch(0, reads.records(locus, again))], draw.accepts);
  }

  private constructor(
    private stretches: Stretch[],
    private readonly accepts: (record: BamRecord) => boolean,
  ) {}

  get isExhausted(): boolean {
    return this.stretches.length === 0;
  }

  /** Gives `count` records, or all that are left. */
  async *take(count: number): RecordBatches {
    for (let left = count; left > 0 && !this.isExhausted;) {
      let sizeLeft = this.stretches.reduce((sum, { size }) => sum + size, 0);
      // What rounding or a stretch's end leaves over falls to the stretches after it.
      for (const stretch of this.stretches) {
        for await (const records of this.takeFrom(stretch, Math.round((left * stretch.size) / sizeLeft))) {
          left -= records.length;
          yield records;
        }
        sizeLeft -= stretch.size;
      }
    }
  }

  async close(): Promise<void> {
    for (const { batches } of this.stretches) await batches.return?.();
  }

  private async *takeFrom(stretch: Stretch, count: number): RecordBatches {
    for (let left = count; left > 0;) {
      if (stretch.unread.length === 0) {
        const next = await stretch.batches.next();
        if (next.done) {
          this.stretches = this.stretches.filter((other) => other !== stretch);
          return;
        }
        stretch.unread = next.value;
      }
      const taken: BamRecord[] = [];
      let seen = 0;
      for (; seen < stretch.unread.length && taken.length < left; seen++) {
        if (this.accepts(stretch.unread[seen])) taken.push(stretch.unread[seen]);
      }
      stretch.unread = stretch.unread.slice(seen);
      left -= taken.length;
      yield taken;
    }
  }
}
