// Gives each series few enough marks to draw.
import { clamp, counted, locus, rounded, withCommas } from '../parts.js';
import type { Windows } from './collect.js';

const MARKS = { each: 5000, all: 24_000 };

/** A window, or the mean and range of several. */
export interface Mark {
  readonly x: number;
  readonly y: number;
  readonly low?: number;
  readonly high?: number;
  readonly at: string;
  /** 0 or 1, so that neighbouring contigs differ in colour. */
  readonly shade: number;
}

interface Bin {
  count: number;
  sum: number;
  low: number;
  high: number;
  readonly contig: number;
  readonly start: number;
}

/** For each series, its windows; or, if any series has too many, bins at least a point wide. */
export function marksOf({ series, axis, records }: Windows, width: number): { marks: Mark[][]; binSize?: number } {
  const { contigs } = axis;
  const budget = Math.min(MARKS.each, MARKS.all / series.length);
  const isBinned = series.some(({ count }) => count > budget);
  const binSize = Math.ceil((axis.end - axis.start) / Math.floor(clamp(budget, 100, width)));
  const marks = series.map(() => new Array<Mark>());
  const bins = series.map(() => new Map<number, Bin>());

  for (const [ids, places, starts, ends, values] of records.blocks()) {
    for (let at = 0; at < ids.length; at++) {
      const [id, contig, start, end, value] = [ids[at], places[at], starts[at], ends[at], values[at]];
      const x = axis.offsets[contig] + (start + end) / 2;
      if (!isBinned) {
        marks[id].push({ x, y: rounded(value), at: locus(contigs[contig].name, start, end), shade: contig % 2 });
        continue;
      }
      const index = Math.floor((x - axis.start) / binSize);
      let bin = bins[id].get(index);
      if (!bin) bins[id].set(index, (bin = { count: 0, sum: 0, low: value, high: value, contig, start }));
      bin.count++;
      bin.sum += value;
      bin.low = Math.min(bin.low, value);
      bin.high = Math.max(bin.high, value);
    }
  }
  if (!isBinned) return { marks };

  const markOf = ([index, { count, sum, low, high, contig, start }]: [number, Bin]): Mark => ({
    x: Math.min(axis.end, axis.start + (index + 0.5) * binSize),
    y: rounded(sum / count),
    low: rounded(low),
    high: rounded(high),
    at: `${counted(count, 'window')} from ${contigs[contig].name}:${withCommas(start)}`,
    shade: contig % 2,
  });
  return { marks: bins.map((ofSeries) => [...ofSeries].map(markOf)), binSize };
}
