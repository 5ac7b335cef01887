// Opens the files and works out the thresholds that the shared flags of the modbam tools ask for.
import type { Values } from '../../cli/options.js';
import { version } from '../../cli/version.js';
import { withProgram } from '../../formats/bam/header.js';
import { writeBam, writeSam } from '../../formats/bam/write.js';
import { openFasta } from '../../formats/fasta/fasta.js';
import { shareFasta } from '../../formats/fasta/shared.js';
import { readRegions, readRegionsOrNone } from '../../formats/side-files/regions-bed.js';
import { InputError, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { FolderFiles } from '../../io/write/folder-files.js';
import type { Output } from '../../io/write/output.js';
import type { ByteStream } from '../../io/write/sink.js';
import type { Thresholds } from '../../modbam/calls/caller.js';
import { packBlocks } from '../../modbam/reads/packer.js';
import { Reads, type ReadsOptions } from '../../modbam/reads/reads.js';
import { bedSitesOf, type SiteChoice } from '../../modbam/reads/site-choice.js';
import type { RewriteSettings } from '../../modbam/rewrite/job.js';
import { estimateThresholds } from '../../modbam/sample/estimate.js';
import { drawSample, type Sampling } from '../../modbam/sample/sample.js';
import { WorkerPool } from '../../modbam/threads/pool.js';
import type { Motif } from '../../motif/reference-motif.js';
import { packNames } from '../../table/packed-names.js';
import {
  type describingOptions,
  estimationOf,
  type folderOptions,
  givenThresholds,
  motifsOf,
  type readsOptions,
  type ThresholdFlags,
  transformsOf,
} from './modbam-options.js';

const REWRITE_BLOCK_SIZE = 1 << 20;

type ReadsFlags = Values<typeof readsOptions> & { readonly ignoreIndex?: boolean };

export async function readsOptionsOf(
  { ref, threads, ignoreIndex }: ReadsFlags,
  report: Reporter,
): Promise<ReadsOptions> {
  return {
    pool: new WorkerPool(threads, report),
    reference: ref === undefined ? undefined : await openFasta(ref, report),
    ignoreIndex,
    report,
  };
}

export async function openReads(path: string, options: ReadsFlags, report: Reporter): Promise<Reads> {
  return Reads.open(path, await readsOptionsOf(options, report));
}

export async function siteChoiceOf(
  { header: { contigs }, options: { reference, report } }: Reads,
  {
    includeBed,
    excludeBed,
    mask,
  }: { readonly includeBed?: string; readonly excludeBed?: string; readonly mask?: boolean },
  motifs: readonly Motif[] = [],
): Promise<SiteChoice> {
  const sitesIn = async (path: string | undefined, read: typeof readRegionsOrNone) =>
    path === undefined ? undefined : bedSitesOf(await read(path, report), contigs, report);
  const [include, exclude] = [await sitesIn(includeBed, readRegions), await sitesIn(excludeBed, readRegionsOrNone)];
  return { contigs: packNames(contigs), reference: reference && shareFasta(reference), motifs, mask, include, exclude };
}

/** The thresholds given, or else those estimated from a sample of the reads. */
export async function thresholdsFor(
  reads: Reads,
  options: ThresholdFlags,
  sampling: Omit<Sampling, 'isPreview'>,
): Promise<Thresholds> {
  const given = givenThresholds(options);
  if (given) return given;
  const sample = await drawSample(reads, { ...sampling, isPreview: true });
  if (options.strictSampling && sample.reads < sampling.count && sampling.count < Infinity) {
    const problem = `has only ${sample.reads} of the ${sampling.count} reads that --strict-sampling asks for`;
    throw new InputError(`${problem}; sample fewer, or give --filter-threshold`, { file: reads.name });
  }
  return estimateThresholds(sample, estimationOf(options), reads.options.report);
}

/** The sample that modbam-summary and modbam-probs describe. */
export async function describedSampling(reads: Reads, options: Values<typeof describingOptions>): Promise<Sampling> {
  const [locus, motifs] = [reads.locate(options.region), motifsOf(options)];
  const matchedOnly = options.matchedOnly || motifs.length > 0;
  if (matchedOnly) await reads.requireContigs(locus);
  return {
    count: options.noSampling ? Infinity : options.numReads,
    fraction: options.samplingFrac,
    seed: options.seed,
    locus,
    transforms: transformsOf(options),
    sites: await siteChoiceOf(reads, options, motifs),
    matchedOnly,
    allowNonPrimary: options.allowNonPrimary,
    alignedOnly: options.onlyMapped || matchedOnly || options.includeBed !== undefined,
    isPreview: false,
  };
}

/** Undefined without `--out-dir`. `names` are all the files that the tool might write. */
export function folderOf(
  { outDir, prefix, force }: Values<typeof folderOptions>,
  names: readonly string[],
): FolderFiles | undefined {
  const folder = outDir === undefined ? undefined : new FolderFiles(outDir, prefix);
  if (!force) folder?.refuseExisting(names);
  return folder;
}

/** Writes records with the header of `reads`, as SAM if the flag or the file's name asks for that. */
export function writeReads(
  reads: Reads,
  blocks: ByteStream,
  { path, command = '' }: Output,
  outputSam: boolean,
): Promise<void> {
  if (path.endsWith('.cram')) throw new UsageError('cannot write CRAM; pipe the BAM through samtools view -C');
  const header = withProgram(reads.header, command, version());
  return outputSam || /\.sam(\.gz)?$/.test(path)
    ? writeSam(header, blocks, path, reads.name)
    : writeBam(header, blocks, path);
}

export function rewriteReads(
  reads: Reads,
  settings: Omit<RewriteSettings, 'file'>,
  output: Output,
  outputSam: boolean,
): Promise<void> {
  const rewrite = reads.options.pool.job('rewriteJob', { ...settings, file: reads.name });
  return writeReads(reads, rewrite(packBlocks(reads.records(), REWRITE_BLOCK_SIZE)), output, outputSam);
}
