// Sums runs over windows without joining their sites. The cost then follows the rows that the inputs have, and not the
// sites times the samples, which in single cells is thirty times as many.
import { type Batch, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder, batchRows } from '../../table/builder.js';
import { pastContigEnd } from '../../table/clip.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { Names } from '../../table/names.js';
import type { Side } from './run-join.js';
import type { BlockReader } from './run-readers.js';

/** This many bytes of marks stay in the cache. */
const MARK_BYTES = 1 << 17;

/** The totals of a few windows in a row. A slot is one name in one of those windows. */
export class WindowJoin {
  readonly builder: BatchBuilder;
  private readonly nameCount: number;
  private readonly windowCount: number;
  /** For each base of a stretch and each name, a bit for each strand on which some input has the site. */
  private readonly marks: Uint8Array;
  private readonly sites: Float64Array;
  private readonly totals: Float64Array;

  /** The ids of `names` must be their ranks. */
  constructor(
    private readonly width: number,
    names: Names,
    private readonly size: number,
  ) {
    this.builder = new BatchBuilder(width, 0, names);
    this.nameCount = Math.max(1, names.list.length);
    this.marks = new Uint8Array(MARK_BYTES - (MARK_BYTES % this.nameCount));
    this.windowCount = Math.max(1, Math.floor(Math.min(MARK_BYTES / size, batchRows(width)) / this.nameCount));
    this.sites = new Float64Array(this.windowCount * this.nameCount);
    this.totals = new Float64Array(this.sites.length * width);
  }

  /** Sums the runs of one contig. Its last rows may stay in `builder`. */
  *sum(chrom: string, sides: readonly Side<BlockReader>[], length = MAX_POSITION): Generator<Batch> {
    const { size, marks, nameCount } = this;
    for (let next = firstPosition(sides); next < Infinity; yield* this.builder.drain()) {
      const start = next - (next % size);
      const end = start + this.windowCount * size;
      let last = next;
      for (; next < end; next = firstPosition(sides)) {
        const stretchEnd = Math.min(end, next + marks.length / nameCount);
        for (const side of sides) last = Math.max(last, this.addSide(side, start, next, stretchEnd));
        marks.fill(0, 0, (last + 1 - next) * nameCount);
      }
      if (last >= length) throw pastContigEnd(chrom, last + 1, length);
      this.addRows(chrom, start, last, length);
    }
  }

  /** Adds a side's rows from `from` up to `to`, to the windows from `start` on. Returns the last one's position, or -1. */
  private addSide({ reader, targets }: Side<BlockReader>, start: number, from: number, to: number): number {
    const { marks, sites, totals, nameCount, width, size } = this;
    const stride = targets.length;
    const { ranks } = reader;
    let position = -1;
    while (reader.fill() && reader.start[reader.at] < to) {
      const { start: positions, name, strand, counts, length } = reader;
      let row = reader.at;
      for (; row < length && positions[row] < to; row++) {
        position = positions[row];
        const rank = ranks[name[row]];
        const mark = ((position - from) | 0) * nameCount + rank;
        const slot = (((position - start) / size) | 0) * nameCount + rank;
        sites[slot] += (~marks[mark] >> strand[row]) & 1;
        marks[mark] |= 1 << strand[row];
        for (let column = 0; column < stride; column++)
          totals[slot * width + targets[column]] += counts[row * stride + column];
      }
      reader.at = row;
    }
    return position;
  }

  /** Moves the totals of the windows from `start` to the one that holds `last` into the builder. */
  private addRows(chrom: string, start: number, last: number, length: number): void {
    const { builder, sites, totals, nameCount, width, size } = this;
    let slot = 0;
    for (let from = start; from <= last; from += size) {
      for (let name = 0; name < nameCount; name++, slot++) {
        if (sites[slot] === 0) continue;
        const at = builder.add(chrom, from, Math.min(from + size, length), name, NO_STRAND, sites[slot]);
        for (let column = 0; column < width; column++) builder.counts[at + column] = totals[slot * width + column];
      }
    }
    sites.fill(0, 0, slot);
    totals.fill(0, 0, slot * width);
  }
}

/** The position of the first row that any side has left, or Infinity. */
function firstPosition(sides: readonly Side<BlockReader>[]): number {
  let least = Infinity;
  for (const { reader } of sides) if (reader.fill()) least = Math.min(least, reader.start[reader.at]);
  return least;
}
