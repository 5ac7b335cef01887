// The heatmap of plot-regions, with its regions and samples clustered.
import { cellAxis, cellLayers, cellSize, groupStrip, STRIP_HEIGHT } from '../cells.js';
import { clusterRows, treeLayer } from '../cluster.js';
import type { Plot } from '../page.js';
import {
  counted,
  distinct,
  emptyPlot,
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
import { MOST_HEATMAP_REGIONS, type RegionRow, type RegionSummary } from './collect.js';

const MOST_SAMPLES = 250;

function withMeansForMissing({ values }: RegionRow): number[] {
  const known = values.filter((value) => !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value) / known.length;
  return values.map((value) => (Number.isNaN(value) ? mean : value));
}

export async function heatmapPlot(
  title: string,
  measure: string,
  summary: RegionSummary,
  samples: Samples,
): Promise<Plot> {
  const { variable, regions } = summary;
  const { names, group, isOrdered } = samples;
  if (variable.length === 0) return emptyPlot(title, 'No sample has a value in any region.');
  if (names.length > MOST_SAMPLES) return emptyPlot(title, `More than ${MOST_SAMPLES} samples cannot be drawn.`);
  const filled = variable.map(withMeansForMissing);
  const rows = await clusterRows(filled);
  const columns = isOrdered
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
  const which =
    regions === variable.length
      ? `${counted(regions, 'region')}.`
      : variable.length === MOST_HEATMAP_REGIONS
        ? `The ${variable.length} regions of ${withCommas(regions)} that vary most between samples.`
        : `The ${counted(variable.length, 'region')} of ${withCommas(regions)} with any value.`;
  const notes = [which, 'Average linkage on Euclidean distance.'];
  if (values.some(({ value }) => value === null)) notes.push('Grey: no data.');
  const range = extentOf(values.map(({ value }) => value ?? NaN));
  const ordered = columns.order.map((index) => names[index]);
  const rowLabels = rows.order.map((index) => labels[index]);
  const cells = cellLayers(wrap(measure, 16), range, { Region: 'row', Sample: 'column', Value: 'text' });
  return (look) => {
    const [width, height] = [look.across(cellSize(names.length, 300, 40)), look.down(cellSize(labels.length, 400, 18))];
    const x = namesAlong('column', ordered, { ...cellAxis(width), ...nameAngle(ordered, width) });
    const y = namesAlong('row', rowLabels, { ...cellAxis(height), orient: 'right' });
    return {
      title: heading(title, notes),
      width: width * names.length,
      height: height * labels.length,
      data: { values },
      layer: [
        { encoding: { x, y }, layer: cells },
        ...groupStrip(samples, x, look),
        treeLayer(rows, 'left', height),
        treeLayer(columns, 'top', width, 3 + (group ? STRIP_HEIGHT : 0)),
      ],
    };
  };
}
