// The main thread's share of modbam-pileup and modbam-hemi: it cuts the reads into segments, and hands those to the
// pool.
import type { Locus } from '../../formats/alignments/source.js';
import { release } from '../../io/threads/workers.js';
import type { FilePiece } from '../../io/write/folder-files.js';
import type { Reads } from '../reads/reads.js';
import { cutSegments, widened } from '../reads/segments.js';
import { buffersIn } from '../threads/jobs.js';
import { partnerMargin, type PileupResult, type PileupSettings } from './job.js';

/** Piles up sorted reads. A result's text is freed when the next result is asked for. */
export async function* pileUp(
  job: 'pileupJob' | 'hemiJob',
  reads: Reads,
  locus: Locus | undefined,
  settings: PileupSettings,
): AsyncGenerator<PileupResult> {
  const { pool, report } = reads.options;
  const [{ contigs }, { include }] = [reads.header, settings.sites];
  const margin = partnerMargin(settings.sites, settings.combineStrands);
  const tasks = cutSegments(reads.records(locus && widened(locus, margin)), {
    contigs,
    margin,
    locus,
    include,
    allowNonPrimary: settings.allowNonPrimary,
    report,
  });
  let hasRows = false;
  for await (const result of pool.job(job, settings)(tasks)) {
    hasRows ||= result.pieces.length + result.batches.length > 0;
    yield result;
    release([...buffersIn(result.pieces)]);
  }
  const need = job === 'hemiJob' ? 'a duplex read with passing calls on both strands' : 'a passing call';
  if (!hasRows) report.warn(`the output is empty, as no site${locus ? ' in the region' : ''} has ${need}`);
}

export async function* textOf(results: AsyncIterable<PileupResult>, header = ''): AsyncGenerator<Uint8Array> {
  yield Buffer.from(header);
  for await (const { pieces } of results) for (const [, text] of pieces) yield text;
}

/** The text by file, each name with `suffix`. The partitions in `keys` get a file even if they have no rows. */
export async function* filesOf(
  results: AsyncIterable<PileupResult>,
  keys: readonly string[],
  suffix: string,
): AsyncGenerator<FilePiece> {
  for (const key of keys) yield [`${key}.bed${suffix}`, ''];
  for await (const { pieces } of results) for (const [name, text] of pieces) yield [name + suffix, text];
}

export async function* partsOf<Part>(
  results: AsyncIterable<PileupResult>,
  pick: (result: PileupResult) => readonly Part[],
): AsyncGenerator<Part> {
  for await (const result of results) yield* pick(result);
}
