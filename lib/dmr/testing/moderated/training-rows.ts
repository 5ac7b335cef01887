// The moderated test learns from an evenly spaced subset of the rows of each name, that is, of each modification code.
import { InputError } from '../../../io/errors.js';
import { BatchSpool } from '../../../table/batch-spool.js';
import { type Batch, pickRows } from '../../../table/batch.js';

const MOST_NAMES = 256;
const MOST_SCALE_ROWS = 5000;
const MOST_PRIOR_ROWS = 50_000;

/** The least power of 2 that leaves at most `most` of `total` rows, when every so many are taken from the first. */
export function strideOf(total: number, most = MOST_PRIOR_ROWS): number {
  let stride = 1;
  while (Math.ceil(total / stride) > most) stride *= 2;
  return stride;
}

/** At most `most` rows of one name, at even steps. */
export class ThinnedRows {
  readonly rows = new BatchSpool();
  readonly length: number;
  private readonly stride: number;
  private seen = 0;

  constructor(total: number, most: number) {
    this.stride = strideOf(total, most);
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

/** The rows that one name's variances are learned from. Offer it all `total` of them, and close it afterwards. */
export class TrainingRows {
  readonly forScales: ThinnedRows;
  readonly forPriors: ThinnedRows;

  constructor(total: number) {
    this.forScales = new ThinnedRows(total, MOST_SCALE_ROWS);
    this.forPriors = new ThinnedRows(total, MOST_PRIOR_ROWS);
  }

  offer(batch: Batch, name: number): void {
    this.forScales.offer(batch, name);
    this.forPriors.offer(batch, name);
  }

  close(): void {
    this.forScales.rows.close();
    this.forPriors.rows.close();
  }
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

export function pickTrainingRows(
  batches: Iterable<Batch>,
  counts: ReadonlyMap<string, number>,
): Map<string, TrainingRows> {
  const training = new Map([...counts].map(([name, total]) => [name, new TrainingRows(total)]));
  for (const batch of batches) batch.names.forEach((name, id) => training.get(name)?.offer(batch, id));
  return training;
}
