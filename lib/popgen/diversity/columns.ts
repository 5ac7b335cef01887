// The columns of a diversity table. Each statistic is made from a few sums, whose columns lie side by side.
import type { Population } from '../../formats/popgen/meta.js';
import { InputError } from '../../io/errors.js';
import { columnName } from '../../table/header.js';
import { MAX_SAMPLES } from '../../table/limits.js';

export const DEFAULT_STATISTICS = ['pi', 'dxy', 'fst', 'het'] as const;
export const STATISTICS = [...DEFAULT_STATISTICS, 'theta', 'wc', 'sfs', 'variants'] as const;
export type Statistic = (typeof STATISTICS)[number];
/** The statistics that have columns for each pair of populations. */
export const PAIR_STATISTICS: readonly Statistic[] = ['dxy', 'fst', 'wc'];

/** Where there are two, the numerator comes first. */
export const FIELDS = {
  pi: ['pi_differences', 'pi_comparisons'],
  dxy: ['dxy_differences', 'dxy_comparisons'],
  fst: ['fst_numerator', 'fst_denominator'],
  het: ['het_total', 'callable_total'],
  hetOutsideRoh: ['het_not_in_roh', 'callable_not_in_roh'],
  theta: ['theta_sites', 'theta_mutations', 'theta_pi', 'theta_w', 'theta_e1', 'theta_e2'],
  wc: ['wc_numerator', 'wc_denominator'],
  variants: ['variant_sites'],
} as const;

/** A folded spectrum has a column for each count of the rarer allele, from 0. */
export function spectrumFields(projection: number): string[] {
  return Array.from({ length: Math.floor(projection / 2) + 1 }, (_, count) => `sfs_${count}`);
}

export const PAIR_SEPARATOR = '|';
/** Says whether the columns of heterozygosity are those of `samples` or of `populations`. */
export const HET_META_KEY = 'heterozygosity';
export const ABSENT = -1;

/** Which samples and populations are analysed, and for which statistics. */
export interface Study {
  /** The samples that are analysed, in the VCF's order. */
  readonly samples: readonly string[];
  readonly populations: readonly Population[];
  /** For each sample, an index into `populations`. */
  readonly populationOf: Int32Array;
  readonly statistics: ReadonlySet<Statistic>;
  /** For each population, the number of allele copies that its spectrum is of. It is empty without `sfs`. */
  readonly projections: readonly number[];
  readonly hetPerSample: boolean;
  readonly hasRoh: boolean;
}

export interface Layout {
  readonly columns: readonly string[];
  /** Where each statistic's columns start in a row, or `ABSENT`. */
  readonly starts: Readonly<Record<keyof typeof FIELDS | 'pairVariants', number>>;
  /** Where each population's spectrum starts. It is empty without `sfs`. */
  readonly spectrumStarts: readonly number[];
  /** For each sample, the pair of heterozygosity columns that it adds to. */
  readonly hetGroupOf: Int32Array;
}

/** The samples of each of `count` groups. */
export function membersOf(groupOf: Int32Array, count: number): Int32Array[] {
  const members = Array.from({ length: count }, (): number[] => []);
  groupOf.forEach((group, sample) => members[group].push(sample));
  return members.map((samples) => Int32Array.from(samples));
}

export function layoutOf(study: Study): Layout {
  const { samples, populations, populationOf, statistics, projections, hetPerSample, hasRoh } = study;
  const names = populations.map(({ name }) => name);
  const hasPairs = PAIR_STATISTICS.some((statistic) => statistics.has(statistic));
  const hasSingles = [...statistics].some((statistic) => statistic !== 'het' && !PAIR_STATISTICS.includes(statistic));
  const hetGroups = hetPerSample ? samples : names;
  const singles = new Set([...(hasSingles ? names : []), ...(statistics.has('het') ? hetGroups : [])]);
  const groups = singles.size + (hasPairs ? (names.length * (names.length - 1)) / 2 : 0);
  if (groups === 0) throw new InputError('dxy and Fst need two populations or more; give --samples or -p');
  if (groups > MAX_SAMPLES) {
    const problem = `${names.length} populations need columns for ${groups} populations, pairs and samples`;
    throw new InputError(`${problem}, and the limit is ${MAX_SAMPLES}; leave out the pairs with --stats pi,het`);
  }
  const pairs = hasPairs ? names.flatMap((a, at) => names.slice(at + 1).map((b) => a + PAIR_SEPARATOR + b)) : [];

  const columns: string[] = [];
  const add = (isWanted: boolean, owners: readonly string[], fields: readonly string[]): number => {
    if (!isWanted) return ABSENT;
    for (const sample of owners) for (const field of fields) columns.push(columnName({ sample, field }));
    return columns.length - fields.length * owners.length;
  };
  const starts = {
    pi: add(statistics.has('pi'), names, FIELDS.pi),
    dxy: add(statistics.has('dxy'), pairs, FIELDS.dxy),
    fst: add(statistics.has('fst'), pairs, FIELDS.fst),
    het: add(statistics.has('het'), hetGroups, FIELDS.het),
    hetOutsideRoh: add(statistics.has('het') && hasRoh, hetGroups, FIELDS.hetOutsideRoh),
    theta: add(statistics.has('theta'), names, FIELDS.theta),
    wc: add(statistics.has('wc'), pairs, FIELDS.wc),
    variants: add(statistics.has('variants'), names, FIELDS.variants),
    pairVariants: add(statistics.has('variants') && hasPairs, pairs, FIELDS.variants),
  };
  const spectrumStarts = projections.map((size, population) => add(true, [names[population]], spectrumFields(size)));
  const hetGroupOf = hetPerSample ? populationOf.map((_, sample) => sample) : populationOf;
  return { columns, starts, spectrumStarts, hetGroupOf };
}
