// Only the strongest rows are drawn as points. The others wait in a spool, and are then summed up for each figure.
import { Spool } from '../../io/spool.js';
import type { GenomeAxis } from '../genome-axis.js';
import { rounded } from '../parts.js';

// The families share the cells, which bounds the size of a report.
const CELLS = { each: 80 * 80, all: 40_000 };
const COLUMNS = 400;
export const MOST_FAMILIES = 200;
/** A row is four words: its contig and family, its position, and its two values. Writing them is much of the work. */
const WORDS = 4;
const BLOCK_WORDS = 4096 * WORDS;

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
  private readonly spool = new Spool();
  private readonly wholes = new Uint32Array(BLOCK_WORDS);
  private readonly reals = new Float32Array(this.wholes.buffer);
  private length = 0;
  private readonly reaches: (Reach | undefined)[] = [];

  add(family: number, contig: number, position: number, x: number, height: number): void {
    const { wholes, reals, length: at } = this;
    wholes[at] = contig * MOST_FAMILIES + family;
    wholes[at + 1] = position;
    reals[at + 2] = x;
    reals[at + 3] = Math.max(0, height);
    const reach = (this.reaches[family] ??= { x: 0, y: 0 });
    if (Math.abs(reals[at + 2]) > reach.x) reach.x = Math.abs(reals[at + 2]);
    if (reals[at + 3] > reach.y) reach.y = reals[at + 3];
    this.length = (at + WORDS) % BLOCK_WORDS;
    if (this.length === 0) this.spool.append(wholes);
  }

  /** Fills the block with each part of the rows in turn, and gives its length. */
  private *blocks(): Generator<number> {
    yield this.length;
    for (let offset = 0; offset < this.spool.size; offset += this.wholes.byteLength) {
      this.spool.read(this.wholes, offset);
      yield BLOCK_WORDS;
    }
    this.spool.close();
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
    const { wholes, reals } = this;
    const count = (length: number): void => {
      for (let at = 0; at < length; at += WORDS) {
        const family = wholes[at] % MOST_FAMILIES;
        const y = reals[at + 3];
        const across = Math.min(side - 1, Math.floor(((reals[at + 2] / reachX[family] + 1) / 2) * side));
        counts[(family * side + Math.min(side - 1, Math.floor((y / reachY[family]) * side))) * side + across]++;
        const along = (axis.offsets[(wholes[at] - family) / MOST_FAMILIES] + wholes[at + 1] - axis.start) / step;
        const column = family * COLUMNS + Math.min(COLUMNS - 1, Math.floor(along));
        inColumns[column]++;
        if (y > tops[column]) tops[column] = y;
      }
    };
    for (const length of this.blocks()) count(length);

    return ofPoints.map((_, family) => {
      const edges = Array.from({ length: side + 1 }, (_, edge) => edge / side);
      const xEdges = edges.map((share) => rounded((2 * share - 1) * reachX[family]));
      const yEdges = edges.map((share) => rounded(share * reachY[family]));
      const bins = [...counts.subarray(family * side * side, (family + 1) * side * side)].map((count, cell) => {
        const [up, across] = [Math.floor(cell / side), cell % side];
        return { x: xEdges[across], x2: xEdges[across + 1], y: yEdges[up], y2: yEdges[up + 1], count };
      });
      const columns = [...inColumns.subarray(family * COLUMNS, (family + 1) * COLUMNS)].map((count, column) => {
        const [x, x2] = [column, column + 1].map((edge) => Math.round(axis.start + edge * step));
        return { x, x2, y: 0, y2: rounded(tops[family * COLUMNS + column]), count };
      });
      return { bins: bins.filter(({ count }) => count > 0), columns: columns.filter(({ count }) => count > 0) };
    });
  }
}
