// The design of an experiment: which contrasts the flags ask of the sample sheet, and where their counts lie in a table.
import { JOINT_SIDES } from '../../formats/dmr/dmr-test.js';
import { matchSamples, type SampleSheet } from '../../formats/side-files/sample-sheet.js';
import type { Sheet } from '../../formats/side-files/sheet.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { Submodel } from '../../stats/model.js';
import { fieldOffsets, type Header, requireSamples } from '../../table/header.js';
import { type Contrast, contrastOf, type Factor, factorOf, indicatorsOf, type Terms } from './contrast.js';
import { checkGroupsAreNoMeasure, covariateOf, levelsOf, traitValues } from './covariates.js';

export interface DesignOptions {
  readonly condition?: string;
  /** A column of numbers to test in place of `condition`. */
  readonly trait?: string;
  /** Whether the groups are tested all at once, and not in pairs. */
  readonly joint?: boolean;
  /** A column of labels. The test is then of whether the effect differs between them. */
  readonly interaction?: string;
  readonly covariates?: readonly string[];
  /** Columns whose values are labels even if they look like numbers. */
  readonly categorical?: readonly string[];
  /** The groups that come first. The others follow in the order of the sheet. */
  readonly conditionOrder?: readonly string[];
}

export interface Design {
  readonly samples: SampleSheet;
  readonly covariateCount: number;
  /** The labels of the interaction, if there is one. */
  readonly levels: readonly string[];
  readonly contrasts: readonly Contrast[];
}

type Question = Omit<Terms, 'samples' | 'covariates' | 'interaction'>;

export function designOf(samples: SampleSheet, options: DesignOptions, report: Reporter): Design {
  const { sheet } = samples;
  const { covariates: names = [], categorical = [] } = options;
  const column = options.trait ?? options.condition;
  if (column === undefined) throw new UsageError('--condition is required, or --trait for a column of numbers');
  checkColumns(sheet, options);
  const questions =
    options.trait === undefined ? groupQuestions(sheet, column, options, report) : [traitQuestion(sheet, column)];
  const interaction = options.interaction === undefined ? undefined : levelsIn(sheet, options.interaction, report);
  const groups = sheet.values(column);
  const covariates = names.map((name) =>
    covariateOf(sheet, name, { isCategorical: categorical.includes(name), groups }, report),
  );
  const contrasts = questions.map((question) =>
    contrastOf({ ...question, samples: samples.ids, covariates, interaction }),
  );
  for (const contrast of contrasts) checkTestable(contrast, column, options, sheet.file, report);
  return { samples, covariateCount: names.length, levels: interaction?.labels ?? [], contrasts };
}

function checkColumns(sheet: Sheet, options: DesignOptions): void {
  const { condition, trait, interaction, covariates = [], categorical = [] } = options;
  const uses = Object.entries({ trait, interaction, condition, covariates, categorical }).flatMap(([flag, names]) =>
    [names ?? []].flat().map((name) => ({ flag, name, column: sheet.find(name) ?? name })),
  );
  for (const { flag, name, column } of uses.filter(({ flag }) => flag === 'trait' || flag === 'interaction')) {
    const other = uses.find((use) => use.flag !== flag && use.column === column);
    if (other) throw new UsageError(`--${flag} and --${other.flag} both name ${quote(name)}; give it to one of them`);
  }
  const stray = categorical.find((name) => name !== condition && !covariates.includes(name));
  if (stray !== undefined) throw new UsageError(`--categorical names ${quote(stray)}, which is not in --covariates`);
}

