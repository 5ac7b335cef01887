// Fills the gaps between the rows of VCF records with rows made from the mask, so that every base is in exactly one
// row.
import { type Batch, type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Lengths, Stretch } from '../../table/contigs.js';
import type { InvariantCounter } from './invariant-counts.js';
import type { ListedSites } from './listed-sites.js';
import type { RohCursor } from './roh.js';
import { RowCursor } from './row-cursor.js';

export interface Sources {
  readonly invariant: InvariantCounter;
  readonly roh: RohCursor;
  readonly listed: ListedSites;
  readonly ploidiesOn: (chrom: string) => Int32Array;
}

/**
 * Windows to sum over while filling. A mask has millions of runs, and a row for each would cost more than the counting.
 */
export interface Windows {
  readonly size: number;
  readonly lengths: Lengths;
}

export class GapFiller {
  /** Positions with a record where the mask has no callable sample. */
  uncallableRecords = 0;
  /** Contigs that have callable bases, but no record. */
  readonly contigsWithoutRecords = new Set<string>();
  /** Contigs that have records, but no row in the mask. */
  readonly unmaskedContigs = new Set<string>();
  private readonly builder: BatchBuilder;
  private position = 0;
  private hasRecords = false;
  /** Where the current window ends, and where its counts are. */
  private window = { end: 0, at: 0 };

  constructor(
    width: number,
    private readonly sources: Sources,
    private readonly windows?: Windows,
  ) {
    this.builder = new BatchBuilder(width);
    this.builder.names.idOf('.');
  }

  async *fill(stretch: Stretch, recordRows: Batches, maskRows: Batches | Iterable<Batch>): Batches {
    const { builder, sources } = this;
    const records = new RowCursor(recordRows);
    const mask = new RowCursor(maskRows);
    await records.fill();
    this.hasRecords = records.batch.length > 0;
    await mask.fill();
    if (this.hasRecords && mask.batch.length === 0) this.unmaskedContigs.add(stretch.chrom);
    this.position = stretch.start;
    this.window = { end: stretch.start, at: 0 };
    sources.invariant.setPloidies(sources.ploidiesOn(stretch.chrom));
    sources.roh.beginContig(stretch.chrom);
    sources.listed.beginContig(stretch.chrom);
    while (this.position < stretch.end) {
      if (records.needsFill) await records.fill();
      if (mask.needsFill) await mask.fill();
      if (this.position === this.window.end) this.openWindow(stretch);
      this.addRows(stretch.chrom, records, mask);
      if (builder.hasBatches) yield* builder.drain();
    }
  }

  finish(): Batch[] {
    return this.builder.finish();
  }

  private openWindow({ chrom, end }: Stretch): void {
    const { windows, position } = this;
    this.window = { end, at: 0 };
    if (!windows) return;
    const from = position - (position % windows.size);
    const to = Math.min(from + windows.size, windows.lengths.get(chrom) ?? end);
    const stop = Math.min(to, end);
    this.window = { end: stop, at: this.builder.add(chrom, from, to, 0, NO_STRAND, stop - position) };
  }

  /** Adds rows until an input batch is used up, an output batch is full, or the window ends. */
  private addRows(chrom: string, records: RowCursor, mask: RowCursor): void {
    const { end, at: windowAt } = this.window;
    const isSumming = this.windows !== undefined;
    const { builder } = this;
    const { invariant, roh, listed } = this.sources;
    const { counts, width } = builder;
    const { start: recordStarts, end: recordEnds, counts: recordCounts, length: recordCount } = records.batch;
    const { start: maskStarts, end: maskEnds, length: maskCount } = mask.batch;
    let { position } = this;
    let record = records.row;
    let run = mask.row;
    while (position < end && !builder.hasBatches) {
      while (run < maskCount && maskEnds[run] <= position) run++;
      while (record < recordCount && recordEnds[record] <= position) record++;
      if ((run === maskCount && maskCount > 0) || (record === recordCount && recordCount > 0)) break;
      const nextRecord = record < recordCount ? Math.min(recordStarts[record], end) : end;
      const isRecord = position >= nextRecord;
      const hasMaskRow = run < maskCount && maskStarts[run] <= position;
      const maskEdge = hasMaskRow ? maskEnds[run] : run < maskCount ? maskStarts[run] : end;
      roh.moveTo(position);
      listed.moveTo(position);
      const { isListed } = listed;
      // Unlisted bases share a row, but it ends with the batch of records, so that all of those are read.
      const unlistedEnd = recordCount > 0 ? recordEnds[recordCount - 1] : end;
      const listedEnd = isRecord ? recordEnds[record] : Math.min(nextRecord, maskEdge, roh.nextEdge);
      const stop = Math.min(isListed ? listedEnd : unlistedEnd, listed.nextEdge, end);
      const bases = isSumming ? stop - position : 1;
      const at = isSumming ? windowAt : builder.add(chrom, position, stop, 0, NO_STRAND);
      if (isListed && isRecord) {
        for (let column = 0; column < width; column++)
          counts[at + column] += bases * recordCounts[record * width + column];
        if (!hasMaskRow || !invariant.isCallable(mask.batch, run)) this.uncallableRecords++;
      } else if (isListed && hasMaskRow) {
        invariant.add(mask.batch, run, bases, roh.inside, counts, at);
        if (!this.hasRecords && invariant.isCallable(mask.batch, run)) this.contigsWithoutRecords.add(chrom);
      }
      position = stop;
    }
    this.position = position;
    records.row = record;
    mask.row = run;
  }
}
