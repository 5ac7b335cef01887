// The main thread's share of modbam-extract: it chooses the records, and hands them to the pool in blocks.
import type { BamRecord } from '../../formats/bam/record.js';
import { INVALID_RECORDS } from '../losses.js';
import { packBlocks } from '../reads/packer.js';
import type { Reads } from '../reads/reads.js';
import { chooseRecords, type RecordChoice } from '../reads/record-choice.js';
import { TagDecoder } from '../tags/decoder.js';
import type { ExtractSettings } from './job.js';
import { readStatsHeader, type ReadStatsSettings } from './read-stats.js';

/** Blocks are small, because rows can take a hundred times the bytes of their record. */
const BLOCK_SIZE = 1 << 17;

export async function* extractRows(
  reads: Reads,
  choice: RecordChoice,
  settings: ExtractSettings | ReadStatsSettings,
  withHeader: boolean,
): AsyncGenerator<Uint8Array> {
  const { pool, report } = reads.options;
  const decoder = new TagDecoder();
  const isValid = (record: BamRecord): boolean => {
    const groups = decoder.decode(record);
    if (typeof groups === 'string') report.skip(INVALID_RECORDS[groups]);
    return typeof groups !== 'string';
  };
  const records = chooseRecords(reads, { ...choice, accepts: choice.count === undefined ? undefined : isValid });
  const isPerRead = 'modifications' in settings;
  const job = isPerRead ? pool.job('readStatsJob', settings) : pool.job('extractJob', settings);
  if (withHeader) yield Buffer.from(isPerRead ? readStatsHeader(settings) : headerOf(settings));
  let isEmpty = true;
  for await (const rows of job(packBlocks(records, BLOCK_SIZE), 2 * pool.threads)) {
    isEmpty &&= rows.length === 0;
    yield rows;
  }
  if (isEmpty) report.warn('the output has no rows, as no read has a call that was asked for');
}

function headerOf({ thresholds, withSpan, listedMotifs }: ExtractSettings): string {
  const hasCalls = thresholds !== undefined;
  return `${[
    ...['read_id', 'forward_read_position', 'ref_position', 'chrom', 'mod_strand', 'ref_strand', 'ref_mod_strand'],
    ...[
      'fw_soft_clipped_start',
      'fw_soft_clipped_end',
      ...(withSpan ? ['alignment_start', 'alignment_end'] : []),
      'read_length',
    ],
    ...(hasCalls ? ['call_prob', 'call_code'] : ['mod_qual', 'mod_code']),
    ...['base_qual', 'ref_kmer', 'query_kmer', 'canonical_base', 'modified_primary_base'],
    ...(hasCalls ? ['fail', 'inferred', 'within_alignment'] : ['inferred']),
    ...['flag', ...(listedMotifs.length > 0 ? ['motifs'] : [])],
  ].join('\t')}\n`;
}
