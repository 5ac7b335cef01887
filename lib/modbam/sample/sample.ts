import type { Locus } from '../../formats/alignments.js';
import type { BamRecord } from '../../formats/bam/record.js';
import { formatF32 } from '../../formats/text/numbers.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import type { Thresholds } from '../caller.js';
import { ascending, BASES } from '../codes.js';
import { packBlocks } from '../packer.js';
import { NOT_PRIMARY_RECORDS, UNMAPPED_RECORDS } from '../read-calls.js';
import type { Reads } from '../reads.js';
import { touches } from '../site-choice.js';
import { findModTags } from '../tags/find-tags.js';
import { recordsWith } from '../tags/problems.js';
import { pooled, quantile } from './histogram.js';
import { addSample, type CallChoice, emptySample, type Sample } from './job.js';
import { hashName, ReadNames } from './read-names.js';
import { Strata } from './strata.js';

const BLOCK_SIZE = 1 << 21;

export interface Sampling extends CallChoice {
  /** Infinity for all. */
  readonly count: number;
  /** Take the reads whose names hash to below this, in place of `count`. */
  readonly fraction?: number;
  readonly seed?: number;
  readonly locus?: Locus;
  /** The file will be read again, and what is skipped will be counted then. */
  readonly isPreview: boolean;
}

/** Valid primary records with a call that counts, each name once. The choice never depends on threads. */
export async function drawSample(reads: Reads, sampling: Sampling): Promise<Sample> {
  const { locus, isPreview, alignedOnly } = sampling;
  const { crew, report } = reads.options;
  const count = sampling.fraction === undefined ? sampling.count : Infinity;
  const accepts = candidateTest(sampling, isPreview ? silentReporter : report);
  const strata = await Strata.open(reads, {
    locus,
    isSpread: count < Infinity,
    withUnplaced: !alignedOnly,
    again: isPreview,
    accepts,
  });
  const tally = crew.job('sampleJob', { ...sampling, file: reads.name, isQuiet: isPreview });
  const sample = emptySample();
  // Only a worker can tell whether a record has a call that counts, so any shortfall is made up in another round.
  while (sample.reads < count && !strata.isExhausted) {
    for await (const part of tally(packBlocks(strata.take(count - sample.reads), BLOCK_SIZE))) addSample(sample, part);
  }
  await strata.close();
  if (sample.reads === 0 && !isPreview)
    report.warn('no read has a call to describe; check the MM and ML tags with modbam-check');
  return sample;
}

/** Aligned calls, from an equal share of `count` reads in each file. */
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

function candidateTest(
  { alignedOnly, sites, fraction = 1, seed = 0 }: Sampling,
  report: Reporter,
): (record: BamRecord) => boolean {
  const names = new ReadNames();
  const include = sites?.include;
  return (record) => {
    if (fraction < 1 && hashName(record, seed) >= fraction * 2 ** 32) return false;
    if (!record.isPrimary) report.skip(NOT_PRIMARY_RECORDS);
    else if (alignedOnly && !record.isMapped) report.skip(UNMAPPED_RECORDS);
    else if (findModTags(record).mm < 0) report.skip(recordsWith('MM-tag-missing'));
    else if (include && !touches(include, { contig: record.contig, start: record.position, end: record.end() }))
      return false;
    else if (names.add(record)) return true;
    else report.skip('records whose name was in the sample already');
    return false;
  };
}

/** Each base's threshold is a quantile of the confidences of its calls. */
export function estimateThresholds(
  sample: Sample,
  share: number,
  byCode: Thresholds['byCode'],
  report: Reporter,
): Thresholds {
  const byBase = new Map(
    [...sample.bases].map(([base, { confidences }]) => [base, quantile(pooled(confidences.values()), share)]),
  );
  const thresholds = { byBase, byCode, fallback: 0, areEstimated: true };
  if (sample.reads === 0)
    report.warn('no read has a call to estimate a threshold from; check the MM and ML tags with modbam-check');
  else report.note(`estimated --filter-threshold ${formatThresholds(thresholds)} from ${sample.reads} reads`);
  for (const base of [...byBase.keys()].sort(ascending)) {
    if ((byBase.get(base) ?? 0) < 1) continue;
    const cause = 'as most of its calls are inferred to be canonical';
    report.warn(
      `the threshold estimated for ${BASES[base]} is 1, ${cause}, so the listed ones fail; give --filter-threshold`,
    );
  }
  return thresholds;
}

/** One word that `--filter-threshold` reads back as exactly these thresholds. */
export function formatThresholds({ byBase, fallback }: Thresholds): string {
  const words = [...byBase].sort(([a], [b]) => a - b).map(([base, value]) => `${BASES[base]}:${formatF32(value)}`);
  return [...words, ...(fallback > 0 || words.length === 0 ? [formatF32(fallback)] : [])].join(',');
}
