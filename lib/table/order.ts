// Checks and restores the order of rows, and cuts batches so that a position is not split between two.
import { InputError } from '../io/errors.js';
import { type Batch, type Batches, concatBatches, pickRows, rowKey, sliceBatch, STRAND_SYMBOLS } from './batch.js';
import { rankNames } from './names.js';

export interface RowProblem {
  readonly row: number;
  readonly problem: string;
}

/** Checks that a contig's rows are together and that their starts ascend. */
export class OrderCheck {
  private chrom: string | undefined;
  private start = 0;
  private readonly seen = new Set<string>();

  /** What is wrong with this row coming next, if anything. */
  problem(chrom: string, start: number): string | undefined {
    if (chrom !== this.chrom) {
      if (this.seen.has(chrom)) return `rows are not sorted: ${chrom} comes again after ${this.chrom ?? ''}`;
      this.seen.add(chrom);
      this.chrom = chrom;
    } else if (start < this.start) {
      return `rows are not sorted: ${chrom}:${start} comes after ${chrom}:${this.start}`;
    }
    this.start = start;
    return undefined;
  }

  /** The first row of a batch that is out of order, and what is wrong with it. */
  firstProblem({ chrom, start, length }: Batch): RowProblem | undefined {
    let sorted = 1;
    while (sorted < length && start[sorted] >= start[sorted - 1]) sorted++;
    for (const row of [0, sorted - 1, Math.min(sorted, length - 1)]) {
      const problem = this.problem(chrom, start[row]);
      if (problem) return { row, problem };
    }
    return undefined;
  }
}

function keysOf(batch: Batch): (row: number) => number {
  const { start, strand, name } = batch;
  const ranks = rankNames(batch.names);
  return (row) => rowKey(start[row], strand[row], ranks[name[row]]);
}

/** The first row that does not come strictly after the one before it, or -1. */
export function firstUnordered(batch: Batch): number {
  const { start, strand, name } = batch;
  const ranks = rankNames(batch.names);
  for (let row = 1; row < batch.length; row++) {
    if (start[row] > start[row - 1]) continue;
    const step =
      start[row] - start[row - 1] || strand[row] - strand[row - 1] || ranks[name[row]] - ranks[name[row - 1]];
    if (step <= 0) return row;
  }
  return -1;
}

/** The batch in the table's order. Equal rows keep theirs. */
export function sortBatch(batch: Batch): Batch {
  if (firstUnordered(batch) < 0) return batch;
  const key = keysOf(batch);
  const rows = Array.from({ length: batch.length }, (_, row) => row);
  return pickRows(
    batch,
    rows.sort((a, b) => key(a) - key(b)),
  );
}

/** How many rows of a sorted batch start before `position`. */
function rowsBefore(batch: Batch, position: number): number {
  let count = batch.length;
  while (count > 0 && batch.start[count - 1] >= position) count--;
  return count;
}

/** A batch, and the first start of the batch after it: Infinity at the end of the contig. */
export interface BatchWithNext {
  readonly batch: Batch;
  readonly nextStart: number;
}

export async function* withNextStart(batches: Batches): AsyncGenerator<BatchWithNext> {
  let batch: Batch | undefined;
  for await (const next of batches) {
    if (batch) yield { batch, nextStart: next.chrom === batch.chrom ? next.start[0] : Infinity };
    batch = next;
  }
  if (batch) yield { batch, nextStart: Infinity };
}

/**
 * For a stage that moves rows: applies `move` to each batch and restores the order. No row may move back by more than
 * `reach` bases. The rows of one position end up in one batch.
 */
export async function* moveRows(batches: Batches, reach: number, move: (batch: Batch) => Batch | undefined): Batches {
  let held: Batch | undefined;
  for await (const { batch, nextStart } of withNextStart(batches)) {
    const moved = move(batch);
    const pending = held && moved ? concatBatches(held, moved) : (held ?? moved);
    if (!pending) continue;
    const sorted = sortBatch(pending);
    const settled = rowsBefore(sorted, nextStart - reach);
    held = settled < sorted.length ? sliceBatch(sorted, settled, sorted.length) : undefined;
    if (settled > 0) yield held ? sliceBatch(sorted, 0, settled) : sorted;
  }
}

/** The same rows, cut so that those of one position are in one batch, and in order there. */
export function wholePositions(batches: Batches): Batches {
  return moveRows(batches, 0, (batch) => batch);
}

/** As `wholePositions`, but it sorts nothing, and so serves regions in any order too. */
export async function* wholeStarts(batches: Batches): Batches {
  let held: Batch | undefined;
  for await (const { batch: next, nextStart } of withNextStart(batches)) {
    const batch: Batch = held ? concatBatches(held, next) : next;
    let whole = batch.length;
    while (whole > 0 && batch.start[whole - 1] === nextStart) whole--;
    held = whole < batch.length ? sliceBatch(batch, whole, batch.length) : undefined;
    if (whole > 0) yield sliceBatch(batch, 0, whole);
  }
}

export function repeatedSite({ chrom, start, end, strand, name, names }: Batch, row: number, file: string): InputError {
  const site = `${chrom}:${start[row]}-${end[row]} (strand ${STRAND_SYMBOLS[strand[row]]}, code ${names[name[row]]})`;
  return new InputError(`lists ${site} twice; remove the copy, or pool separate files with pileup-merge --sum`, {
    file,
  });
}

/** Puts the rows of each position in order, and refuses a site that would be counted twice. */
export async function* distinctSites(batches: Batches, file: string): Batches {
  for await (const batch of wholePositions(batches)) {
    const row = firstUnordered(batch);
    if (row >= 0) throw repeatedSite(batch, row, file);
    yield batch;
  }
}
