// A volcano plot draws only its strongest rows as points. The others are counted in bins here.
import type { NumberSpool } from '../../io/number-spool.js';
import { rounded } from '../parts.js';

// The families share the cells, which bounds the size of a report.
const CELLS = { each: 80 * 80, all: 40_000 };
// The least extent of each axis, so that rows which all have one value still get cells that can be seen.
const LEAST_REACH = { x: 0.01, y: 0.1 };

export interface Bin {
  readonly x: number;
  readonly x2: number;
  readonly y: number;
  readonly y2: number;
  readonly count: number;
}

/** Counts records of (family, x, y) in a grid for each family, which spans x about 0, and y from 0. */
export function countInBins(records: NumberSpool, families: number): Bin[][] {
  const side = Math.floor(Math.sqrt(Math.min(CELLS.each, CELLS.all / families)));
  const reachX = new Float64Array(families).fill(LEAST_REACH.x);
  const reachY = new Float64Array(families).fill(LEAST_REACH.y);
  for (const [ids, xs, ys] of records.blocks()) {
    for (let at = 0; at < ids.length; at++) {
      const family = ids[at];
      reachX[family] = Math.max(reachX[family], Math.abs(xs[at]));
      reachY[family] = Math.max(reachY[family], ys[at]);
    }
  }

  const counts = new Float64Array(families * side * side);
  for (const [ids, xs, ys] of records.blocks()) {
    for (let at = 0; at < ids.length; at++) {
      const family = ids[at];
      const column = Math.min(side - 1, Math.floor(((xs[at] / reachX[family] + 1) / 2) * side));
      const row = Math.min(side - 1, Math.floor((ys[at] / reachY[family]) * side));
      counts[(family * side + row) * side + column]++;
    }
  }

  return Array.from({ length: families }, (_, family) => {
    const xOf = (column: number): number => rounded(((2 * column) / side - 1) * reachX[family]);
    const yOf = (row: number): number => rounded((row / side) * reachY[family]);
    return [...counts.subarray(family * side * side, (family + 1) * side * side)].flatMap((count, cell) => {
      const [row, column] = [Math.floor(cell / side), cell % side];
      return count === 0 ? [] : [{ x: xOf(column), x2: xOf(column + 1), y: yOf(row), y2: yOf(row + 1), count }];
    });
  });
}
