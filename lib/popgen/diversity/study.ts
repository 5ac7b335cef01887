// Settles which samples are analysed, and checks that the VCF, the mask and the populations agree.
import { type MaskKind, membership, type Population, populationsOf } from '../../formats/popgen/meta.js';
import type { Regions } from '../../formats/side-files/regions.js';
import type { SiteList } from '../../formats/side-files/site-list.js';
import type { Vcf } from '../../formats/vcf/header.js';
import { InputError, listSome, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { ContigChoice, Genome } from '../../table/contigs.js';
import type { Region } from '../../table/region.js';
import { type Assignment, matchPopulations } from '../populations.js';
import type { Statistic, Study } from './columns.js';
import type { MaskSource } from './mask-source.js';

export interface DiversityOptions {
  readonly statistics: readonly Statistic[];
  /** The allele copies of the spectra: one number for all populations, or one for each. */
  readonly projection?: readonly number[];
  /** Only these bases count. */
  readonly sites?: SiteList;
  /** Records of more than one base add nothing. */
  readonly snpsOnly?: boolean;
  readonly assignment?: Assignment;
  /** Make each sample a population. */
  readonly eachSample?: boolean;
  /** Leave out the samples that have no population, in place of failing. */
  readonly forceSamples?: boolean;
  /** Count heterozygosity for each sample. A per-sample mask implies this. */
  readonly perSample?: boolean;
  readonly mask?: MaskSource;
  readonly roh?: Regions;
  /** The ploidy of every sample at bases with no record. If absent, it is learnt from the genotypes. */
  readonly ploidy?: number;
  /** Give the totals of windows, as `sumWindows` would. */
  readonly windowSize?: number;
  readonly choice: ContigChoice;
  readonly region?: Region;
  /** These lengths replace those in the VCF's header. */
  readonly sizes?: Genome;
  readonly report: Reporter;
}

function assignmentFor({ input, samples }: Vcf, options: DiversityOptions): Assignment | undefined {
  const { assignment, eachSample, mask } = options;
  if (eachSample) return { file: input.name, populations: samples.map((name) => ({ name, samples: [name] })) };
  const populations = assignment || !mask ? undefined : populationsOf(mask.header);
  return mask && populations ? { file: mask.file, populations } : assignment;
}

export function studyOf(vcf: Vcf, maskKind: MaskKind | undefined, options: DiversityOptions): Study {
  const { forceSamples, perSample = false, report } = options;
  if (perSample && maskKind === 'population_counts') {
    throw new UsageError('--per-sample needs a mask that was made with --per-sample, and this one holds counts');
  }
  const assignment = assignmentFor(vcf, options);
  const { populations, unlisted } = matchPopulations(assignment, vcf.samples, vcf.input.name, report);
  if (assignment && unlisted.length > 0 && !forceSamples) {
    const problem = `gives no population for ${listSome(unlisted)} of ${vcf.input.name}`;
    throw new InputError(`${problem}; list them, or leave them out with --force-samples`, { file: assignment.file });
  }
  report.skip(`samples that have no population (${listSome(unlisted)})`, unlisted.length);
  const populationOf = membership(populations);
  const samples = vcf.samples.filter((sample) => populationOf.has(sample));
  return {
    samples,
    populations,
    populationOf: Int32Array.from(samples, (sample) => populationOf.get(sample) ?? 0),
    statistics: new Set(options.statistics),
    projections: projectionsFor(populations, options),
    hetPerSample: perSample || maskKind === 'sample_masks',
    hasRoh: options.roh !== undefined,
  };
}

function projectionsFor(
  populations: readonly Population[],
  { statistics, projection }: DiversityOptions,
): readonly number[] {
  if (statistics.includes('sfs') !== (projection !== undefined))
    throw new UsageError(
      '--stats sfs and --projection go together; give the number of allele copies that most sites have called',
    );
  if (projection?.length === 1) return populations.map(() => projection[0]);
  if (projection === undefined || projection.length === populations.length) return projection ?? [];
  const names = listSome(populations.map(({ name }) => name));
  throw new UsageError(`--projection has ${projection.length} numbers; give one, or one for each of ${names}`);
}
