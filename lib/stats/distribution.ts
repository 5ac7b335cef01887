// What a violin and a box plot show of some values, found exactly, in a few passes and little memory.

const FINE_BINS = 4096;
const DENSITY_POINTS = 64;
const WHISKER_REACH = 1.5;

/** Calls `visit` with every value, the same ones each time. */
export type Passes = (visit: (value: number) => void) => void;

export interface Distribution {
  readonly count: number;
  readonly mean: number;
  /** The quartiles are interpolated, as R and numpy do by default. */
  readonly quartiles: readonly [number, number, number];
  /** The farthest values within 1.5 interquartile ranges of the box. */
  readonly whiskers: readonly [number, number];
  /** The density from the least value to the greatest, as a share of its peak. It is empty if all values are equal. */
  readonly density: readonly { readonly value: number; readonly share: number }[];
}

export function distributionOf(pass: Passes): Distribution | undefined {
  let [count, sum, squares, least, most] = [0, 0, 0, Infinity, -Infinity];
  pass((value) => {
    count++;
    sum += value;
    squares += value * value;
    least = Math.min(least, value);
    most = Math.max(most, value);
  });
  if (count === 0) return undefined;
  const mean = sum / count;
  if (least === most) return { count, mean, quartiles: [most, most, most], whiskers: [most, most], density: [] };

  const binOf = (value: number): number => Math.floor(((value - least) / (most - least)) * (FINE_BINS - 1));
  const bins = new Float64Array(FINE_BINS);
  pass((value) => bins[binOf(value)]++);
  const [low, median, high] = quantiles(
    pass,
    bins,
    binOf,
    [0.25, 0.5, 0.75].map((share) => share * (count - 1)),
  );

  const reach = WHISKER_REACH * (high - low);
  const whiskers: [number, number] = [low, high];
  pass((value) => {
    if (value < whiskers[0] && value >= low - reach) whiskers[0] = value;
    if (value > whiskers[1] && value <= high + reach) whiskers[1] = value;
  });

  // Silverman's bandwidth, but never finer than the points that are drawn.
  const deviation = Math.sqrt(Math.max(0, squares / count - mean * mean));
  const spread = Math.min(deviation, (high - low) / 1.34) || deviation;
  const bandwidth = Math.max((0.9 * spread * count ** -0.2) / (most - least), 1 / DENSITY_POINTS);
  const density = smooth(bins, bandwidth).map((share, point) => {
    return { value: least + (point / DENSITY_POINTS) * (most - least), share };
  });
  return { count, mean, quartiles: [low, median, high], whiskers, density };
}

/** The values at fractional ranks. Only the bins that hold those ranks need their values kept. */
function quantiles(pass: Passes, bins: Float64Array, binOf: (value: number) => number, ranks: number[]): number[] {
  const placeOf = (rank: number): { bin: number; within: number } => {
    let [bin, within] = [0, rank];
    while (within >= bins[bin]) within -= bins[bin++];
    return { bin, within };
  };
  const tallies = new Array<Map<number, number> | undefined>(bins.length).fill(undefined);
  for (const rank of ranks) for (const round of [Math.floor, Math.ceil]) tallies[placeOf(round(rank)).bin] = new Map();
  pass((value) => {
    const tally = tallies[binOf(value)];
    tally?.set(value, (tally.get(value) ?? 0) + 1);
  });

  const valueAt = (rank: number): number => {
    const { bin, within } = placeOf(rank);
    let seen = 0;
    const sorted = [...(tallies[bin] ?? [])].sort((a, b) => a[0] - b[0]);
    return sorted.find(([, times]) => (seen += times) > within)?.[0] ?? NaN;
  };
  return ranks.map((rank) => {
    const below = valueAt(Math.floor(rank));
    return below + (rank % 1) * (valueAt(Math.ceil(rank)) - below);
  });
}

/** A Gaussian kernel estimate. `bandwidth` is a share of the bins' whole range. */
function smooth(bins: Float64Array, bandwidth: number): number[] {
  const heights = Array.from({ length: DENSITY_POINTS + 1 }, (_, point) =>
    bins.reduce((height, count, bin) => {
      const distance = (bin / (bins.length - 1) - point / DENSITY_POINTS) / bandwidth;
      return count > 0 && Math.abs(distance) < 5 ? height + count * Math.exp(-0.5 * distance ** 2) : height;
    }, 0),
  );
  const peak = Math.max(...heights);
  return heights.map((height) => height / peak);
}
