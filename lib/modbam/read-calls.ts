import type { BamRecord } from '../formats/bam/record.js';
import type { Reporter } from '../io/reporter.js';
import type { CallGroup } from './call-group.js';
import { TagDecoder } from './tags/decoder.js';
import type { Entry } from './tags/mm-parser.js';
import { recordsWith } from './tags/problems.js';
import { transform, type Transforms } from './transforms.js';

export const NOT_PRIMARY_RECORDS = 'secondary, supplementary or duplicate records';
export const UNMAPPED_RECORDS = 'unmapped records';
export const OVERFULL_CALLS = 'calls whose probabilities add up to more than 1';

/** Decodes and transforms. The groups are valid until the next record. */
export class CallReader {
  private readonly decoder = new TagDecoder();

  constructor(private readonly transforms: Transforms) {}

  /** Those of the last record's MM tag. */
  get entries(): readonly Entry[] {
    return this.decoder.entries;
  }

  /** Undefined for an invalid record, which is counted. */
  read(record: BamRecord, report: Reporter): CallGroup[] | undefined {
    const groups = this.decoder.decode(record);
    if (typeof groups === 'string') {
      report.skip(recordsWith(groups));
      return undefined;
    }
    if (this.decoder.overfull > 0) report.skip(OVERFULL_CALLS, this.decoder.overfull);
    return transform(groups, record.length, this.transforms);
  }
}

/** Whether a record can be laid on the reference. One that cannot is counted. */
export function isPrimaryAlignment(record: BamRecord, report: Reporter): boolean {
  if (!record.isMapped) report.skip(UNMAPPED_RECORDS);
  else if (!record.isPrimary) report.skip(NOT_PRIMARY_RECORDS);
  else if (record.length === 0 || record.cigarLength === 0) report.skip('records with no SEQ or no CIGAR');
  else return true;
  return false;
}
