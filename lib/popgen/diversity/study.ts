// Settles which samples are analysed, and checks that the VCF, the mask and the populations agree.
import { type MaskKind, membership, populationsOf } from '../../formats/popgen/meta.js';
import type { Regions } from '../../formats/side-files/regions.js';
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
    hetPerSample: perSample || maskKind === 'sample_masks',
    hasRoh: options.roh !== undefined,
  };
}
