// The cells, axes and colours that all heatmaps share.
import type { Look } from './look.js';
import type { Layer } from './page.js';
import { clamp, type namesAlong, rounded, roundStep, tooltip } from './parts.js';
import { groupColor, type Samples } from './samples.js';
import { BLANK, LABEL_SIZE, SEQUENTIAL } from './theme.js';

/** The side of each of `count` cells: together about `room` points, unless names would be too small to read. */
export function cellSize(count: number, room: number, largest: number): number {
  return clamp(Math.floor(room / count), 8, largest);
}

/** An axis that names every cell. */
export function cellAxis(size: number) {
  return {
    labelFontSize: clamp(size - 1, 1, LABEL_SIZE),
    labelOverlap: false,
    labelPadding: 4,
    ticks: false,
    domain: false,
  };
}

/** Two to six round numbers within a range. */
function roundTicks(least: number, most: number): number[] {
  const step = roundStep((most - least) / 5);
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, at) => rounded((first + at) * step, 8));
}

/** Fills cells by their `value`. Those where it is null are grey. */
export function cellLayers(title: string | string[], domain: [number, number], tips: Record<string, string>): Layer[] {
  const [least, most] = domain[0] < domain[1] ? domain : domain[1] > 0 ? [0, domain[1]] : [domain[1], domain[1] + 1];
  const scale = { scheme: SEQUENTIAL, domain: [least, most] as number[] } as const;
  // Left to itself, Vega labels the ends, with too many digits or too few.
  const legend = { gradientLength: 110, values: roundTicks(least, most), format: '.6~g' };
  const color = { field: 'value', type: 'quantitative', title, scale, legend } as const;
  return [
    {
      transform: [{ filter: { field: 'value', valid: true } }],
      mark: 'rect',
      encoding: { color, tooltip: tooltip(tips) },
    },
    {
      transform: [{ filter: { field: 'value', valid: false } }],
      mark: { type: 'rect', color: BLANK },
      encoding: { tooltip: tooltip(tips) },
    },
  ];
}

export const STRIP_HEIGHT = 12;

/** A strip above a heatmap whose columns are samples, coloured by their groups. */
export function groupStrip({ names, group }: Samples, x: ReturnType<typeof namesAlong>, look: Look): Layer[] {
  if (!group) return [];
  return [
    {
      data: { values: names.map((column, index) => ({ column, group: group.values[index] })) },
      mark: { type: 'rect', y: -STRIP_HEIGHT, y2: -3 },
      encoding: {
        x,
        fill: groupColor(group, look),
        tooltip: tooltip({ Sample: 'column', Group: 'group' }),
      },
    },
  ];
}
