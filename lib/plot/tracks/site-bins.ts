import type { Batch } from '../../table/batch.js';
import { clamp } from '../parts.js';

const MOST_POINTS = 12_000;

/** A site, or neighbouring sites added up. */
export interface SiteBin {
  /** The mean of its sites' middles. */
  readonly position: number;
  readonly sites: number;
  /** `mod`, then `valid`, for each sample. */
  readonly counts: Float64Array;
}

interface Sums {
  rows: number;
  sites: number;
  positions: number;
  readonly counts: Float64Array;
}

/** One code's calls in a region. Bins start one base wide, and double whenever there are too many to draw. */
export class SiteBins {
  binWidth = 1;
  private bins = new Map<number, Sums>();
  private readonly mostBins: number;

  constructor(
    readonly samples: readonly string[],
    private readonly code: string,
    private readonly minCoverage: number,
  ) {
    this.mostBins = clamp(Math.floor(MOST_POINTS / samples.length), 200, 3000);
  }

  /** Takes a batch of `callsByCode`. */
  add({ length, start, end, name, names, counts, width, sites }: Batch, areTotals: boolean): void {
    const wanted = names.indexOf(this.code);
    for (let row = 0; row < length; row++) {
      if (name[row] !== wanted) continue;
      const middle = (start[row] + end[row]) / 2;
      const least = Math.max(1, this.minCoverage * (areTotals ? sites[row] : 1));
      let bin: Sums | undefined;
      for (let column = 0, at = row * width; column < width; column += 2, at += 2) {
        if (counts[at + 1] < least) continue;
        bin ??= this.binAt(Math.floor(middle / this.binWidth));
        bin.counts[column] += counts[at];
        bin.counts[column + 1] += counts[at + 1];
      }
      if (!bin) continue;
      bin.rows++;
      bin.sites += areTotals ? sites[row] : 1;
      bin.positions += middle;
      while (this.bins.size > this.mostBins) this.widen();
    }
  }

  /** The bins, in order of position. */
  list(): SiteBin[] {
    const all = [...this.bins.values()].map(({ rows, positions, sites, counts }) => ({
      position: positions / rows,
      sites,
      counts,
    }));
    return all.sort((a, b) => a.position - b.position);
  }

  private binAt(index: number): Sums {
    let bin = this.bins.get(index);
    if (!bin)
      this.bins.set(
        index,
        (bin = { rows: 0, sites: 0, positions: 0, counts: new Float64Array(2 * this.samples.length) }),
      );
    return bin;
  }

  private widen(): void {
    const narrow = this.bins;
    this.bins = new Map();
    this.binWidth *= 2;
    for (const [index, { rows, sites, positions, counts }] of narrow) {
      const bin = this.binAt(Math.floor(index / 2));
      bin.rows += rows;
      bin.sites += sites;
      bin.positions += positions;
      counts.forEach((count, column) => (bin.counts[column] += count));
    }
  }
}
