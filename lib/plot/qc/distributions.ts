// How depth and methylation are spread over each sample's sites, as a line for each sample.
import { LEVEL_BINS, type NameSummary } from '../../formats/any-table/qc-table.js';
import { depthOfBin } from '../../stats/depth-bins.js';
import type { Look } from '../look.js';
import type { Layered, Plot } from '../page.js';
import { axisTitle, colorBy, emptyPlot, extentOf, heading, rounded, tooltip } from '../parts.js';
import { groupColor, type Samples } from '../samples.js';
import { BLUE, PALETTE } from '../theme.js';

const MOST_SAMPLES = 250;
/** The axis of depth ends where every sample has had this share of its sites, since a few always lie in repeats. */
const SHARE_SHOWN = 0.995;

interface Point {
  readonly x: number;
  readonly y: number;
  readonly range: string;
}

const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

function lastBinShown(counts: readonly number[]): number {
  let left = SHARE_SHOWN * sumOf(counts);
  return counts.findIndex((count) => (left -= count) <= 0);
}

/** A bin that holds several depths shows the share for each of them, so that the line has no steps. */
function depthPoints(counts: readonly number[], last: number): Point[] {
  const total = sumOf(counts);
  return Array.from({ length: last }, (_, index) => {
    const [from, to] = [depthOfBin(index + 1), depthOfBin(index + 2)];
    // Regions can have less than one read for each site.
    const count = (counts.at(index + 1) ?? 0) + (index === 0 ? counts[0] : 0);
    return {
      x: (from + to - 1) / 2,
      y: rounded((100 * count) / total / (to - from), 3),
      range: to - from > 1 ? `${from} to ${to - 1}` : String(from),
    };
  });
}

function levelPoints(counts: readonly number[]): Point[] {
  const total = sumOf(counts);
  return counts.map((count, bin) => ({
    x: (bin + 0.5) / LEVEL_BINS,
    y: rounded((100 * count) / total, 3),
    range: `${bin / LEVEL_BINS} to ${(bin + 1) / LEVEL_BINS}`,
  }));
}

function colorOf({ names, group }: Samples, look: Look) {
  if (group) return groupColor(group, look);
  return names.length <= PALETTE.length
    ? colorBy('sample', names, 'Sample', look.colorsOf(names))
    : { value: look.colorsOf(['samples'], [BLUE])[0] };
}

/** The samples in `marked` are drawn dashed. */
export function distributionsPlot(
  title: string,
  summary: NameSummary,
  samples: Samples,
  unit: string,
  marked: ReadonlySet<number>,
): Plot {
  if (summary.samples.length > MOST_SAMPLES)
    return emptyPlot(title, `More than ${MOST_SAMPLES} samples cannot be drawn.`);
  if (summary.rows === undefined) return emptyPlot(title, 'The table has no ##histograms lines; run sample-qc again.');
  const drawn = summary.samples.flatMap(({ sample, histograms }, index) =>
    histograms && sumOf(histograms.level) > 0
      ? [{ ...histograms, labels: { sample, group: samples.group?.values[index], isMarked: marked.has(index) } }]
      : [],
  );
  if (drawn.length === 0) return emptyPlot(title, 'No sample covers anything.');
  const last = Math.max(2, extentOf(drawn.map(({ depth }) => lastBinShown(depth)))[1]);
  const [depths, levels] = [
    drawn.flatMap(({ depth, labels }) => depthPoints(depth, last).map((point) => ({ ...point, ...labels }))),
    drawn.flatMap(({ level, labels }) => levelPoints(level).map((point) => ({ ...point, ...labels }))),
  ];

  return (look) => {
    const [width, height] = [look.across(300), look.down(200)];
    const panel = (values: object[], name: string, x: object): Layered => ({
      width,
      height,
      data: { values },
      encoding: {
        x: { field: 'x', type: 'quantitative', title: axisTitle(name, width), ...x },
        y: { field: 'y', type: 'quantitative', title: axisTitle(`Share of covered ${unit} (%)`, height) },
        color: colorOf(samples, look),
        detail: { field: 'sample' },
      },
      layer: [
        {
          mark: { type: 'line', strokeWidth: drawn.length > 20 ? 0.7 : 1.3, opacity: 0.8 },
          encoding: {
            strokeDash: {
              field: 'isMarked',
              scale: {
                domain: [false, true],
                range: [
                  [1, 0],
                  [4, 2],
                ],
              },
              legend: null,
            },
          },
        },
        {
          mark: { type: 'circle', size: 50, opacity: 0 },
          encoding: { tooltip: tooltip({ Sample: 'sample', [name]: 'range', 'Share (%)': 'y' }) },
        },
      ],
    });
    const ticks = [1, 2, 5].flatMap((first) => Array.from({ length: 10 }, (_, power) => first * 10 ** power));
    const depthAxis = { values: ticks.sort((a, b) => a - b), format: ',d', labelOverlap: 'greedy' };
    return {
      title: heading(
        title,
        ['A line for each sample.', ...(marked.size > 0 ? ['Dashed: samples to look at.'] : [])],
        640,
      ),
      hconcat: [
        panel(depths, unit === 'sites' ? 'Depth' : 'Mean depth', {
          scale: { type: 'log', nice: false },
          axis: depthAxis,
        }),
        panel(levels, 'Fraction modified', { scale: { domain: [0, 1] }, axis: { tickCount: 5 } }),
      ],
    };
  };
}
