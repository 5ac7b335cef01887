// The cells, axes and colours that all heatmaps share.
import type { Layer } from './page.js';
import { clamp, colorBy, type namesAlong, tooltip } from './parts.js';
import type { Samples } from './samples.js';
import { BLANK, LABEL_SIZE, SEQUENTIAL } from './theme.js';

/** The side of each of `count` cells: together about `room` points, unless names would be too small to read. */
export function cellSize(count: number, room: number, largest: number): number {
  return clamp(Math.floor(room / count), 8, largest);
}

/** An axis that names every cell. */
export function cellAxis(size: number) {
  return {
    labelFontSize: Math.min(LABEL_SIZE, size - 1),
    labelOverlap: false,
    labelPadding: 4,
    ticks: false,
    domain: false,
  };
}

/** Fills cells by their `value`. Those where it is null are grey. */
export function cellLayers(title: string | string[], domain: [number, number], tips: Record<string, string>): Layer[] {
  const [least, most] = domain[0] < domain[1] ? domain : domain[1] > 0 ? [0, domain[1]] : [domain[1], domain[1] + 1];
  const scale = { scheme: SEQUENTIAL, domain: [least, most] as number[] } as const;
  // Left to itself, Vega may label the ends with too few digits, so that 0.84 reads as 0.8.
  const legend = {
    gradientLength: 110,
    values: [least, (least + most) / 2, most],
    format: most - least < 0.01 ? '.4~g' : '.3~g',
  };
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

const STRIP_HEIGHT = 12;

/** A strip above a heatmap whose columns are samples, coloured by their groups. */
export function groupStrip({ names, group }: Samples, x: ReturnType<typeof namesAlong>): Layer[] {
  if (!group) return [];
  return [
    {
      data: { values: names.map((column, index) => ({ column, group: group.values[index] })) },
      mark: { type: 'rect', y: -STRIP_HEIGHT, y2: -3 },
      encoding: {
        x,
        fill: colorBy('group', group.levels, group.name),
        tooltip: tooltip({ Sample: 'column', Group: 'group' }),
      },
    },
  ];
}
