// Leads from a record to the calls that can be counted, and reports what is left out on the way.
import type { BamRecord } from '../../formats/bam/record.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import {
  CALLS,
  CALLS_ON_UNKNOWN_BASES,
  INVALID_RECORDS,
  NOT_PRIMARY_RECORDS,
  OVERFULL_CALLS,
  RECORDS_WITHOUT_BASES,
  TagWarnings,
  UNMAPPED_RECORDS,
} from '../losses.js';
import { TagDecoder } from '../tags/decoder.js';
import type { Entry } from '../tags/mm-parser.js';
import { type CallGroup, hasCalls } from './call-group.js';
import type { Thresholds } from './caller.js';
import { NOT_A_BASE } from './codes.js';
import { dropOverfullCalls } from './overfull.js';
import { transform, type Transforms } from './transforms.js';

export interface Reading {
  readonly transforms: Transforms;
  /** All codes of a base will count as one, so a call that two of them claim is not ambiguous. */
  readonly combineMods?: boolean;
}

/** The settings that lead from a record's tags to the state of each call. */
export interface Calling extends Reading {
  readonly thresholds: Thresholds;
}

/** Gives the calls that can be counted, after the transforms. The groups are valid until the next record. */
export class CallReader {
  /** The number of calls read since the last `reportCount`, whether or not they were used. */
  count = 0;
  private readonly decoder = new TagDecoder();
  private readonly tagWarnings: TagWarnings;

  constructor(
    private readonly reading: Reading,
    private readonly report: Reporter,
  ) {
    this.tagWarnings = new TagWarnings(report);
  }

  /** The entries of the last record's MM tag. */
  get entries(): readonly Entry[] {
    return this.decoder.entries;
  }

  /** Gives undefined for an invalid record. What is left out is counted, unless the record has been read before. */
  read(record: BamRecord, isRepeat = false): CallGroup[] | undefined {
    const report = isRepeat ? silentReporter : this.report;
    const decoded = this.decoder.decode(record);
    if (typeof decoded === 'string') {
      report.skip(INVALID_RECORDS[decoded]);
      return undefined;
    }
    if (!isRepeat) this.tagWarnings.check(this.decoder);
    const groups = transform(decoded, record.length, this.reading.transforms);
    for (const group of groups) {
      if (!isRepeat) this.count += group.count;
      if (group.base === NOT_A_BASE) {
        report.skip(CALLS_ON_UNKNOWN_BASES, group.count);
        group.count = 0;
      }
      const dropped = this.reading.combineMods ? 0 : dropOverfullCalls(group);
      if (dropped > 0) report.skip(OVERFULL_CALLS, dropped);
    }
    return groups.every(hasCalls) ? groups : groups.filter(hasCalls);
  }

  /** A job calls this after each task, so that the calls left out can be given as a share of all. */
  reportCount(): void {
    this.report.saw(CALLS, this.count);
    this.count = 0;
  }
}

/** Whether a record can be laid on the reference. One that cannot is counted. */
export function isUsableAlignment(record: BamRecord, report: Reporter, allowNonPrimary = false): boolean {
  if (!record.isMapped) report.skip(UNMAPPED_RECORDS);
  else if (allowNonPrimary ? record.isDuplicate : !record.isPrimary) report.skip(NOT_PRIMARY_RECORDS);
  else if (record.length === 0 || record.cigarLength === 0) report.skip(RECORDS_WITHOUT_BASES);
  else return true;
  return false;
}
