// Counts of distinct values, from which quantiles can be taken without keeping every call.
import { ascending } from '../calls/codes.js';
import { addTo } from '../maps.js';

/** How often each confidence occurs. There are few different ones, as they come from bytes. */
export type Histogram = Map<number, number>;

/** Confidences are multiples of 1/512, or of 1/1024 once a code has been shared out between two. */
const STEPS = 1024;

/** Fills a histogram, without a look-up for the usual values. */
export class HistogramBuilder {
  private readonly steps = new Float64Array(STEPS + 1);
  private readonly others: Histogram = new Map();

  add(confidence: number): void {
    const step = (confidence * STEPS) | 0;
    if (step === confidence * STEPS && step <= STEPS) this.steps[step]++;
    else addTo(this.others, confidence);
  }

  build(): Histogram {
    const histogram = new Map(this.others);
    this.steps.forEach((count, step) => count > 0 && histogram.set(step / STEPS, count));
    return histogram;
  }
}

export function pooled(histograms: Iterable<Histogram>): Histogram {
  const sum: Histogram = new Map();
  for (const histogram of histograms) for (const [value, count] of histogram) addTo(sum, value, count);
  return sum;
}

export function totalOf(counts: ReadonlyMap<unknown, number> | undefined): number {
  let total = 0;
  for (const count of counts?.values() ?? []) total += count;
  return total;
}

/** Makes a function that gives the value of each rank, counting from 0. It is quickest when the ranks ascend. */
export function byRank(histogram: Histogram): (rank: number) => number {
  const values = [...histogram.keys()].sort(ascending);
  let index = -1;
  let reached = 0;
  return (rank) => {
    if (index >= 0 && rank < reached - (histogram.get(values[index]) ?? 0)) [index, reached] = [-1, 0];
    while (rank >= reached && index < values.length - 1) reached += histogram.get(values[++index]) ?? 0;
    return values[index];
  };
}

/** Interpolates between the two nearest values in single precision, as modkit does. */
export function quantile(histogram: Histogram, share: number): number {
  const { fround, floor, ceil } = Math;
  const valueAt = byRank(histogram);
  if (share >= 1) return valueAt(Infinity);
  const rank = fround(fround(totalOf(histogram) - 1) * fround(share));
  const weight = rank - floor(rank);
  return fround(fround(valueAt(floor(rank)) * fround(1 - weight)) + fround(valueAt(ceil(rank)) * weight));
}
