// Ties a mask's columns to the samples or populations analysed, by name.
import { CALLABLE_FIELD, type MaskKind, maskKindOf, membership, populationsOf } from '../../formats/population-meta.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { countColumns } from '../../table/header.js';
import type { Study } from './columns.js';
import type { MaskSource } from './mask-source.js';

/** A column of the mask, which counts the callable ones among some samples of one population. */
export interface MaskColumn {
  readonly offset: number;
  readonly population: number;
  readonly samples: readonly number[];
  /** The error for a count that is more than its samples. */
  tooMany(count: number, where: string): InputError;
}

function callableColumns({ header, file }: MaskSource): Map<string, number> {
  const columns = countColumns(header).flatMap(({ sample, field }, offset) =>
    field === CALLABLE_FIELD ? [[sample, offset] as const] : [],
  );
  if (columns.length > 0) return new Map(columns);
  throw new InputError('is not a mask, as it has no NAME:callable columns; pass it through depth-callable', { file });
}

/** A table that has lost its `##mask` line is known by the names of its columns. */
export function kindOfMask(mask: MaskSource, samples: readonly string[]): MaskKind {
  const columns = callableColumns(mask);
  const namesSamples = samples.some((sample) => columns.has(sample));
  return maskKindOf(mask.header) ?? (namesSamples ? 'sample_masks' : 'population_counts');
}

export function matchMask(mask: MaskSource, kind: MaskKind, study: Study, report: Reporter): MaskColumn[] {
  const { file } = mask;
  const offsets = callableColumns(mask);
  const column = (what: string, name: string, population: number, samples: number[], advice: string): MaskColumn => {
    const offset = offsets.get(name);
    if (offset === undefined) {
      throw new InputError(`has no ${what} ${quote(name)}; it has ${listSome(offsets.keys())}`, { file });
    }
    const tooMany = (count: number, where: string): InputError =>
      new InputError(`counts ${count} callable in ${what} ${quote(name)} at ${where}, ${advice}`, { file });
    return { offset, population, samples, tooMany };
  };
  if (kind === 'sample_masks') {
    return study.samples.map((name, at) => column('sample', name, study.populationOf[at], [at], 'and not 0 or 1'));
  }

  const members = study.populations.map((): number[] => []);
  study.populationOf.forEach((population, sample) => members[population].push(sample));
  const counted = new Map(populationsOf(mask.header)?.map(({ name, samples }) => [name, samples]));
  checkSameMembers(mask, study);
  return study.populations.flatMap(({ name, samples }, population) => {
    if (samples.length === 0) return [];
    const advice = `but the VCF gives it ${samples.length} samples; ${REMAKE}`;
    const matched = column('population', name, population, members[population], advice);
    checkSameSize(name, counted.get(name) ?? samples, samples, file, report);
    return [matched];
  });
}

const REMAKE = 'make the mask from the samples analysed, or with --per-sample';

function checkSameMembers({ header, file }: MaskSource, { samples, populations, populationOf }: Study): void {
  const theirs = populationsOf(header) ?? [];
  const theirsOf = membership(theirs);
  samples.forEach((sample, at) => {
    const { name } = populations[populationOf[at]];
    const other = theirs[theirsOf.get(sample) ?? -1] as (typeof theirs)[number] | undefined;
    if (!other || other.name === name) return;
    const problem = `counts sample ${quote(sample)} in population ${quote(other.name)}, and it is analysed in ${quote(name)}`;
    throw new InputError(`${problem}; make the mask with the same populations, or with --per-sample`, { file });
  });
}

/** Counts of other samples than the VCF's would weigh invariant sites wrongly against variants. */
function checkSameSize(
  name: string,
  counted: readonly string[],
  analysed: readonly string[],
  file: string,
  report: Reporter,
): void {
  const lacking = (from: readonly string[], others: readonly string[]): string[] => {
    const known = new Set(others);
    return from.filter((sample) => !known.has(sample));
  };
  const [extra, absent] = [lacking(counted, analysed), lacking(analysed, counted)];
  const problem = [
    extra.length > 0 && `counts ${listSome(extra)}, which the analysis lacks`,
    absent.length > 0 && `does not count ${listSome(absent)}`,
  ].filter(Boolean);
  const message = `its population ${quote(name)} ${problem.join(', and ')}`;
  if (extra.length !== absent.length) throw new InputError(`${message}; ${REMAKE}`, { file });
  if (extra.length > 0) report.warn(`${file}: ${message}; they are taken to be the same samples by other names`);
}
