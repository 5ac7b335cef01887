// The regions of all names and contrasts, once they are found: their q-values, and their order in the output.
import { P_VALUE_COLUMN, Q_VALUE_COLUMN, REGION_COLUMNS, RESULT_COLUMNS } from '../../formats/dmr/dmr-test.js';
import { type Batch, NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { firstAbove } from '../../table/search.js';
import { QTally } from '../adjust/q-tally.js';
import { FOUND } from './tasks.js';

const COLUMNS: readonly string[] = [...RESULT_COLUMNS, ...REGION_COLUMNS];
const [P_VALUE, Q_VALUE] = [P_VALUE_COLUMN, Q_VALUE_COLUMN].map((column) => FOUND.results + COLUMNS.indexOf(column));

/** The contigs in the order of the input, each with the number of its first row. */
export interface Contigs {
  readonly names: string[];
  readonly firstRows: number[];
}

interface Family {
  readonly name: string;
  readonly sides: readonly string[];
  readonly records: Float64Array;
  /** Where the first record is that has not been written. */
  at: number;
}

export class FoundRegions {
  readonly tally = new QTally();
  private readonly families: Family[] = [];
  private readonly width: number;

  constructor(addedColumns: number) {
    this.width = FOUND.results + COLUMNS.length + addedColumns;
  }

  /** Takes what the searches of one name and contrast gave, in order. `windows` is how many they looked at. */
  add(name: string, sides: readonly string[], parts: readonly Float64Array[], windows: number): void {
    const records = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const part of parts) {
      records.set(part, at);
      at += part.length;
    }
    this.setQValues(records, windows);
    this.families.push({ name, sides, records, at: 0 });
  }

  /** The regions by their first rows in the input, and then in the order in which they were added. */
  *batches({ names, firstRows }: Contigs): Generator<Batch> {
    const builder = new BatchBuilder(this.width - FOUND.results, 2);
    for (let family; (family = this.earliest()); family.at += this.width) {
      const record = family.records.subarray(family.at, family.at + this.width);
      const chrom = names[firstAbove(firstRows, record[FOUND.row]) - 1];
      const name = builder.names.idOf(family.name);
      const at = builder.add(chrom, record[FOUND.start], record[FOUND.end], name, NO_STRAND, record[FOUND.sites]);
      builder.counts.set(record.subarray(FOUND.results), at);
      for (const [side, label] of family.sides.entries()) builder.setText(side, label);
      yield* builder.drain();
    }
    yield* builder.finish();
  }

  private earliest(): Family | undefined {
    const rowOf = ({ records, at }: Family): number => records.at(at + FOUND.row) ?? Infinity;
    const row = this.families.reduce((least, family) => Math.min(least, rowOf(family)), Infinity);
    return row === Infinity ? undefined : this.families.find((family) => rowOf(family) === row);
  }

  /**
   * Benjamini and Hochberg's rule, with every window as a test and only the regions as discoveries. A false region needs a
   * null window for its seed, so this bounds their share, and one long region cannot pay for many false ones.
   */
  private setQValues(records: Float64Array, windows: number): void {
    const order = Uint32Array.from({ length: records.length / this.width }, (_, region) => region * this.width);
    order.sort((a, b) => records[a + P_VALUE] - records[b + P_VALUE]);
    for (let rank = order.length, least = 1; rank > 0; rank--) {
      least = Math.min(least, (records[order[rank - 1] + P_VALUE] * windows) / rank);
      records[order[rank - 1] + Q_VALUE] = least;
      this.tally.add(least);
    }
  }
}
