// The moderated test learns from an evenly spaced subset of the rows of each name, that is, of each modification code.
import { InputError } from '../../../io/errors.js';
import { BatchSpool } from '../../../table/batch-spool.js';
import { type Batch, pickRows } from '../../../table/batch.js';

const MOST_NAMES = 256;
const MOST_SCALE_ROWS = 5000;
const MOST_PRIOR_ROWS = 50_000;

/** Every s-th row of one name, from its first, where s is the least power of 2 that leaves at most `most`. */
export class ThinnedRows {
  readonly rows = new BatchSpool();
  readonly length: number;
  private stride = 1;
  private seen = 0;

  constructor(total: number, most: number) {
    while (Math.ceil(total / this.stride) > most) this.stride *= 2;
    this.length = Math.ceil(total / this.stride);
  }

  offer(batch: Batch, name: number): void {
    const kept: number[] = [];
    for (let row = 0; row < batch.length; row++) {
      if (batch.name[row] === name && this.seen++ % this.stride === 0) kept.push(row);
    }
    if (kept.length > 0) this.rows.append(pickRows({ ...batch, texts: [] }, kept));
  }
}

export interface TrainingRows {
  readonly forScales: ThinnedRows;
  readonly forPriors: ThinnedRows;
}

/** Adds a batch's rows to the count of each name. */
export function countByName(counts: Map<string, number>, batch: Batch): void {
  const tally = new Uint32Array(batch.names.length);
  for (const name of batch.name) tally[name]++;
  batch.names.forEach((name, id) => {
    if (tally[id] > 0) counts.set(name, (counts.get(name) ?? 0) + tally[id]);
  });
  if (counts.size > MOST_NAMES) {
    throw new InputError(
      `column 4 has over ${MOST_NAMES} values, and the test learns from the rows of each; it should hold the modification code`,
    );
  }
}

/** Picks the rows that each name's model is learned from. Close their spools afterwards. */
export function pickTrainingRows(
  batches: Iterable<Batch>,
  counts: ReadonlyMap<string, number>,
): Map<string, TrainingRows> {
  const training = new Map<string, TrainingRows>();
  for (const [name, total] of counts) {
    training.set(name, {
      forScales: new ThinnedRows(total, MOST_SCALE_ROWS),
      forPriors: new ThinnedRows(total, MOST_PRIOR_ROWS),
    });
  }
  for (const batch of batches) {
    batch.names.forEach((name, id) => {
      training.get(name)?.forScales.offer(batch, id);
      training.get(name)?.forPriors.offer(batch, id);
    });
  }
  return training;
}
