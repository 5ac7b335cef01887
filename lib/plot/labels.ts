// Names beside points, placed so that they cover neither each other nor the points.
import { textWidth } from './font.js';
import type { Layer } from './page.js';
import type { Size } from './svg.js';
import { GREY } from './theme.js';

const SIZE = 9;
/** How far from its point a label may lie, in points. At any but the first distance, a line leads to it. */
const DISTANCES = [6, 14, 24, 36, 50];
const DIRECTIONS = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]]; // prettier-ignore
const POINT_RADIUS = 3;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Label extends Point {
  readonly text: string;
}

export interface Placed extends Label {
  /** From the point to the middle of the text, and to the end of the line that leads there. */
  readonly dx: number;
  readonly dy: number;
  readonly leadX: number;
  readonly leadY: number;
}

export interface Frame extends Size {
  readonly xDomain: readonly number[];
  readonly yDomain: readonly number[];
}

interface Box extends Point {
  readonly halfWidth: number;
  readonly halfHeight: number;
}

const meet = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

/** The earlier labels get the better places, and those that find no room are left out. */
export function placeLabels(labels: readonly Label[], points: readonly Point[], frame: Frame): Placed[] {
  const { width, height, xDomain, yDomain } = frame;
  const onPaper = ({ x, y }: Point): Point => ({
    x: (width * (x - xDomain[0])) / (xDomain[1] - xDomain[0]),
    y: (height * (yDomain[1] - y)) / (yDomain[1] - yDomain[0]),
  });
  const taken: Box[] = points.map((point) => ({
    ...onPaper(point),
    halfWidth: POINT_RADIUS,
    halfHeight: POINT_RADIUS,
  }));
  const isFree = (box: Box): boolean =>
    Math.abs(box.x - width / 2) + box.halfWidth <= width / 2 &&
    Math.abs(box.y - height / 2) + box.halfHeight <= height / 2 &&
    !taken.some((other) => meet(box, other));

  return labels.flatMap((label) => {
    const { x, y } = onPaper(label);
    const [halfWidth, halfHeight] = [textWidth(label.text, SIZE) / 2 + 1, SIZE / 2 + 1];
    for (const distance of DISTANCES) {
      for (const [across, down] of DIRECTIONS) {
        const step = distance / Math.hypot(across, down);
        const [dx, dy] = [Math.round(across * (step + halfWidth)), Math.round(down * (step + halfHeight))];
        const box = { x: x + dx, y: y + dy, halfWidth, halfHeight };
        if (!isFree(box)) continue;
        taken.push(box);
        const lead = distance > DISTANCES[0] ? Math.round(step) : 0;
        return [{ ...label, dx, dy, leadX: across * lead, leadY: down * lead }];
      }
    }
    return [];
  });
}

/** The layers take their scales from those beside them. */
export function labelLayers(placed: readonly Placed[], fontStyle: 'italic' | 'normal' = 'normal'): Layer[] {
  const data = { values: [...placed] };
  const at = { x: { field: 'x', type: 'quantitative' }, y: { field: 'y', type: 'quantitative' } } as const;
  const offsets = { x2Offset: { expr: 'datum.leadX' }, y2Offset: { expr: 'datum.leadY' } };
  return [
    {
      data,
      mark: { type: 'rule', color: GREY, strokeWidth: 0.5, clip: true, ...offsets },
      encoding: { ...at, x2: { field: 'x' }, y2: { field: 'y' } },
    },
    {
      data,
      mark: { type: 'text', fontSize: SIZE, fontStyle, clip: true, dx: { expr: 'datum.dx' }, dy: { expr: 'datum.dy' } },
      encoding: { ...at, text: { field: 'text' } },
    },
  ];
}
