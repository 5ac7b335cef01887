// What a row of a DMR table must meet. The table may hold every site of a genome, so no row becomes a string.
import { type DmrColumns, type Measure, numberIn } from '../../formats/dmr/columns.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { codeOf } from '../../table/names.js';

interface Limit {
  readonly flag: string;
  readonly on: readonly Measure[];
  /** What to do when the table lacks the column. */
  readonly hint: string;
  /** modalysis's default, which holds for modkit's tables. */
  readonly usual?: number;
}

const REPLICATES_ONLY = "only modkit's sites with replicates have one";
const LIMITS = {
  maxQvalue: { flag: '--max-qvalue', on: ['qValue'], hint: 'put it through bh-adjust first' },
  maxPValue: { flag: '--max-p-value', on: ['pValue'], hint: 'use --min-score', usual: 0.05 },
  minScore: { flag: '--min-score', on: ['score'], hint: 'use --max-qvalue', usual: 5 },
  minReads: { flag: '--min-reads', on: ['readsA', 'readsB'], hint: 'for dmr-test, use --min-coverage', usual: 5 },
  minCoverage: { flag: '--min-coverage', on: ['coverage'], hint: "for modkit's, use --min-reads" },
  minPctASamples: { flag: '--min-pct-a-samples', on: ['pctA'], hint: REPLICATES_ONLY, usual: 50 },
  minPctBSamples: { flag: '--min-pct-b-samples', on: ['pctB'], hint: REPLICATES_ONLY, usual: 50 },
} satisfies Record<string, Limit>;

export interface FilterOptions extends Readonly<Partial<Record<keyof typeof LIMITS, number>>> {
  readonly minDifference?: number;
  readonly allowedContigs?: ReadonlySet<string>;
  readonly codes?: readonly string[];
  readonly groups?: readonly string[];
}

export interface RowCriterion {
  /** Completes "skipped 12 rows …". */
  readonly failure: string;
  readonly passes: (row: LineReader) => boolean;
  /** This is called once, after all rows are read. */
  readonly warning?: () => string | undefined;
}

/** The criteria on a row's numbers. */
export function limitCriteria(
  columns: DmrColumns,
  options: FilterOptions,
  file: string,
  report: Reporter,
): RowCriterion[] {
  const defaults: string[] = [];
  const limits = Object.entries(LIMITS) as [keyof typeof LIMITS, Limit][];
  const criteria = limits.flatMap(([key, { flag, on, hint, usual }]): RowCriterion[] => {
    const fields = on.flatMap((measure) => columns.measures[measure] ?? []);
    const given = options[key];
    if (given !== undefined && fields.length === 0)
      throw new InputError(`has no column for ${flag}; ${hint}`, { file });
    const limit = given ?? (columns.source === 'modkit' && fields.length > 0 ? usual : undefined);
    if (limit === undefined) return [];
    if (given === undefined) defaults.push(`${flag} ${limit}`);
    const [least, most] = key.startsWith('max') ? [-Infinity, limit] : [limit, Infinity];
    return fields.map((field) => ({
      failure: `that fail ${flag} ${limit}`,
      passes(row) {
        const value = numberIn(row, field);
        return value >= least && value <= most;
      },
    }));
  });
  if (defaults.length > 0) report.note(`using modalysis's defaults: ${defaults.join(' ')}`);

  const { minDifference } = options;
  if (minDifference === undefined) return criteria;
  // The allowance is for rounding in a difference of two fractions: 0.3 minus 0.1 must count as 0.2.
  const passes = (row: LineReader): boolean => Math.abs(columns.effect(numberIn, row)) >= minDifference - 1e-12;
  return [...criteria, { failure: `that fail --min-difference ${minDifference}`, passes }];
}

/** The criteria on a row's contig, code and groups, and on the state of a segment. */
export function labelCriteria({ comparison, names }: DmrColumns, options: FilterOptions, file: string): RowCriterion[] {
  const { allowedContigs, codes, groups } = options;
  if ((codes ?? groups) && comparison.length === 0)
    throw new InputError('has no codes and groups to choose from; only dmr-test writes them', { file });
  const criteria: RowCriterion[] = [];
  if (allowedContigs) criteria.push(labelCriterion(0, allowedContigs, '--allowed-chromosomes'));
  if (codes) criteria.push(labelCriterion(comparison[0], new Set(codes), '--codes', codeOf));
  if (groups) criteria.push(...comparison.slice(1).map((field) => labelCriterion(field, new Set(groups), '--groups')));
  if (names.includes('num_sites') && names.includes('effect_size')) {
    const isDifferent = new FieldCache((state) => state !== 'same');
    criteria.push({ failure: 'of segments that are the same', passes: (row) => isDifferent.get(row, 3) });
  }
  return criteria;
}

function labelCriterion(
  field: number,
  wanted: ReadonlySet<string>,
  flag: string,
  labelOf = (text: string) => text,
): RowCriterion {
  const seen = new Set<string>();
  const isWanted = new FieldCache((text) => {
    seen.add(labelOf(text));
    return wanted.has(labelOf(text));
  });
  return {
    failure: `outside ${flag}`,
    passes: (row) => isWanted.get(row, field),
    warning: () =>
      seen.size === 0 || [...seen].some((label) => wanted.has(label))
        ? undefined
        : `${flag} matches no row: it has ${listSome(wanted, 3)}, and column ${field + 1} has ${listSome(seen, 3)}`,
  };
}
