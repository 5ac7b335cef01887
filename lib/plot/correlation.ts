import { cellAxis, cellLayers, cellSize, groupStrip, STRIP_HEIGHT } from './cells.js';
import { clusterRows, treeLayer } from './cluster.js';
import type { Layer, Plot } from './page.js';
import { emptyPlot, extentOf, heading, nameAngle, namesAlong, rounded, shown, tooltip } from './parts.js';
import type { Samples } from './samples.js';

const MOST_SAMPLES = 250;
/** A digit takes this share of the size of its font. */
const DIGIT_WIDTH = 0.64;
const TIPS = { Row: 'row', Column: 'column', r: 'r' };

/** A heatmap of Pearson correlations between samples. `unit` is what they were measured over. */
export async function correlationPlot(
  title: string,
  matrix: readonly (readonly number[])[],
  samples: Samples,
  unit: string,
): Promise<Plot> {
  const { names, group, isOrdered } = samples;
  if (names.length > MOST_SAMPLES)
    return emptyPlot(title, `More than ${MOST_SAMPLES} samples cannot be drawn. Choose some, or add up groups.`);
  if (names.length < 2) return emptyPlot(title, 'A correlation needs two samples.');
  // The diagonal is 1 whatever the data, and would take up the whole scale.
  const [least, most] = extentOf(matrix.flatMap((row, sample) => row.filter((_, other) => other !== sample)));
  if (least > most) return emptyPlot(title, `No correlation is defined: the samples do not vary over their ${unit}.`);

  const distances = matrix.map((row, sample) =>
    row.map((r, other) => (other === sample ? 0 : 1 - (Number.isNaN(r) ? least : r))),
  );
  const tree = isOrdered ? { order: samples.order, branches: [] } : await clusterRows(distances, true);
  const values = tree.order.flatMap((row) =>
    tree.order.flatMap((column) => {
      const r = matrix[row][column];
      const value = Number.isNaN(r) ? null : rounded(r);
      return row === column ? [] : [{ row: names[row], column: names[column], value, r: shown(r) }];
    }),
  );
  const ordered = tree.order.map((index) => names[index]);
  const cells = cellLayers('Pearson r', [rounded(least), rounded(most)], TIPS);
  const notes = [
    `Each pair over the ${unit} that both cover.`,
    ...(isOrdered ? [] : ['Average linkage on 1 − r.']),
    ...(values.some(({ value }) => value === null) ? ['Grey: not defined.'] : []),
  ];
  return (look) => {
    const usual = cellSize(names.length, 480, 48);
    const [width, height] = [look.across(usual), look.downInStep(usual)];
    const x = namesAlong('column', ordered, { ...cellAxis(width), ...nameAngle(ordered, width) });
    const y = namesAlong('row', ordered, cellAxis(height));
    return {
      title: heading(title, notes),
      width: width * names.length,
      height: height * names.length,
      data: { values },
      layer: [
        { encoding: { x, y }, layer: [...cells, ...digits(least, most, width, height)] },
        ...groupStrip(samples, x, look),
        treeLayer(tree, 'top', width, 3 + (group ? STRIP_HEIGHT : 0)),
      ],
    };
  };
}

/** The values in their cells, if there is room to read them. */
function digits(least: number, most: number, width: number, height: number): Layer[] {
  const decimals = least > 0.9 || most - least < 0.03 ? 3 : 2;
  const fontSize = Math.min(9, height - 2, width / (DIGIT_WIDTH * (decimals + 2.5)));
  if (fontSize < 6) return [];
  const isLight = { field: 'value', gte: rounded(least + 0.55 * (most - least)) };
  return [
    {
      transform: [{ filter: { field: 'value', valid: true } }],
      mark: { type: 'text', fontSize },
      encoding: {
        text: { field: 'value', type: 'quantitative', format: `.${decimals}f` },
        color: { condition: { test: isLight, value: 'black' }, value: 'white' },
        tooltip: tooltip(TIPS),
      },
    },
  ];
}
