// Ties a mask's columns to the samples or populations analysed, by name.
import { CALLABLE_FIELD, type MaskKind, maskKindOf, membership, populationsOf } from '../../formats/popgen/meta.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { countColumns } from '../../table/header.js';
import { EVERY_SAMPLE } from './bed-mask.js';
import { membersOf, type Study } from './columns.js';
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

/** A table that has lost its `##mask` line is known by the names of its columns. A BED is of neither kind. */
export function kindOfMask(mask: MaskSource, samples: readonly string[]): MaskKind | undefined {
  if (mask.intervals) return undefined;
  const columns = callableColumns(mask);
  const namesSamples = samples.some((sample) => columns.has(sample));
  return maskKindOf(mask.header) ?? (namesSamples ? 'sample_masks' : 'population_counts');
}

export function matchMask(mask: MaskSource, kind: MaskKind | undefined, study: Study, report: Reporter): MaskColumn[] {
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
  if (kind !== 'population_counts') {
    return study.samples.map((name, at) =>
      column('sample', mask.intervals ? EVERY_SAMPLE : name, study.populationOf[at], [at], 'and not 0 or 1'),
    );
  }

  const members = membersOf(study.populationOf, study.populations.length);
  const counted = new Map(populationsOf(mask.header)?.map(({ name, samples }) => [name, samples]));
  checkSameMembers(mask, study);
  return study.populations.flatMap(({ name, samples }, population) => {
    if (samples.length === 0) return [];
    const { extra, absent } = compareMembers(counted.get(name) ?? samples, samples);
    const differences = [
      ...(extra.length > 0 ? [`lists ${listSome(extra)}, which the analysis lacks`] : []),
      ...(absent.length > 0 ? [`does not list ${listSome(absent)}`] : []),
    ].join(', and ');
    const advice = `but ${samples.length} of its samples are analysed${differences && ` (the mask ${differences})`}; ${REMAKE}`;
    const matched = column('population', name, population, [...members[population]], advice);
    // Counts of other samples than the VCF's would weigh invariant sites wrongly against variants. clam lists samples
    // that it had no depth for too, so extra ones are an error only once a count shows them.
    const problem = `its population ${quote(name)} ${differences}`;
    if (absent.length > extra.length) throw new InputError(`${problem}; ${REMAKE}`, { file });
    if (differences) report.warn(`${file}: ${problem}`);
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

function compareMembers(counted: readonly string[], analysed: readonly string[]): Record<'extra' | 'absent', string[]> {
  const lacking = (from: readonly string[], others: ReadonlySet<string>): string[] =>
    from.filter((sample) => !others.has(sample));
  return { extra: lacking(counted, new Set(analysed)), absent: lacking(analysed, new Set(counted)) };
}
