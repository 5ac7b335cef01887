import { BatchSpool } from '../../table/batch-spool.js';
import { type Batch, type Batches, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { contigLengths, type Table } from '../../table/header.js';
import { TileCursor, type Tiling } from './intervals.js';
import { kindOf, nameOfKind, sortedKinds, strandOfKind } from './sweep.js';

/**
 * Adds rows of zeros to the output of `sumWindows`, so that every window has a row for every name and strand of the
 * table. Those are known only at its end, so the rows wait in a spool.
 */
export function withEmptyWindows({ header, batches }: Table, tiling: Tiling): Table {
  const lengths = contigLengths(header);
  const builder = new BatchBuilder(header.columns.length);

  async function* filled(): Batches {
    const spool = new BatchSpool();
    try {
      const kinds = new Set<number>();
      const present = new Set<string>();
      for await (const batch of batches) {
        const ids = builder.names.adopt(batch.names);
        batch.name.forEach((name, row) => kinds.add(kindOf(ids[name], batch.strand[row])));
        present.add(batch.chrom);
        spool.append(batch);
      }
      if (kinds.size === 0) kinds.add(kindOf(builder.names.idOf('.'), NO_STRAND));
      const filler = new WindowFiller(builder, sortedKinds([...kinds], builder.names), tiling, lengths, present);
      for (const batch of spool) yield* filler.place(batch);
      yield* filler.finish();
    } finally {
      spool.close();
    }
  }
  return { header, batches: filled() };
}

/** Walks every window and kind in order, writing zeros until it meets the next row that has sites. */
class WindowFiller {
  private chrom: string | undefined;
  private window: TileCursor;
  private kind = 0;
  /** Declared contigs not yet passed, last first. */
  private readonly declared: string[];
  private readonly passed = new Set<string>();

  constructor(
    private readonly builder: BatchBuilder,
    private readonly kinds: readonly number[],
    private readonly tiling: Tiling,
    private readonly lengths: ReadonlyMap<string, number>,
    private readonly present: ReadonlySet<string>,
  ) {
    this.window = new TileCursor(tiling);
    this.declared = [...lengths.keys()].reverse();
  }

  *place(batch: Batch): Generator<Batch> {
    const { builder, kinds } = this;
    if (batch.chrom !== this.chrom) {
      yield* this.endContig();
      if (this.lengths.has(batch.chrom)) yield* this.absentContigsBefore(batch.chrom);
      this.beginContig(batch.chrom);
    }
    const ids = builder.names.adopt(batch.names);
    for (let row = 0; row < batch.length; row++) {
      const kind = kindOf(ids[batch.name[row]], batch.strand[row]);
      while (this.window.start < batch.start[row] || kinds[this.kind] !== kind) {
        this.addRow(0);
        if (builder.hasBatches) yield* builder.drain();
      }
      const at = this.addRow(batch.sites[row]);
      for (let column = 0; column < batch.width; column++)
        builder.counts[at + column] = batch.counts[row * batch.width + column];
    }
    yield* builder.drain();
  }

  *finish(): Generator<Batch> {
    yield* this.endContig();
    yield* this.absentContigsBefore(undefined);
    yield* this.builder.finish();
  }

  private *absentContigsBefore(chrom: string | undefined): Generator<Batch> {
    while (this.declared.length > 0 && (chrom === undefined || !this.passed.has(chrom))) {
      const [contig] = this.declared.splice(-1);
      this.passed.add(contig);
      if (this.present.has(contig)) continue;
      this.beginContig(contig);
      yield* this.endContig();
    }
  }

  private beginContig(chrom: string): void {
    this.chrom = chrom;
    this.window = new TileCursor(this.tiling, this.lengths.get(chrom));
  }

  /** A contig of unknown length ends with its last window that has sites. */
  private *endContig(): Generator<Batch> {
    const hasLength = this.chrom !== undefined && this.lengths.has(this.chrom);
    while (hasLength ? this.window.start < Infinity : this.kind > 0) {
      this.addRow(0);
      if (this.builder.hasBatches) yield* this.builder.drain();
    }
  }

  private addRow(sites: number): number {
    const { window } = this;
    const kind = this.kinds[this.kind];
    const at = this.builder.add(
      this.chrom ?? '',
      window.start,
      window.end,
      nameOfKind(kind),
      strandOfKind(kind),
      sites,
    );
    this.kind = (this.kind + 1) % this.kinds.length;
    if (this.kind === 0) window.advance();
    return at;
  }
}
