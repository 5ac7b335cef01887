// The windows in which dmr-find looks for seeds. Those of one size overlap by half, and are cut at the end of a chain.
import type { Contrast } from '../testing/contrast.js';
import { type Chains, chainsOf, type Records, type SiteReader, type Stretch } from './site-spool.js';

/** In sites. Each size is twice the one before, so that a window is half of a larger one. */
export const WINDOW_SIZES = [6, 12, 24, 48, 96, 192, 384] as const;

/** A chain has a window wherever more than half of one remains. */
export function windowCount(chainLength: number, size: number): number {
  return Math.ceil(chainLength / (size / 2)) - 1;
}

export function windowsIn(chains: Chains, size: number): number {
  let count = 0;
  for (const { first, end } of chainsOf(chains)) count += windowCount(end - first, size);
  return count;
}

/** The window of a size that has the number `index` in its chain. */
export function windowAt({ first, end }: Stretch, size: number, index: number): Stretch {
  const start = first + (index * size) / 2;
  return { first: start, end: Math.min(end, start + size) };
}

/**
 * Sums over some sites. A sample's calls are set against each site's own level, so that it does not look different only
 * because it covers other sites than the rest.
 */
export class WindowSums {
  /** For each sample in turn, its excess of modified calls and its valid calls. Last are all the modified calls. */
  private readonly sums: Float64Array;

  constructor({ samples }: Contrast) {
    this.sums = new Float64Array(2 * samples.length + 1);
  }

  clear(): void {
    const { sums } = this;
    for (let at = 0; at < sums.length; at++) sums[at] = 0;
  }

  addSite({ counts, width }: Records, row: number): void {
    const { sums } = this;
    const from = row * width;
    const last = sums.length - 1;
    let modified = 0;
    let valid = 0;
    for (let at = 0; at < last; at += 2) {
      modified += counts[from + at];
      valid += counts[from + at + 1];
    }
    const level = modified / valid;
    for (let at = 0; at < last; at += 2) {
      sums[at] += counts[from + at] - level * counts[from + at + 1];
      sums[at + 1] += counts[from + at + 1];
    }
    sums[last] += modified;
  }

  add({ sums: other }: WindowSums): void {
    for (let at = 0; at < other.length; at++) this.sums[at] += other[at];
  }

  copy({ sums: other }: WindowSums): void {
    for (let at = 0; at < other.length; at++) this.sums[at] = other[at];
  }

  /** Writes the window as a row of `mod` and `valid` for each sample in turn. */
  putCounts(counts: Float64Array, from: number): void {
    const { sums } = this;
    const last = sums.length - 1;
    let valid = 0;
    for (let at = 1; at < last; at += 2) valid += sums[at];
    const level = sums[last] / valid;
    for (let at = 0; at < last; at += 2) {
      counts[from + at] = Math.max(0, Math.min(sums[at + 1], sums[at] + level * sums[at + 1]));
      counts[from + at + 1] = sums[at + 1];
    }
  }
}

/** `size` is an index of `WINDOW_SIZES`, and `index` the window's number among those of its size in the chain. */
type WindowVisitor = (sums: WindowSums, size: number, index: number) => void;

/** Sums the windows of all sizes in one pass over a chain. Each is the sum of its two halves. */
export class WindowScanner {
  /** For each size, the half that came last, and how many have come. */
  private readonly halves: WindowSums[];
  private readonly seen = new Float64Array(WINDOW_SIZES.length);
  private readonly smallest: WindowSums;

  constructor(
    contrast: Contrast,
    private readonly sites: SiteReader,
    private readonly visit: WindowVisitor,
  ) {
    this.halves = WINDOW_SIZES.map(() => new WindowSums(contrast));
    this.smallest = new WindowSums(contrast);
  }

  scan(chain: Stretch): void {
    const { smallest, halves, seen } = this;
    seen.fill(0);
    let site = 0;
    this.sites.readDamped(chain, (records) => {
      for (let row = 0; row < records.length; row++) {
        smallest.addSite(records, row);
        if (++site % (WINDOW_SIZES[0] / 2) !== 0 && chain.first + site < chain.end) continue;
        this.addHalf(0, smallest);
        smallest.clear();
      }
    });
    // An odd half at the end is, by itself, the last half of the next size.
    for (let size = 0; size < halves.length; size++) if (seen[size] % 2 === 1) this.addHalf(size + 1, halves[size]);
  }

  private addHalf(size: number, half: WindowSums): void {
    if (size === this.halves.length) return;
    const window = this.halves[size];
    const index = this.seen[size]++ - 1;
    if (index >= 0) {
      window.add(half);
      this.visit(window, size, index);
      if (index % 2 === 0) this.addHalf(size + 1, window);
    }
    window.copy(half);
  }
}
