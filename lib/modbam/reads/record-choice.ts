// Picks records by region, flags and number, and counts those that it leaves out.
import type { Locus } from '../../formats/alignments/source.js';
import type { BamRecord } from '../../formats/bam/record.js';
import { NOT_PRIMARY_RECORDS, RECORDS, UNMAPPED_RECORDS } from '../losses.js';
import type { Reads } from './reads.js';
import type { RecordBatches } from './record-batches.js';

export interface RecordChoice {
  readonly locus?: Locus;
  readonly allowNonPrimary: boolean;
  readonly mappedOnly: boolean;
  /** Reading stops once this many records have been chosen. */
  readonly count?: number;
  /** A further test, which a record must pass to count. */
  readonly accepts?: (record: BamRecord) => boolean;
}

/** Gives the chosen records, in the order of the input. */
export async function* chooseRecords(
  reads: Reads,
  { locus, allowNonPrimary, mappedOnly, count = Infinity, accepts }: RecordChoice,
): RecordBatches {
  const { report } = reads.options;
  let left = count;
  for await (const records of reads.records(locus)) {
    let seen = 0;
    const chosen = records.filter((record) => {
      if (left === 0) return false;
      if (mappedOnly && !record.isMapped) {
        report.skip(UNMAPPED_RECORDS.what);
        return false;
      }
      seen++;
      if (!allowNonPrimary && !record.isPrimary) report.skip(NOT_PRIMARY_RECORDS);
      else if (accepts?.(record) ?? true) return left-- > 0;
      return false;
    });
    report.saw(RECORDS, seen);
    yield chosen;
    if (left === 0) return;
  }
}
