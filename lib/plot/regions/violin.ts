import type { Distribution } from '../../stats/distribution.js';
import { cellAxis } from '../cells.js';
import type { Look } from '../look.js';
import type { Chart } from '../page.js';
import {
  clamp,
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
import { groupColor, type Samples } from '../samples.js';
import { INK } from '../theme.js';

const NOTE = 'Box: quartiles and median. Whiskers: the farthest values within 1.5 times its height.';
const TIPS = { Sample: 'sample', Regions: 'count', Mean: 'mean', Median: 'median', Quartiles: 'quartiles' };

export function violinChart(
  title: string,
  measure: string,
  distributions: readonly (Distribution | undefined)[],
  { names, order, group }: Samples,
  look: Look,
): Chart {
  const drawn = order.flatMap((index, place) => {
    const distribution = distributions[index];
    return distribution ? [{ ...distribution, sample: names[index], group: group?.values[index], place }] : [];
  });
  if (drawn.length === 0) return emptyChart(title, 'No sample has a value in any region.');
  const step = look.across(clamp(Math.floor(560 / names.length), 14, 90));
  const boxes = drawn.map(({ sample, count, mean, quartiles, whiskers }, box) => {
    const [low, median, high, bottom, top] = [...quartiles, ...whiskers].map((value) => rounded(value));
    return {
      box,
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
  // An outline's x is given in points, so that the x axis needs no scale but that of the names.
  const outlines = drawn.flatMap(({ density, place, group }, index) =>
    density.map(({ value, share }) => {
      const [x, x2] = [-1, 1].map((side) => Number((step * (place + 0.5 + side * 0.45 * share)).toFixed(1)));
      return { place, group, y: rounded(value), x, x2, box: index };
    }),
  );

  const ordered = order.map((index) => names[index]);
  const x = namesAlong('sample', ordered, { ...nameAngle(ordered, step), labelFontSize: cellAxis(step).labelFontSize });
  const y = (field: string) => ({ field, type: 'quantitative', title: measure }) as const;
  const boxWidth = clamp(step / 7, 3, 9);
  const notes = drawn.length < names.length ? [NOTE, 'A sample with no violin has no values.'] : [NOTE];
  return {
    title: heading(title, notes),
    width: step * names.length,
    height: look.down(280),
    layer: [
      {
        data: { values: outlines },
        transform: [{ lookup: 'box', from: { data: { values: boxes }, key: 'box', fields: Object.values(TIPS) } }],
        mark: { type: 'area', orient: 'horizontal', opacity: 0.6, clip: true },
        encoding: {
          y: y('y'),
          x: { field: 'x', type: 'quantitative', stack: null, axis: null, scale: null },
          x2: { field: 'x2' },
          detail: { field: 'place' },
          color: group ? groupColor(group, look) : { value: look.colorsOf([measure])[0] },
          tooltip: tooltip(TIPS),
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
