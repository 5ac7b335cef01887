// Joins neighbouring bases that hold the same numbers into one row, as bedGraph does.
import { type Batch, type Batches, NO_STRAND } from './batch.js';
import { BatchBuilder } from './builder.js';

/** Rows of numbers on one contig, in any layout. Its arrays may be reused once the next grid is asked for. */
export interface ValueGrid<Values extends ArrayLike<number> = ArrayLike<number>> {
  readonly chrom: string;
  readonly length: number;
  /** Where each row lies, or the position of the first if they are consecutive bases. */
  readonly place: Pick<Batch, 'start' | 'end'> | number;
  /** Column `c` of row `r` is at `offsets[c] + r * rowStep`. */
  readonly values: Values;
  readonly offsets: Int32Array;
  readonly rowStep: number;
}

export type ValueGrids<Values extends ArrayLike<number> = ArrayLike<number>> =
  AsyncIterable<ValueGrid<Values>> | Iterable<ValueGrid<Values>>;

/** The offsets of `width` columns that lie `step` apart. */
export function columnOffsets(width: number, step: number): Int32Array {
  return Int32Array.from({ length: width }, (_, column) => column * step);
}

/** Joins adjoining rows that hold the same numbers into runs, wherever the grids were cut. */
export async function* joinRuns(grids: ValueGrids, width: number): Batches {
  const joiner = new RunJoiner(width);
  for await (const grid of grids) {
    joiner.add(grid);
    if (joiner.builder.hasBatches) yield* joiner.builder.drain();
  }
  joiner.release();
  yield* joiner.builder.finish();
}

/** The first row after `from` that does not carry its run on. */
function endOfRun({ length, place, values, offsets, rowStep }: ValueGrid, from: number): number {
  const width = offsets.length;
  if (typeof place === 'number' && rowStep === width) {
    // Whole rows lie end to end, so one flat loop does.
    const end = length * width;
    let cell = (from + 1) * width;
    while (cell < end && values[cell] === values[cell - width]) cell++;
    return (cell / width) | 0;
  }
  for (let row = from + 1, at = row * rowStep; row < length; row++, at += rowStep) {
    if (typeof place !== 'number' && place.start[row] !== place.end[row - 1]) return row;
    for (let column = 0; column < width; column++) {
      const cell = at + offsets[column];
      if (values[cell] !== values[cell - rowStep]) return row;
    }
  }
  return length;
}

class RunJoiner {
  readonly builder: BatchBuilder;
  private readonly name: number;
  /** The last run of a grid, which the next grid may carry on. */
  private held: { chrom: string; start: number; end: number; values: number[] } | undefined;

  constructor(width: number) {
    this.builder = new BatchBuilder(width);
    this.name = this.builder.names.idOf('.');
  }

  add(grid: ValueGrid): void {
    const { chrom, length, place, values, offsets, rowStep } = grid;
    const { builder, name } = this;
    const { counts, width } = builder;
    for (let from = 0, to; from < length; from = to) {
      to = endOfRun(grid, from);
      const first = typeof place === 'number' ? place + from : place.start[from];
      const start = from === 0 ? this.resume(grid, first) : first;
      const end = typeof place === 'number' ? place + to : place.end[to - 1];
      const row = from * rowStep;
      if (to === length) {
        this.held = { chrom, start, end, values: Array.from(offsets, (offset) => values[row + offset]) };
      } else {
        const at = builder.add(chrom, start, end, name, NO_STRAND);
        for (let column = 0; column < width; column++) counts[at + column] = values[row + offsets[column]];
      }
    }
  }

  release(): void {
    const { held, builder } = this;
    if (held) builder.counts.set(held.values, builder.add(held.chrom, held.start, held.end, this.name, NO_STRAND));
    this.held = undefined;
  }

  /** Where the grid's first run really starts. */
  private resume({ chrom, values, offsets }: ValueGrid, start: number): number {
    const { held } = this;
    const adjoins = held?.chrom === chrom && held.end === start;
    if (adjoins && held.values.every((value, column) => value === values[offsets[column]])) {
      this.held = undefined;
      return held.start;
    }
    this.release();
    return start;
  }
}
