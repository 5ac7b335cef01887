// Draws the sample of reads that modbam-summary and modbam-probs describe, and from which thresholds are estimated.
import type { Locus } from '../../formats/alignments/source.js';
import type { BamRecord } from '../../formats/bam/record.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { INVALID_RECORDS, lostRecords, NOT_PRIMARY_RECORDS, RECORDS, UNMAPPED_RECORDS } from '../losses.js';
import { packBlocks } from '../reads/packer.js';
import type { Reads } from '../reads/reads.js';
import { touches } from '../reads/site-choice.js';
import { findModTags } from '../tags/find-tags.js';
import { addSample, type CallChoice, emptySample, type Sample } from './job.js';
import { hashName, ReadNames } from './read-names.js';
import { Strata } from './strata.js';

const BLOCK_SIZE = 1 << 21;
const REPEATED_READS = lostRecords('records whose name was in the sample already', 'give each read a name of its own');

export interface Sampling extends CallChoice {
  /** The number of reads to take, or Infinity for all of them. */
  readonly count: number;
  /** The share of the reads to take, in place of `count`. They are picked by a hash of their names. */
  readonly fraction?: number;
  readonly seed?: number;
  readonly locus?: Locus;
  readonly allowNonPrimary?: boolean;
  /** Whether the file will be read again. If so, what is skipped is counted then and not now. */
  readonly isPreview: boolean;
}

/** Samples valid primary records that have a call that counts, each read once. The choice never depends on threads. */
export async function drawSample(reads: Reads, sampling: Sampling): Promise<Sample> {
  const { locus, isPreview, alignedOnly } = sampling;
  const { pool, report } = reads.options;
  const count = sampling.fraction === undefined ? sampling.count : Infinity;
  const counter = isPreview ? silentReporter : report;
  const candidates = new Candidates(sampling, counter);
  const strata = await Strata.open(reads, {
    locus,
    isSpread: count < Infinity,
    withUnplaced: !alignedOnly,
    again: isPreview,
    accepts: (record) => candidates.accepts(record),
  });
  const sampleBlocks = pool.job('sampleJob', { ...sampling, file: reads.name, isQuiet: isPreview });
  const sample = emptySample();
  // Only a worker can tell whether a record has a call that counts, so any shortfall is made up in another round.
  while (sample.reads < count && !strata.isExhausted) {
    for await (const part of sampleBlocks(packBlocks(strata.take(count - sample.reads), BLOCK_SIZE)))
      addSample(sample, part);
  }
  await strata.close();
  counter.saw(RECORDS, candidates.seen);
  if (sample.reads === 0) {
    const purpose = isPreview ? 'estimate a threshold from' : 'describe';
    report.warn(`no read has a call to ${purpose}; ${remedyForNoCalls(sampling, candidates.seen)}`);
  }
  return sample;
}

function remedyForNoCalls({ locus, alignedOnly }: Sampling, recordsSeen: number): string {
  if (recordsSeen > 0) return 'check the MM and ML tags with modbam-check';
  if (locus) return 'none is aligned in the region';
  return alignedOnly ? `none is aligned where it is looked for, so ${UNMAPPED_RECORDS.remedy}` : 'there are no reads';
}

/** Samples aligned calls from `count` reads, taking an equal share from each file. */
export async function drawPooledSample(all: readonly Reads[], count: number): Promise<Sample> {
  const sampling = {
    count: Math.max(1, Math.floor(count / all.length)),
    transforms: {},
    alignedOnly: true,
    isPreview: true,
  };
  const sample = emptySample();
  for (const reads of all) addSample(sample, await drawSample(reads, sampling));
  return sample;
}

/** Tells which records may be in a sample, as far as that shows without decoding their tags. */
class Candidates {
  /** The number of records that the user did not leave out. */
  seen = 0;
  private readonly names = new ReadNames();

  constructor(
    private readonly sampling: Sampling,
    private readonly report: Reporter,
  ) {}

  accepts(record: BamRecord): boolean {
    if (!this.isAskedFor(record)) return false;
    this.seen++;
    if (!record.isPrimary && !this.sampling.allowNonPrimary) this.report.skip(NOT_PRIMARY_RECORDS);
    else if (findModTags(record).mm < 0) this.report.skip(INVALID_RECORDS['MM-tag-missing']);
    else if (!record.isPrimary || this.names.add(record)) return true;
    else this.report.skip(REPEATED_READS);
    return false;
  }

  private isAskedFor(record: BamRecord): boolean {
    const { alignedOnly, sites, fraction = 1, seed = 0 } = this.sampling;
    if (fraction < 1 && hashName(record, seed) >= fraction * 2 ** 32) return false;
    if (alignedOnly && !record.isMapped) {
      this.report.skip(UNMAPPED_RECORDS.what);
      return false;
    }
    return (
      !sites?.include || touches(sites.include, { contig: record.contig, start: record.position, end: record.end() })
    );
  }
}
