// The chart of plot-windows: a panel for each series, along the genome.
import { USUAL_THRESHOLD } from '../dmr/findings.js';
import { genomeEncoding } from '../genome-axis.js';
import type { Look } from '../look.js';
import type { Chart, Layer, Layered } from '../page.js';
import {
  axisTitle,
  emptyChart,
  extentOf,
  heading,
  minusLog10,
  THRESHOLD_RULE,
  tooltip,
  withCommas,
  zoom,
} from '../parts.js';
import { BLUE, SKY } from '../theme.js';
import type { Series, Windows } from './collect.js';
import { marksOf } from './marks.js';

// In a tall figure, the axis is repeated this often.
const PANELS_PER_AXIS = 8;

export interface WindowsChartOptions {
  readonly title?: string | undefined;
  /** The usual width of the panels, in points. */
  readonly width: number;
  /** Where to draw a line, in the column's own units. */
  readonly threshold?: number | undefined;
}

export function windowsChart(windows: Windows, options: WindowsChartOptions, look: Look): Chart {
  const { series, axis } = windows;
  const { title } = options;
  if (series.every(({ count }) => count === 0))
    return emptyChart(title ?? 'Windows', 'No window has a value, so there is nothing to draw.');
  const width = look.across(options.width);
  const { marks, binSize } = marksOf(windows, width);
  const height = look.down(series.length === 1 ? 200 : series.length <= PANELS_PER_AXIS ? 110 : 60);
  const thresholdOf = ({ measure }: Series): number =>
    options.threshold ?? (measure === '−log₁₀ q' ? USUAL_THRESHOLD : NaN);
  const lines = series.map((each) => (each.isSignificance ? minusLog10(thresholdOf(each)) : thresholdOf(each)));
  const measures = [...new Set(series.map(({ measure }) => measure))];
  // Panels of one measure share a scale, so that they can be compared.
  const domains = measures.map((wanted) => {
    const ofMeasure = marks.filter((_, id) => series[id].measure === wanted).flat();
    const [least, most] = extentOf([
      0,
      ...lines.filter((_, id) => series[id].measure === wanted),
      ...ofMeasure.flatMap(({ y, low = y, high = y }) => [low, high]),
    ]);
    return [least, most > least ? most : 1];
  });

  const panels = series.map(({ label, measure, title, count }, id): Layered => {
    const hasAxis = id === series.length - 1 || (id + 1) % PANELS_PER_AXIS === 0;
    const { x, labels } = genomeEncoding(axis, { width, height }, hasAxis);
    const scale = { domain: domains[measures.indexOf(measure)], padding: 4, nice: false };
    const y = {
      field: 'y',
      type: 'quantitative' as const,
      title: axisTitle(title, height),
      scale,
      axis: { tickCount: height / 30 },
    };
    const color = {
      field: 'shade',
      type: 'nominal' as const,
      scale: { domain: [0, 1], range: look.colorsOf(['odd contigs', 'even contigs'], [BLUE, SKY]) },
      legend: null,
    };
    const tips = tooltip(
      binSize === undefined ? { Window: 'at', Value: 'y' } : { Bin: 'at', Mean: 'y', Least: 'low', Greatest: 'high' },
    );
    const ranges: Layer = {
      mark: { type: 'rule', opacity: 0.35, clip: true },
      encoding: { x, y: { ...y, field: 'low' }, y2: { field: 'high' }, color, tooltip: tips },
    };
    const name = [label, count === 0 ? 'no window has a value' : ''].filter(Boolean).join(': ');
    return {
      ...(name !== '' && { title: { text: name, fontSize: 11, offset: 3, frame: 'group' } }),
      width,
      height,
      data: { values: marks[id] },
      layer: [
        ...(binSize === undefined ? [] : [ranges]),
        {
          params: zoom('zoom', ['x']),
          mark: { type: 'circle', size: count > 1000 ? 7 : 18, opacity: 0.9 },
          encoding: { x, y, color, tooltip: tips },
        },
        ...(Number.isNaN(lines[id])
          ? []
          : [{ data: { values: [{ y: lines[id] }] }, mark: THRESHOLD_RULE, encoding: { y } }]),
        ...labels,
      ],
    };
  });
  const dashed = series.map(thresholdOf).find((value) => !Number.isNaN(value));
  const notes = [
    ...(binSize === undefined
      ? []
      : [`Points are the means, and lines the ranges, of the windows in each ${withCommas(binSize)} bp.`]),
    ...(dashed === undefined ? [] : [`Dashed: ${dashed}.`]),
  ];
  return {
    title: { ...heading(title ?? `${measures.join(', ')} along the genome`, notes, width), frame: 'group' },
    spacing: 10,
    vconcat: panels,
    resolve: { scale: { x: 'shared' } },
  };
}