function groupQuestions(sheet: Sheet, column: string, options: DesignOptions, report: Reporter): Question[] {
  const { conditionOrder, categorical = [] } = options;
  const cells = sheet.values(column);
  const found = levelsOf(cells, column, report);
  const unknown = conditionOrder?.find((group) => !found.includes(group));
  if (unknown !== undefined) {
    const problem = `--condition-order names ${quote(unknown)}, but ${quote(column)} has ${listSome(found)}`;
    throw new InputError(problem, sheet.placeOf());
  }
  if (found.length < 2) throw allAlike(sheet, column, 'a test needs two groups');
  if (!categorical.includes(column) && !conditionOrder) checkGroupsAreNoMeasure(sheet, column, report);

  const labels = [...new Set([...(conditionOrder ?? []), ...found])];
  const question = (kind: Contrast['kind'], sides: Contrast['sides'], groups: Factor): Question => ({
    kind,
    sides,
    groups,
    asked: indicatorsOf(groups),
    traitRange: NaN,
  });
  if (options.joint) return [question('joint', JOINT_SIDES, factorOf(cells, labels))];
  return labels.flatMap((first, index) =>
    labels.slice(index + 1).map((second) => question('pair', [first, second], factorOf(cells, [first, second]))),
  );
}

function traitQuestion(sheet: Sheet, column: string): Question {
  const values = traitValues(sheet, column);
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  if (least === greatest) throw allAlike(sheet, column, 'a trait needs two values');
  return {
    kind: 'trait',
    sides: [`${column}=${least}`, `${column}=${greatest}`],
    groups: { labels: [column], ids: values.map(() => 0) },
    asked: [values.map((value) => (value - least) / (greatest - least))],
    traitRange: greatest - least,
  };
}

function levelsIn(sheet: Sheet, column: string, report: Reporter): Factor {
  const cells = sheet.values(column);
  const labels = levelsOf(cells, column, report);
  if (labels.length < 2) throw allAlike(sheet, column, 'an interaction needs two levels');
  return factorOf(cells, labels);
}

function allAlike(sheet: Sheet, column: string, need: string): InputError {
  const problem = `every sample has ${quote(sheet.values(column)[0])} under ${quote(column)}`;
  return new InputError(`${problem}; ${need}`, sheet.placeOf());
}

/** Completes "the difference …". */
export function describeContrast({ kind, sides, groups }: Contrast): string {
  if (kind === 'pair') return `between ${quote(sides[0])} and ${quote(sides[1])}`;
  return kind === 'joint' ? `among ${listSome(groups.map(quote))}` : `along ${quote(groups[0])}`;
}

function checkTestable(
  contrast: Contrast,
  column: string,
  { interaction, covariates = [] }: DesignOptions,
  file: string,
  report: Reporter,
): void {
  const { model } = contrast;
  const kept = new Submodel(model);
  const where = describeContrast(contrast);
  const adjusted = `the covariates (${covariates.join(', ')})`;
  if (kept.tested === 0 && interaction !== undefined) {
    const problem = `the difference ${where} cannot be measured in two levels of ${quote(interaction)}`;
    const need = `${quote(column)} must vary within each level${covariates.length > 0 ? `, apart from ${adjusted}` : ''}`;
    throw new InputError(`${problem}; ${need}`, { file });
  }
  if (kept.tested === 0) {
    const problem = `${adjusted} account for the whole difference ${where}`;
    throw new InputError(`${problem}; leave out the one that goes with ${quote(column)}`, { file });
  }
  if (kept.tested < model.tested) {
    const lost = `${model.tested - kept.tested} of the ${model.tested} differences`;
    report.warn(`${where}, ${lost} cannot be told from the rest of the design, and only the others are tested`);
  }
  const redundant = model.columns - model.tested - (kept.columns - kept.tested);
  if (redundant > 0) report.info(`${where}, ${redundant} redundant covariate columns are dropped`);
}

/** Where each of a contrast's samples has its counts in a row. */
export interface CountOffsets {
  readonly mod: readonly number[];
  readonly valid: readonly number[];
}

export type CountLocator = (contrast: Contrast) => CountOffsets;

export function locateCounts({ samples }: Design, header: Header, report: Reporter): CountLocator {
  const { matched, unlisted } = matchSamples(samples, requireSamples(header), report);
  if (unlisted.length > 0)
    report.note(`samples that ${samples.sheet.file} does not list are ignored: ${listSome(unlisted)}`);
  const nameOf = new Map(samples.ids.map((id, row) => [id, matched[row]]));
  return (contrast) => {
    const names = contrast.samples.map((id) => nameOf.get(id) ?? id);
    return { mod: fieldOffsets(header, 'mod', names), valid: fieldOffsets(header, 'valid', names) };
  };
}
