// The design of an experiment: which groups of the sample sheet are compared, and the model matrix of each comparison.
import { matchSamples, type SampleSheet } from '../../formats/side-files/sample-sheet.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { independentColumns, type ModelMatrix, selectColumns } from '../../stats/regression.js';
import { fieldOffsets, type Header, requireSamples } from '../../table/header.js';
import { checkGroupsAreNoMeasure, covariateColumns, levelsOf } from './covariates.js';

export interface DesignOptions {
  readonly condition: string;
  readonly covariates?: readonly string[];
  /** Columns whose values are labels even if they look like numbers. */
  readonly categorical?: readonly string[];
  /** The groups that come first. The others follow in the order of the sheet. */
  readonly conditionOrder?: readonly string[];
}

/** One comparison of two groups, fitted on their samples only. */
export interface Contrast {
  /** The reference group comes first. */
  readonly groups: readonly [string, string];
  /** The samples of the first group, then those of the second. */
  readonly samples: readonly string[];
  readonly firstGroupSize: number;
  /** A row for each sample: the intercept, the covariates that are not redundant, and the second group's indicator. */
  readonly model: ModelMatrix;
}

export interface Design {
  readonly samples: SampleSheet;
  readonly covariateCount: number;
  readonly contrasts: readonly Contrast[];
}

export function designOf(samples: SampleSheet, options: DesignOptions, report: Reporter): Design {
  const { sheet, ids } = samples;
  const { condition, covariates = [], categorical = [] } = options;
  const stray = categorical.find((name) => name !== condition && !covariates.includes(name));
  if (stray !== undefined) throw new UsageError(`--categorical names ${quote(stray)}, which is not in --covariates`);
  const labels = sheet.values(condition);
  const groups = groupOrder(levelsOf(labels, condition, report), options, sheet.file);
  if (!categorical.includes(condition) && !options.conditionOrder) checkGroupsAreNoMeasure(sheet, condition, report);
  const columns = covariates.flatMap((name) =>
    covariateColumns(sheet, name, { isCategorical: categorical.includes(name), groups: labels }, report),
  );
  const rowsOf = (group: string): number[] => [...labels.keys()].filter((row) => labels[row] === group);

  const contrastOf = (first: string, second: string): Contrast => {
    const rows = [...rowsOf(first), ...rowsOf(second)];
    const all = [labels.map(() => 1), ...columns, labels.map((label) => Number(label === second))];
    const values = Float64Array.from(all.flatMap((column) => rows.map((row) => column[row])));
    const full = { rows: rows.length, columns: all.length, values };
    const kept = independentColumns(full);
    const between = `between ${quote(first)} and ${quote(second)}`;
    if (kept.at(-1) !== full.columns - 1) {
      const problem = `the covariates (${covariates.join(', ')}) account for the whole difference ${between}`;
      throw new InputError(`${problem}; leave out the one that goes with ${quote(condition)}`, { file: sheet.file });
    }
    if (kept.length < full.columns)
      report.info(`${between}, ${full.columns - kept.length} redundant covariate columns are dropped`);
    const model = selectColumns(full, kept);
    return {
      groups: [first, second],
      samples: rows.map((row) => ids[row]),
      firstGroupSize: rowsOf(first).length,
      model,
    };
  };
  const contrasts = groups.flatMap((first, index) =>
    groups.slice(index + 1).map((second) => contrastOf(first, second)),
  );
  return { samples, covariateCount: covariates.length, contrasts };
}

function groupOrder(
  levels: readonly string[],
  { condition, conditionOrder = [] }: DesignOptions,
  file: string,
): string[] {
  const unknown = conditionOrder.find((group) => !levels.includes(group));
  if (unknown !== undefined) {
    throw new InputError(`--condition-order names ${quote(unknown)}, but ${quote(condition)} has ${listSome(levels)}`, {
      file,
    });
  }
  if (levels.length < 2) {
    throw new InputError(`every sample has ${quote(levels[0])} under ${quote(condition)}; a test needs two groups`, {
      file,
    });
  }
  return [...new Set([...conditionOrder, ...levels])];
}

/** Where each of a contrast's samples has its counts in a row. */
export interface CountOffsets {
  readonly mod: readonly number[];
  readonly valid: readonly number[];
}

export function locateCounts({ samples, contrasts }: Design, header: Header, report: Reporter): CountOffsets[] {
  const { matched, unlisted } = matchSamples(samples, requireSamples(header), report);
  if (unlisted.length > 0)
    report.note(`samples that ${samples.sheet.file} does not list are ignored: ${listSome(unlisted)}`);
  const nameOf = new Map(samples.ids.map((id, row) => [id, matched[row]]));
  return contrasts.map((contrast) => {
    const names = contrast.samples.map((id) => nameOf.get(id) ?? id);
    return { mod: fieldOffsets(header, 'mod', names), valid: fieldOffsets(header, 'valid', names) };
  });
}
