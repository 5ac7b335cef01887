// The flags that the population tools share, under clam's names.
import type { Context } from '../../cli/command.js';
import { inputFile, list, noEffect, real, toggle, type Values } from '../../cli/options.js';
import { readContigList, readContigListOrNone, readContigSizes } from '../../formats/side-files/contig-list.js';
import { readPopulationFile, readSamplesFile, type SampleList } from '../../formats/side-files/populations.js';
import { readThresholds } from '../../formats/side-files/thresholds.js';
import { UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { CallableRules } from '../../popgen/depth/callable.js';
import type { Assignment } from '../../popgen/populations.js';
import type { ContigChoice, Genome } from '../../table/contigs.js';

export const populationOptions = {
  samples: inputFile({ short: 's', help: 'a table with the columns sample_name, population and file_path' }),
  populationFile: inputFile({ short: 'p', conflicts: ['samples'], help: 'a sample and its population on each line' }),
  include: list({ short: 'i', placeholder: 'CONTIGS', help: 'only these contigs' }),
  includeFile: inputFile({ conflicts: ['include'], help: 'only the contigs in this file, one a line' }),
  exclude: list({ short: 'x', placeholder: 'CONTIGS', help: 'leave out these contigs, even if included' }),
  excludeFile: inputFile({ conflicts: ['exclude'], help: 'leave out the contigs in this file, one a line' }),
  chunkSize: noEffect(),
};

type PopulationValues = Values<typeof populationOptions>;

export async function sampleListOf(options: PopulationValues, report: Reporter): Promise<SampleList | undefined> {
  if (options.samples !== undefined) return readSamplesFile(options.samples, report);
  return options.populationFile === undefined ? undefined : readPopulationFile(options.populationFile, report);
}

export function assignmentOf(source: Partial<Assignment> | undefined): Assignment | undefined {
  const { file = '', populations } = source ?? {};
  return populations && { file, populations };
}

export async function contigChoiceOf(options: PopulationValues, report: Reporter): Promise<ContigChoice> {
  const { include, includeFile, exclude, excludeFile } = options;
  return {
    include: includeFile === undefined ? include && new Set(include) : await readContigList(includeFile, report),
    exclude: excludeFile === undefined ? exclude && new Set(exclude) : await readContigListOrNone(excludeFile, report),
  };
}

export async function genomeOf(file: string | undefined, report: Reporter): Promise<Genome | undefined> {
  return file === undefined ? undefined : { file, lengths: await readContigSizes(file, report) };
}

export const callableOptions = {
  minDepth: real({ short: 'm', min: 0, default: 0, help: 'a sample is callable from this depth' }),
  maxDepth: real({ short: 'M', min: 0, help: 'a sample is callable up to this depth (default: no limit)' }),
  thresholdsFile: inputFile({ help: 'a contig and its own -m and -M on each line' }),
  minProportion: real({ short: 'd', min: 0, max: 1, default: 0, help: 'a site needs this share of samples callable' }),
  minMeanDepth: real({ min: 0, default: 0, help: 'a site needs this mean depth over all samples' }),
  maxMeanDepth: real({ min: 0, help: 'a site may have up to this mean depth (default: no limit)' }),
  perSample: toggle({ help: 'write 0 or 1 for each sample, in place of a count for each population' }),
};

export async function callableRulesOf({
  options,
  report,
  given,
}: Context<typeof callableOptions>): Promise<CallableRules> {
  const { minProportion, perSample, thresholdsFile } = options;
  const depth = { min: options.minDepth, max: options.maxDepth ?? Infinity };
  const meanDepth = { min: options.minMeanDepth, max: options.maxMeanDepth ?? Infinity };
  if (depth.min > depth.max) throw new UsageError('--min-depth is above --max-depth, so nothing could be callable');
  if (meanDepth.min > meanDepth.max) throw new UsageError('--min-mean-depth is above --max-mean-depth');
  if (!given('minDepth') && thresholdsFile === undefined)
    report.warn('with no --min-depth, a sample is callable even where it has no reads');
  const contigDepths = thresholdsFile === undefined ? undefined : await readThresholds(thresholdsFile, report);
  return { depth, contigDepths, minProportion, meanDepth, perSample };
}
