// Only the strongest rows are drawn as points. The others wait in a spool, and are then summed up for each figure.
import { NumberSpool } from '../../io/number-spool.js';
import type { GenomeAxis } from '../genome-axis.js';
import { rounded } from '../parts.js';

// The families share the cells, which bounds the size of a report.
const CELLS = { each: 80 * 80, all: 40_000 };
const COLUMNS = 400;

/** A cell of the volcano's grid, and the number of rows in it. */
export interface Bin {
  readonly x: number;
  readonly x2: number;
  readonly y: number;
  readonly y2: number;
  readonly count: number;
}

export interface Background {
  readonly bins: readonly Bin[];
  /** Stretches of the genome's axis, with the number of rows in each. They reach from 0 to the highest of those. */
  readonly columns: readonly Bin[];
}

/** How far a volcano's axes reach: to either side of 0, and upwards. */
export interface Reach {
  x: number;
  y: number;
}

export class BackgroundRows {
  private readonly records = new NumberSpool(5);
  private readonly reaches: (Reach | undefined)[] = [];

  add(family: number, contig: number, position: number, x: number, height: number): void {
    const y = Math.max(0, height);
    const reach = (this.reaches[family] ??= { x: 0, y: 0 });
    if (Math.abs(x) > reach.x) reach.x = Math.abs(x);
    if (y > reach.y) reach.y = y;
    this.records.push(family).push(contig).push(position).push(x).push(y);
  }

  /** `ofPoints` has the reach of each family's points. A grid spans the whole figure, or its cells would be too thin to see. */
  finish(ofPoints: readonly Reach[], axis: GenomeAxis): Background[] {
    const families = ofPoints.length;
    const side = Math.floor(Math.sqrt(Math.min(CELLS.each, CELLS.all / families)));
    const [reachX, reachY] = (['x', 'y'] as const).map((which) =>
      ofPoints.map((reach, family) => Math.max(reach[which], this.reaches[family]?.[which] ?? 0)),
    );
    const step = (axis.end - axis.start) / COLUMNS;
    const counts = new Float64Array(families * side * side);
    const [inColumns, tops] = [new Float64Array(families * COLUMNS), new Float64Array(families * COLUMNS)];
    for (const [ids, contigs, positions, xs, ys] of this.records.blocks()) {
      for (let at = 0; at < ids.length; at++) {
        const family = ids[at];
        const across = Math.min(side - 1, Math.floor(((xs[at] / reachX[family] + 1) / 2) * side));
        counts[(family * side + Math.min(side - 1, Math.floor((ys[at] / reachY[family]) * side))) * side + across]++;
        const along = (axis.offsets[contigs[at]] + positions[at] - axis.start) / step;
        const column = family * COLUMNS + Math.min(COLUMNS - 1, Math.floor(along));
        inColumns[column]++;
        if (ys[at] > tops[column]) tops[column] = ys[at];
      }
    }
    this.records.close();

    return ofPoints.map((_, family) => {
      const xOf = (across: number): number => rounded(((2 * across) / side - 1) * reachX[family]);
      const yOf = (up: number): number => rounded((up / side) * reachY[family]);
      const bins = [...counts.subarray(family * side * side, (family + 1) * side * side)].map((count, cell) => {
        const [up, across] = [Math.floor(cell / side), cell % side];
        return { x: xOf(across), x2: xOf(across + 1), y: yOf(up), y2: yOf(up + 1), count };
      });
      const columns = [...inColumns.subarray(family * COLUMNS, (family + 1) * COLUMNS)].map((count, column) => {
        const [x, x2] = [column, column + 1].map((edge) => Math.round(axis.start + edge * step));
        return { x, x2, y: 0, y2: rounded(tops[family * COLUMNS + column]), count };
      });
      return { bins: bins.filter(({ count }) => count > 0), columns: columns.filter(({ count }) => count > 0) };
    });
  }
}
