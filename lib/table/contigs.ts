// Which parts of the genome a run covers, and whether its inputs agree on the genome.
import { InputError, listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { contigLengths, mapBatches, type Table, withContigLengths } from './header.js';
import { type Region, type Span, spanOn, WHOLE_CONTIG } from './region.js';

export interface ContigChoice {
  readonly include?: ReadonlySet<string>;
  readonly exclude?: ReadonlySet<string>;
}

export type Lengths = ReadonlyMap<string, number>;

/** An input's contigs, and its name for messages. */
export interface Genome {
  readonly file: string;
  readonly lengths: Lengths;
}

export interface Stretch extends Span {
  readonly chrom: string;
}

export function isChosen({ include, exclude }: ContigChoice, chrom: string): boolean {
  return (include?.has(chrom) ?? true) && !exclude?.has(chrom);
}

export function chosenContigs<T>(contigs: ReadonlyMap<string, T>, choice: ContigChoice): Map<string, T> {
  return new Map([...contigs].filter(([chrom]) => isChosen(choice, chrom)));
}

/** A misspelt name would leave a contig in, or out, in silence. */
export function checkChoice(choice: ContigChoice, contigs: Iterable<string>, report: Reporter): void {
  const known = new Set(contigs);
  if (known.size === 0) throw new InputError('the input has no contigs; check the command that wrote it');
  if (![...known].some((chrom) => isChosen(choice, chrom))) {
    throw new InputError(`no contig is left to work on; the input has ${listSome(known)}`);
  }
  for (const flag of ['include', 'exclude'] as const) {
    const unknown = [...(choice[flag] ?? [])].filter((chrom) => !known.has(chrom));
    if (unknown.length > 0) report.warn(`the input has no contig ${listSome(unknown)} to ${flag}`);
  }
}

/** Fails unless every contig of `genome` is in `other`, with the same length. */
export function checkContigsIn(genome: Genome, other: Genome, advice: string): void {
  for (const [chrom, length] of genome.lengths) {
    const otherLength = other.lengths.get(chrom);
    if (otherLength === length) continue;
    const problem =
      otherLength === undefined
        ? `is in ${genome.file} but not in ${other.file}; use one reference, or give --exclude`
        : `has ${length} bases in ${genome.file} and ${otherLength} in ${other.file}; ${advice}`;
    throw new InputError(`contig ${quote(chrom)} ${problem}`);
  }
}

/** Each contig whole, or what the region holds of them. */
export function stretchesOf(lengths: Lengths, region: Region | undefined): Stretch[] {
  const stretches = [...lengths].flatMap(([chrom, length]) => {
    const span = region ? spanOn(region, chrom) : WHOLE_CONTIG;
    return span ? [{ chrom, start: span.start, end: Math.min(span.end, length) }] : [];
  });
  if (region && stretches.length === 0) {
    throw new InputError(`--region names ${quote(region.chrom)}, and the contigs are ${listSome(lengths.keys())}`);
  }
  if (region && stretches.every(({ start, end }) => start >= end)) {
    const [{ chrom, end }] = stretches;
    throw new InputError(`--region starts past the end of ${chrom}, which has ${end} bases`);
  }
  return stretches.filter(({ start, end }) => start < end);
}

/** The table without the other contigs' rows and `##contig` lines. */
export function keepChosenContigs(table: Table, choice: ContigChoice, report: Reporter): Table {
  if (!choice.include && !choice.exclude) return table;
  const lengths = contigLengths(table.header);
  if (lengths.size > 0) checkChoice(choice, lengths.keys(), report);
  const header = withContigLengths(table.header, chosenContigs(lengths, choice));
  return mapBatches(table, (batch) => (isChosen(choice, batch.chrom) ? batch : undefined), header);
}
