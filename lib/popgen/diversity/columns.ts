// The columns of a diversity table. Each statistic is the ratio of two sums, whose columns lie side by side.
import type { Population } from '../../formats/popgen/meta.js';
import { InputError } from '../../io/errors.js';
import { columnName } from '../../table/header.js';
import { MAX_SAMPLES } from '../../table/limits.js';

export const STATISTICS = ['pi', 'dxy', 'fst', 'het'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** Numerator, then denominator. */
export const FIELDS = {
  pi: ['pi_differences', 'pi_comparisons'],
  dxy: ['dxy_differences', 'dxy_comparisons'],
  fst: ['fst_numerator', 'fst_denominator'],
  het: ['het_total', 'callable_total'],
  hetOutsideRoh: ['het_not_in_roh', 'callable_not_in_roh'],
} as const;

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
  readonly hetPerSample: boolean;
  readonly hasRoh: boolean;
}

export interface Layout {
  readonly columns: readonly string[];
  /** Where each statistic's columns start in a row, or `ABSENT`. */
  readonly starts: Readonly<Record<keyof typeof FIELDS, number>>;
  /** For each sample, the pair of heterozygosity columns that it adds to. */
  readonly hetGroupOf: Int32Array;
}

/** The samples of each of `count` groups. */
export function membersOf(groupOf: Int32Array, count: number): Int32Array[] {
  const members = Array.from({ length: count }, (): number[] => []);
  groupOf.forEach((group, sample) => members[group].push(sample));
  return members.map((samples) => Int32Array.from(samples));
}

export function layoutOf({ samples, populations, populationOf, statistics, hetPerSample, hasRoh }: Study): Layout {
  const names = populations.map(({ name }) => name);
  const hasPairs = statistics.has('dxy') || statistics.has('fst');
  const hetGroups = hetPerSample ? samples : names;
  const singles = new Set([...(statistics.has('pi') ? names : []), ...(statistics.has('het') ? hetGroups : [])]);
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
    for (const sample of owners) columns.push(...fields.map((field) => columnName({ sample, field })));
    return columns.length - 2 * owners.length;
  };
  const starts = {
    pi: add(statistics.has('pi'), names, FIELDS.pi),
    dxy: add(statistics.has('dxy'), pairs, FIELDS.dxy),
    fst: add(statistics.has('fst'), pairs, FIELDS.fst),
    het: add(statistics.has('het'), hetGroups, FIELDS.het),
    hetOutsideRoh: add(statistics.has('het') && hasRoh, hetGroups, FIELDS.hetOutsideRoh),
  };
  return { columns, starts, hetGroupOf: hetPerSample ? populationOf.map((_, sample) => sample) : populationOf };
}
