// The moderated test learns from an evenly spaced subset of the rows of each name, that is, of each modification code.
import { InputError } from '../../../io/errors.js';
import { Spool } from '../../../io/spool.js';
import type { Batch } from '../../../table/batch.js';

const MOST_NAMES = 256;
export const MOST_SCALE_ROWS = 5000;
export const MOST_PRIOR_ROWS = 50_000;
/** A part of the rows has about this many counts, which is enough to be worth sending to a thread. */
const PART_COUNTS = 1 << 14;

export type Counts = Pick<Batch, 'counts' | 'width' | 'length'>;

/** The least power of 2 that leaves at most `most` of `total` rows, when every so many are taken from the first. */
export function strideOf(total: number, most = MOST_PRIOR_ROWS): number {
  let stride = 1;
  while (Math.ceil(total / stride) > most) stride *= 2;
  return stride;
}

/** The counts of at most `most` rows of one name, at even steps. */
export class ThinnedRows {
  length = 0;
  private readonly spool = new Spool();
  private readonly stride: number;
  private width = 0;
  private seen = 0;

  constructor(total: number, most: number) {
    this.stride = strideOf(total, most);
  }

  offer({ length, name: names, counts, width }: Batch, name: number): void {
    this.width = width;
    for (let row = 0; row < length; row++) {
      if (names[row] !== name || this.seen++ % this.stride !== 0) continue;
      this.spool.append(counts.subarray(row * width, (row + 1) * width));
      this.length++;
    }
  }

  /** Where the parts end does not depend on how the rows came in batches. */
  *parts(): Generator<Counts> {
    const { width } = this;
    for (let first = 0, length; first < this.length; first += length) {
      length = Math.min(this.length - first, Math.ceil(PART_COUNTS / width));
      const counts = new Float64Array(length * width);
      this.spool.read(counts, first * width * counts.BYTES_PER_ELEMENT);
      yield { counts, width, length };
    }
  }

  close(): void {
    this.spool.close();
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
    this.forScales.close();
    this.forPriors.close();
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
