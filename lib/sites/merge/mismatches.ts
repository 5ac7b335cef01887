// Inputs that join without error, but not as the user hopes.
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batches } from '../../table/batch.js';
import { primaryBase } from '../../table/codes.js';
import { metaValue } from '../../table/header.js';
import { codeOf } from '../../table/names.js';
import type { Ingested, StrandStyle } from './ingest.js';
import { contigsOf, hasRuns } from './runs.js';

const STRAND_STYLES: Record<StrandStyle, string> = {
  stranded: 'has a row for each strand',
  unstranded: 'has rows that state no strand',
  merged: 'has both strands merged into one row',
};

/** `places` are those of each input's samples among the joined ones. */
export function warnOfMismatches(
  all: readonly Ingested[],
  places: readonly (readonly number[])[],
  report: Reporter,
): void {
  const inputs = all.filter(hasRuns);
  const first = inputs.at(0);
  if (!first) return;
  warnOfContigNames(inputs, report);

  const otherStyle = inputs.find(({ strands }) => strands !== first.strands);
  if (otherStyle) {
    const styles = [first, otherStyle].map(({ file, strands }) => `${file} ${STRAND_STYLES[strands]}`).join(' but ');
    report.warn(`${styles}, so their sites do not line up; put each through site-combine --strands first`);
  }
  const contexts = new Set(inputs.flatMap(({ header }) => metaValue(header, 'context') ?? []));
  if (contexts.size > 1) report.warn(`the inputs are of the contexts ${listSome(contexts)}, so they share no sites`);

  // A sample may have a file for each code.
  const codesOfSample = new Map<number, readonly string[]>();
  const sampleOf = new Map(all.map((input, index) => [input, places[index][0]]));
  const codesOf = (input: Ingested): readonly string[] => codesOfSample.get(sampleOf.get(input) ?? 0) ?? [];
  for (const input of inputs) codesOfSample.set(sampleOf.get(input) ?? 0, [...codesOf(input), ...input.names]);
  const otherCodes = inputs.find((input) => !codesOf(input).some((name) => codesOf(first).includes(name)));
  if (otherCodes) {
    const codes = [first, otherCodes].map(({ file, names }) => `${file} has ${listSome(names)}`).join(' but ');
    report.warn(`no code in common: ${codes}; site-combine --codes puts the codes of a base together`);
  }
}

function warnOfContigNames(inputs: readonly Ingested[], report: Reporter): void {
  const fileWith = new Map<string, string>();
  for (const { file, runs } of inputs)
    for (const contig of contigsOf(runs)) if (!fileWith.has(contig)) fileWith.set(contig, file);
  for (const [contig, file] of fileWith) {
    const bare = /^chr(.+)/i.exec(contig)?.[1];
    const twin = bare === 'M' && fileWith.has('MT') ? 'MT' : bare;
    const twinFile = twin === undefined ? undefined : fileWith.get(twin);
    if (twin === undefined || twinFile === undefined) continue;
    report.warn(`${file} has the contig ${contig} but ${twinFile} has ${twin}; they are not joined, so rename one`);
    return;
  }
}

/** Passes pooled rows on, and warns if two codes of one base at a site have different coverage. */
export async function* checkPooledCoverage(batches: Batches, report: Reporter): Batches {
  let hasWarned = false;
  for await (const batch of batches) {
    const { start, strand, name, counts, width } = batch;
    const bases = batch.names.map((label) => primaryBase(codeOf(label)));
    for (let row = 1; row < batch.length && !hasWarned; row++) {
      const isSameSite = start[row] === start[row - 1] && strand[row] === strand[row - 1];
      if (!isSameSite || bases[name[row]] !== bases[name[row - 1]]) continue;
      hasWarned = counts[row * width + 1] !== counts[(row - 1) * width + 1];
      if (hasWarned) {
        report.warn(
          `the inputs list different codes at some sites, first ${batch.chrom}:${start[row]}, so the summed rows there disagree on valid coverage`,
        );
      }
    }
    yield batch;
  }
}
