import type { BamRecord } from '../../formats/bam/record.js';

/** A stream of records that come an array at a time, as awaiting each record would be slow. */
export type RecordBatches = AsyncIterable<readonly BamRecord[]>;
