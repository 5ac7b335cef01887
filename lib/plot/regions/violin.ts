import type { Distribution } from '../../stats/distribution.js';
import type { Chart } from '../page.js';
import {
  clamp,
  colorBy,
  emptyChart,
  heading,
  nameAngle,
  namesAlong,
  rounded,
  shown,
  tooltip,
  withCommas,
  zoom,
} from '../parts.js';
import type { Samples } from '../samples.js';
import { INK } from '../theme.js';

const NOTE = 'Box: quartiles and median. Whiskers: the farthest values within 1.5 times its height.';
const TIPS = { Sample: 'sample', Regions: 'count', Mean: 'mean', Median: 'median', Quartiles: 'quartiles' };

export function violinChart(
  title: string,
  measure: string,
  distributions: readonly (Distribution | undefined)[],
  { names, order, group }: Samples,
): Chart {
  const drawn = order.flatMap((index, place) => {
    const distribution = distributions[index];
    return distribution ? [{ ...distribution, sample: names[index], kind: group?.values[index], place }] : [];
  });
  if (drawn.length === 0) return emptyChart(title, 'No sample has a value in any region.');
  const step = clamp(Math.floor(560 / names.length), 14, 90);
  // An outline's x is given in points, so that the x axis needs no scale but that of the names.
  const outlines = drawn.flatMap(({ density, place, kind }) =>
    density.map(({ value, share }) => {
      const [x, x2] = [-1, 1].map((side) => Number((step * (place + 0.5 + side * 0.45 * share)).toFixed(1)));
      return { place, kind, y: rounded(value), x, x2 };
    }),
  );
  const boxes = drawn.map(({ sample, count, mean, quartiles, whiskers }) => {
    const [low, median, high, bottom, top] = [...quartiles, ...whiskers].map((value) => rounded(value));
    return {
      sample,
      count: withCommas(count),
      mean: shown(mean),
      quartiles: `${low}, ${high}`,
      low,
      median,
      high,
      bottom,
      top,
    };
  });

  const ordered = order.map((index) => names[index]);
  const x = namesAlong('sample', ordered, nameAngle(ordered, step));
  const y = (field: string) => ({ field, type: 'quantitative', title: measure }) as const;
  const boxWidth = clamp(step / 7, 3, 9);
  const notes = drawn.length < names.length ? [NOTE, 'A sample with no violin has no values.'] : [NOTE];
  return {
    title: heading(title, notes),
    width: step * names.length,
    height: 280,
    layer: [
      {
        data: { values: outlines },
        mark: { type: 'area', orient: 'horizontal', opacity: 0.6, clip: true },
        encoding: {
          y: y('y'),
          x: { field: 'x', type: 'quantitative', stack: null, axis: null, scale: null },
          x2: { field: 'x2' },
          detail: { field: 'place' },
          ...(group && { color: colorBy('kind', group.levels, group.name) }),
        },
      },
      {
        data: { values: boxes },
        encoding: { x: { ...x, scale: { ...x.scale, type: 'band', padding: 0 } }, tooltip: tooltip(TIPS) },
        layer: [
          {
            params: zoom('zoom', ['y']),
            mark: { type: 'rule', color: INK },
            encoding: { y: y('bottom'), y2: { field: 'top' } },
          },
          {
            mark: { type: 'rule', color: INK, strokeWidth: boxWidth },
            encoding: { y: y('low'), y2: { field: 'high' } },
          },
          {
            mark: {
              type: 'point',
              fill: 'white',
              stroke: INK,
              strokeWidth: 0.5,
              opacity: 1,
              size: 0.6 * boxWidth ** 2 + 4,
            },
            encoding: { y: y('median') },
          },
        ],
      },
    ],
  };
}
