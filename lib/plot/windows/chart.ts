// The chart of plot-windows: a panel for each series, along the genome.
import { textWidth } from '../font.js';
import type { Chart, Layer, Layered } from '../page.js';
import { emptyChart, extentOf, heading, tooltip, withCommas, wrap, zoom } from '../parts.js';
import { BLUE, LABEL_SIZE, SKY } from '../theme.js';
import type { Contig, Windows } from './collect.js';
import { type Axis, axisOf, marksOf } from './marks.js';

// In a tall figure, the axis is repeated this often.
const PANELS_PER_AXIS = 8;

/** Names under the middles of the contigs: level if all fit, else upright, and then only those that have room. */
function contigNames(contigs: readonly Contig[], axis: Axis, width: number, height: number): Layer {
  const pointsOf = (bases: number): number => (bases / axis.end) * width;
  const isLevel = contigs.every(({ name, end }) => textWidth(name, LABEL_SIZE) + 4 <= pointsOf(end));
  let last = -Infinity;
  const values = contigs.flatMap(({ name, index, end }) => {
    const x = axis.offsets[index] + end / 2;
    if (!isLevel && pointsOf(x - last) < LABEL_SIZE + 1) return [];
    last = x;
    return [{ x, name }];
  });
  const turn = isLevel ? ({ baseline: 'top' } as const) : ({ angle: 270, align: 'right' } as const);
  return {
    data: { values },
    // Once the figure is zoomed, a name outside it would widen it.
    transform: [{ filter: "inrange(datum.x, domain('x'))" }],
    mark: { type: 'text', clip: false, y: height + 6, ...turn },
    encoding: { x: { field: 'x', type: 'quantitative' }, text: { field: 'name' } },
  };
}

export function windowsChart(title: string | undefined, windows: Windows, width: number): Chart {
  const { series, contigs } = windows;
  if (series.every(({ count }) => count === 0))
    return emptyChart(title ?? 'Windows', 'No window has a value, so there is nothing to draw.');
  const axis = axisOf(contigs);
  const { marks, binSize } = marksOf(windows, axis, width);
  const height = series.length === 1 ? 200 : series.length <= PANELS_PER_AXIS ? 110 : 60;
  const measures = [...new Set(series.map(({ measure }) => measure))];
  // Panels of one measure share a scale, so that they can be compared.
  const domains = measures.map((wanted) => {
    const ofMeasure = marks.filter((_, id) => series[id].measure === wanted).flat();
    const [least, most] = extentOf([0, ...ofMeasure.flatMap(({ y, low = y, high = y }) => [low, high])]);
    return [least, most > least ? most : 1];
  });

  const panels = series.map(({ label, measure, count }, id): Layered => {
    const hasAxis = id === series.length - 1 || (id + 1) % PANELS_PER_AXIS === 0;
    const isOneContig = contigs.length === 1;
    const ticks = isOneContig
      ? { format: ',d', tickCount: Math.ceil(width / 120), labels: hasAxis }
      : { values: [...axis.offsets.filter((_, index) => contigs[index].end / axis.end > 3 / width)], labels: false };
    const xTitle = isOneContig && hasAxis ? `Position on ${contigs[0].name} (bp)` : null;
    const x = {
      field: 'x',
      type: 'quantitative' as const,
      title: xTitle,
      axis: ticks,
      scale: { domain: [axis.start, axis.end], nice: false, zero: false },
    };
    const scale = { domain: domains[measures.indexOf(measure)], padding: 4, nice: false };
    const y = {
      field: 'y',
      type: 'quantitative' as const,
      title: wrap(measure, height / 6),
      scale,
      axis: { tickCount: height / 30 },
    };
    const color = {
      field: 'shade',
      type: 'nominal' as const,
      scale: { domain: [0, 1], range: [BLUE, SKY] },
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
        ...(hasAxis && !isOneContig ? [contigNames(contigs, axis, width, height)] : []),
      ],
    };
  });
  const notes =
    binSize === undefined
      ? []
      : [`Points are the means, and lines the ranges, of the windows in each ${withCommas(binSize)} bp.`];
  return {
    title: { ...heading(title ?? `${measures.join(', ')} along the genome`, notes, width), frame: 'group' },
    spacing: 10,
    vconcat: panels,
    resolve: { scale: { x: 'shared' } },
  };
}
