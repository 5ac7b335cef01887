import type { Regions } from '../../formats/side-files/regions.js';
import { Spool } from '../../io/spool.js';
import type { Table } from '../../table/header.js';
import { countColumns } from '../../table/header.js';
import { Names } from '../../table/names.js';
import { regionIntervals } from './intervals.js';
import { IntervalSum, sortedKinds, sumIntervals } from './sweep.js';

const PAGE_NUMBERS = 1 << 11;

export interface StrandRules {
  /** Sum each strand apart. */
  readonly stranded: boolean;
  /** A region with a strand takes only the rows of that strand, and those with none. */
  readonly byRegionStrand: boolean;
}

/** The sums of all regions of a file. They are completed in genome order and wanted in file order, so they are spooled. */
export class RegionTotals {
  readonly names = new Names();
  /** The contigs that the table had. */
  readonly contigs = new Set<string>();
  private readonly kindsSeen = new Set<number>();
  private readonly spool = new Spool();
  private readonly offsets: Float64Array;
  private readonly kindCounts: Uint32Array;
  private readonly sum: IntervalSum;
  private page = new Float64Array(0);
  private pageStart = 0;

  private constructor(regionCount: number, width: number) {
    this.offsets = new Float64Array(regionCount);
    this.kindCounts = new Uint32Array(regionCount);
    this.sum = new IntervalSum(width + 1);
  }

  static async of(table: Table, regions: Regions, { stranded, byRegionStrand }: StrandRules): Promise<RegionTotals> {
    const totals = new RegionTotals(regions.length, countColumns(table.header).length);
    const cursorOf = regionIntervals(regions, byRegionStrand);
    const intervals: typeof cursorOf = (chrom) => {
      totals.contigs.add(chrom);
      return cursorOf(chrom);
    };
    for await (const sums of sumIntervals(table, { intervals, stranded, names: totals.names })) {
      for (const sum of sums) totals.store(sum);
    }
    return totals;
  }

  /** The kinds that have sites in any region, in the order of the table's rows. */
  kinds(): readonly number[] {
    return sortedKinds([...this.kindsSeen], this.names);
  }

  /** Only `kinds` and `totals` are set, and only until the next call. */
  get(region: number): IntervalSum {
    const { sum } = this;
    const count = this.kindCounts[region];
    const numbers = this.read(this.offsets[region], count * (1 + sum.stride));
    sum.kinds.length = 0;
    for (let slot = 0; slot < count; slot++) sum.offsetOf(numbers[slot]);
    sum.totals.set(numbers.subarray(count));
    return sum;
  }

  close(): void {
    this.spool.close();
  }

  private store({ id, kinds, totals, stride }: IntervalSum): void {
    for (const kind of kinds) this.kindsSeen.add(kind);
    this.kindCounts[id] = kinds.length;
    this.offsets[id] = this.spool.append(Float64Array.from(kinds)) / Float64Array.BYTES_PER_ELEMENT;
    this.spool.append(totals.subarray(0, kinds.length * stride));
  }

  // Most files are nearly sorted, so the next region is usually on the same page.
  private read(start: number, length: number): Float64Array {
    if (length > 0 && (start < this.pageStart || start + length > this.pageStart + this.page.length)) {
      const available = this.spool.size / Float64Array.BYTES_PER_ELEMENT - start;
      this.page = new Float64Array(Math.min(available, Math.max(length, PAGE_NUMBERS)));
      this.pageStart = start;
      this.spool.read(this.page, start * Float64Array.BYTES_PER_ELEMENT);
    }
    return this.page.subarray(start - this.pageStart, start - this.pageStart + length);
  }
}
