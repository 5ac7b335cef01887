// The heatmap of plot-regions, with its regions and samples clustered.
import { cellAxis, cellLayers, cellSize, groupStrip } from '../cells.js';
import type { Chart, Layer } from '../page.js';
import {
  counted,
  distinct,
  emptyChart,
  extentOf,
  heading,
  nameAngle,
  namesAlong,
  rounded,
  shown,
  withCommas,
  wrap,
} from '../parts.js';
import type { Samples } from '../samples.js';
import { INK } from '../theme.js';
import { clusterRows } from './cluster.js';
import { MOST_HEATMAP_REGIONS, type RegionRow, type RegionSummary } from './collect.js';

const MOST_SAMPLES = 250;
const TREE_SIZE = 50;

function withMeansForMissing({ values }: RegionRow): number[] {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value) / known.length;
  return values.map((value) => (Number.isNaN(value) ? mean : value));
}

/** Lines given in points from the heatmap's top left corner. */
function lines(values: Record<'x' | 'x2' | 'y' | 'y2', number>[]): Layer {
  const at = (field: string) => ({ field, type: 'quantitative', scale: null, axis: null }) as const;
  const encoding = { x: at('x'), y: at('y'), x2: { field: 'x2' }, y2: { field: 'y2' } };
  return { data: { values }, mark: { type: 'rule', color: INK, strokeWidth: 0.6 }, encoding };
}

export async function heatmapChart(
  title: string,
  measure: string,
  summary: RegionSummary,
  samples: Samples,
): Promise<Chart> {
  const { variable, regions } = summary;
  const { names, group } = samples;
  if (variable.length === 0) return emptyChart(title, 'No sample has a value in any region.');
  if (names.length > MOST_SAMPLES) return emptyChart(title, `More than ${MOST_SAMPLES} samples cannot be drawn.`);
  const filled = variable.map(withMeansForMissing);
  const rows = await clusterRows(filled);
  const columns = group
    ? { order: samples.order, branches: [] }
    : await clusterRows(names.map((_, sample) => filled.map((row) => row[sample])));

  const labels = distinct(variable.map(({ label }) => label));
  const values = variable.flatMap((region, index) =>
    region.values.map((value, sample) => {
      return {
        row: labels[index],
        column: names[sample],
        value: Number.isNaN(value) ? null : rounded(value),
        text: shown(value),
      };
    }),
  );
  const [width, height] = [cellSize(names.length, 300, 40), cellSize(labels.length, 400, 18)];
  const ordered = columns.order.map((index) => names[index]);
  const x = namesAlong('column', ordered, { ...cellAxis(width), ...nameAngle(ordered, width) });
  const y = namesAlong(
    'row',
    rows.order.map((index) => labels[index]),
    { ...cellAxis(height), orient: 'right' },
  );
  const out = (up: number): number => -3 - up * TREE_SIZE;
  const tree = [
    ...rows.branches.map(({ along, up }) => ({
      x: out(up[0]),
      x2: out(up[1]),
      y: along[0] * height,
      y2: along[1] * height,
    })),
    ...columns.branches.map(({ along, up }) => ({
      x: along[0] * width,
      x2: along[1] * width,
      y: out(up[0]),
      y2: out(up[1]),
    })),
  ];

  const which =
    regions === variable.length
      ? `${counted(regions, 'region')}.`
      : variable.length === MOST_HEATMAP_REGIONS
        ? `The ${variable.length} regions of ${withCommas(regions)} that vary most between samples.`
        : `The ${counted(variable.length, 'region')} of ${withCommas(regions)} with any value.`;
  const notes = [which, 'Average linkage on Euclidean distance.'];
  if (values.some(({ value }) => value === null)) notes.push('Grey: no data.');
  const range = extentOf(values.map(({ value }) => value ?? NaN));
  return {
    title: heading(title, notes),
    width: width * names.length,
    height: height * labels.length,
    data: { values },
    layer: [
      {
        encoding: { x, y },
        layer: cellLayers(wrap(measure, 16), range, { Region: 'row', Sample: 'column', Value: 'text' }),
      },
      ...groupStrip(samples, x),
      lines(tree),
    ],
  };
}
