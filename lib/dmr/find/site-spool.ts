// The usable sites of one name and contrast, kept in a spool so that any stretch of them can be read again.
import { Spool, type SpoolHandle } from '../../io/spool.js';
import type { Batch } from '../../table/batch.js';
import { batchRows } from '../../table/builder.js';
import type { Contrast } from '../testing/contrast.js';
import type { CountOffsets } from '../testing/design.js';

/** A site's record has `mod` and `valid` of each sample in turn, and then these. `row` is its number in the input. */
const PLACE = { start: 0, end: 1, row: 2 };
const PLACE_WIDTH = 3;

function recordWidth({ samples }: Contrast): number {
  return 2 * samples.length + PLACE_WIDTH;
}

/** Sites by their numbers in a spool: from `first` up to, but not including, `end`. */
export interface Stretch {
  readonly first: number;
  readonly end: number;
}

/** Chains are the stretches of one contig that have no long gap. These follow one another from the site `first`. */
export interface Chains {
  readonly first: number;
  readonly ends: readonly number[];
}

export function* chainsOf({ first, ends }: Chains): Generator<Stretch> {
  for (const [index, end] of ends.entries()) yield { first: index === 0 ? first : ends[index - 1], end };
}

/** Writes the sites, and notes the chains that they form. */
export class SiteSpool {
  readonly spool = new Spool();
  count = 0;
  private readonly chainEnds: number[] = [];
  private readonly records: Float64Array;
  private chrom: string | undefined;
  private lastEnd = 0;

  constructor(
    readonly name: string,
    readonly contrast: Contrast,
    private readonly offsets: CountOffsets,
    private readonly maxGap: number,
  ) {
    this.records = new Float64Array(recordWidth(contrast) * batchRows(recordWidth(contrast)));
  }

  get chains(): Chains {
    return { first: 0, ends: this.chainEnds };
  }

  /** Keeps the usable rows that have the name `name`. `firstRow` is the number in the input of the batch's first. */
  add(batch: Batch, name: number, firstRow: number): void {
    const { records, chainEnds } = this;
    const { mod, valid } = this.offsets;
    const { chrom, counts, width, start, end } = batch;
    let at = 0;
    for (let row = 0; row < batch.length; row++) {
      if (batch.name[row] !== name || !this.isUsable(counts, row * width)) continue;
      if (chrom !== this.chrom || start[row] - this.lastEnd > this.maxGap) chainEnds.push(0);
      chainEnds[chainEnds.length - 1] = ++this.count;
      this.chrom = chrom;
      this.lastEnd = end[row];
      for (let sample = 0; sample < mod.length; sample++) {
        records[at++] = counts[row * width + mod[sample]];
        records[at++] = counts[row * width + valid[sample]];
      }
      records[at + PLACE.start] = start[row];
      records[at + PLACE.end] = end[row];
      records[at + PLACE.row] = firstRow + row;
      at += PLACE_WIDTH;
      if (at < records.length) continue;
      this.spool.append(records);
      at = 0;
    }
    if (at > 0) this.spool.append(records.subarray(0, at));
  }

  /** Whether both groups have coverage, or two values of the trait. */
  private isUsable(counts: Float64Array, at: number): boolean {
    const { rows, columns, values } = this.contrast.model;
    const tested = (columns - 1) * rows;
    for (let sample = 0, covered = -1; sample < rows; sample++) {
      if (counts[at + this.offsets.valid[sample]] === 0) continue;
      if (covered < 0) covered = sample;
      else if (values[tested + sample] !== values[tested + covered]) return true;
    }
    return false;
  }
}

/** No sample counts for more calls than this at one site, so that one deep site cannot rule a window. */
const MOST_CALLS = 50;

/** Some sites' records, which are valid until the next are read. `Observations` can load them as rows. */
export type Records = Pick<Batch, 'counts' | 'width' | 'length'>;

export class SiteReader {
  private readonly spool: Spool;
  private readonly width: number;
  private readonly records: Float64Array;

  constructor(handle: SpoolHandle, contrast: Contrast) {
    this.spool = Spool.adopt(handle);
    this.width = recordWidth(contrast);
    this.records = new Float64Array(this.width * batchRows(this.width));
  }

  /** Gives a stretch to `visit`, a part at a time, with the counts as they are in the input. */
  readRaw({ first, end }: Stretch, visit: (records: Records) => void): void {
    const { width, records: counts } = this;
    for (let site = first, length; site < end; site += length) {
      length = Math.min(end - site, counts.length / width);
      this.spool.read(counts.subarray(0, length * width), 8 * site * width);
      visit({ counts, width, length });
    }
  }

  /** As `readRaw`, with deep counts scaled down. */
  readDamped(stretch: Stretch, visit: (records: Records) => void): void {
    this.readRaw(stretch, (records) => {
      const { counts, width, length } = records;
      for (let from = 0; from < length * width; from += width) {
        for (let at = from; at < from + width - PLACE_WIDTH; at += 2) {
          const damping = MOST_CALLS / (MOST_CALLS + counts[at + 1]);
          counts[at] *= damping;
          counts[at + 1] *= damping;
        }
      }
      visit(records);
    });
  }

  placeOf(site: number, field: keyof typeof PLACE): number {
    const value = new Float64Array(1);
    this.spool.read(value, 8 * ((site + 1) * this.width - PLACE_WIDTH + PLACE[field]));
    return value[0];
  }
}
