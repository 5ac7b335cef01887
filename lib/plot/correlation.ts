import { cellAxis, cellLayers, cellSize, groupStrip } from './cells.js';
import type { Chart, Layer } from './page.js';
import { emptyChart, extentOf, heading, nameAngle, namesAlong, rounded, shown, tooltip } from './parts.js';
import type { Samples } from './samples.js';

const MOST_SAMPLES = 250;
const ROOM_FOR_DIGITS = 34;
const TIPS = { Row: 'row', Column: 'column', r: 'r' };

/** A heatmap of Pearson correlations between samples. `unit` is what they were measured over. */
export function correlationChart(
  title: string,
  matrix: readonly (readonly number[])[],
  samples: Samples,
  unit: string,
): Chart {
  const { names, order } = samples;
  if (names.length > MOST_SAMPLES)
    return emptyChart(title, `More than ${MOST_SAMPLES} samples cannot be drawn. Choose some, or add up groups.`);
  const [least, most] = extentOf(matrix.flat());
  if (least > most) return emptyChart(title, `No correlation is defined: the samples do not vary over their ${unit}.`);

  const values = order.flatMap((row) =>
    order.map((column) => {
      const r = matrix[row][column];
      return { row: names[row], column: names[column], value: Number.isNaN(r) ? null : rounded(r), r: shown(r) };
    }),
  );
  const size = cellSize(names.length, 400, 48);
  const ordered = order.map((index) => names[index]);
  const x = namesAlong('column', ordered, { ...cellAxis(size), ...nameAngle(ordered, size) });
  const y = namesAlong('row', ordered, cellAxis(size));
  const cells = cellLayers('Pearson r', [rounded(least), 1], TIPS);
  const notes = [`Each pair over the ${unit} that both cover.`];
  if (values.some(({ value }) => value === null)) notes.push('Grey: not defined.');
  return {
    title: heading(title, notes),
    width: size * names.length,
    height: size * names.length,
    data: { values },
    layer: [
      { encoding: { x, y }, layer: size < ROOM_FOR_DIGITS ? cells : [...cells, digits(least)] },
      ...groupStrip(samples, x),
    ],
  };
}

function digits(least: number): Layer {
  const isLight = { field: 'value', gte: least + 0.55 * (1 - least) };
  return {
    transform: [{ filter: { field: 'value', valid: true } }],
    mark: { type: 'text', fontSize: 9 },
    encoding: {
      text: { field: 'value', type: 'quantitative', format: least > 0.9 ? '.3f' : '.2f' },
      color: { condition: { test: isLight, value: 'black' }, value: 'white' },
      tooltip: tooltip(TIPS),
    },
  };
}
