// Weaves the rows of records with rows for the bases between them, so that every base is in exactly one row.
import { InputError, quote } from '../../io/errors.js';
import { type Batch, type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Stretch } from '../contigs.js';
import type { InvariantCounter } from './invariant-counts.js';
import type { RohCursor } from './roh.js';
import { RowCursor } from './row-cursor.js';

export interface Sources {
  readonly records: Batches;
  readonly invariant: InvariantCounter;
  readonly roh: RohCursor;
  readonly ploidiesOn: (chrom: string) => Int32Array;
}

export class Weaver {
  /** Positions with a record where the mask has no callable sample. */
  uncallableRecords = 0;
  /** Those that have callable bases, but no record. */
  readonly bareContigs = new Set<string>();
  private readonly builder: BatchBuilder;
  private readonly records: RowCursor;
  private readonly passed = new Set<string>();
  private position = 0;
  private hasRecords = false;

  constructor(
    width: number,
    private readonly sources: Sources,
    private readonly file: string,
  ) {
    this.builder = new BatchBuilder(width);
    this.builder.names.idOf('.');
    this.records = new RowCursor(sources.records);
  }

  async *weave(stretch: Stretch, maskRows: Batches | Iterable<Batch>): Batches {
    const { records, builder, sources } = this;
    const mask = new RowCursor(maskRows);
    await records.fill();
    this.checkOrder();
    this.hasRecords = records.batch.chrom === stretch.chrom;
    this.position = stretch.start;
    sources.invariant.setPloidies(sources.ploidiesOn(stretch.chrom));
    sources.roh.beginContig(stretch.chrom);
    while (this.position < stretch.end) {
      if (records.needsFill) await records.fill();
      if (mask.needsFill) await mask.fill();
      this.addRows(stretch, mask);
      if (builder.hasBatches) yield* builder.drain();
    }
    this.passed.add(stretch.chrom);
  }

  async *finish(): Batches {
    await this.records.fill();
    this.checkOrder();
    yield* this.builder.finish();
  }

  private checkOrder(): void {
    const { chrom } = this.records.batch;
    if (!this.passed.has(chrom)) return;
    const problem = `the records of ${quote(chrom)} come after those of a contig that the header lists later`;
    throw new InputError(`${problem}; index the file, or sort it with bcftools sort`, { file: this.file });
  }

  /** Goes on until a batch is used up or ready, or the stretch ends. */
  private addRows({ chrom, end }: Stretch, mask: RowCursor): void {
    const { records, builder } = this;
    const { invariant, roh } = this.sources;
    const { counts, width } = builder;
    const recordCount = records.batch.chrom === chrom ? records.batch.length : 0;
    const { start: recordStarts, counts: recordCounts } = records.batch;
    const { start: maskStarts, end: maskEnds, length: maskCount } = mask.batch;
    let { position } = this;
    let record = records.row;
    let run = mask.row;
    while (position < end && !builder.hasBatches) {
      while (run < maskCount && maskEnds[run] <= position) run++;
      if ((run === maskCount && maskCount > 0) || (record === recordCount && recordCount > 0)) break;
      const nextRecord = record < recordCount ? recordStarts[record] : end;
      const isMasked = run < maskCount && maskStarts[run] <= position;
      if (position === nextRecord) {
        const at = builder.add(chrom, position, ++position, 0, NO_STRAND);
        for (let column = 0; column < width; column++) counts[at + column] = recordCounts[record * width + column];
        if (!isMasked || !invariant.isCallable(mask.batch, run)) this.uncallableRecords++;
        record++;
      } else if (isMasked) {
        roh.moveTo(position);
        const stop = Math.min(nextRecord, maskEnds[run], roh.nextEdge);
        invariant.write(mask.batch, run, roh.inside, counts, builder.add(chrom, position, stop, 0, NO_STRAND));
        if (!this.hasRecords && invariant.isCallable(mask.batch, run)) this.bareContigs.add(chrom);
        position = stop;
      } else {
        const stop = Math.min(nextRecord, run < maskCount ? maskStarts[run] : end);
        builder.add(chrom, position, stop, 0, NO_STRAND);
        position = stop;
      }
    }
    this.position = position;
    records.row = record;
    mask.row = run;
  }
}
