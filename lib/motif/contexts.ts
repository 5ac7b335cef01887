// Reads the reference around each site, and sorts those contexts by how modified the site is.
import type { Fasta } from '../formats/fasta/fasta.js';
import { ReferenceWindow } from '../formats/fasta/reference-window.js';
import { InputError, listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { callsByCode, singleSites } from '../sites/calls-by-code.js';
import { offReference, ROWS } from '../sites/off-reference.js';
import { type Batch, MINUS, NO_STRAND } from '../table/batch.js';
import { type Base, primaryBase } from '../table/codes.js';
import { requireSamples, type Table } from '../table/header.js';
import { compareNames } from '../table/names.js';
import { ContextSet } from './context-set.js';
import { BASES, type Flanks } from './pattern.js';

export interface ContextOptions {
  readonly flanks: Flanks;
  readonly minCoverage: number;
  /** A site is low if its modified fraction is at most `lowThresh`, and high if it is above `highThresh`. */
  readonly lowThresh: number;
  readonly highThresh: number;
  /** Whether to believe the data about the base that a code modifies, where the SAM specification says otherwise. */
  readonly forceOverrideSpec: boolean;
  /** If codes are given, the rows of other codes are left out. */
  readonly codes?: readonly string[];
  readonly report: Reporter;
}

/** The contexts of one code's sites, sorted by how modified each site is. */
export interface Contexts {
  readonly code: string;
  readonly base: Base;
  readonly flanks: Flanks;
  readonly high: ContextSet;
  readonly low: ContextSet;
  readonly mid: ContextSet;
}

export function noContexts(code: string, base: Base, flanks: Flanks): Contexts {
  const set = (): ContextSet => new ContextSet(flanks.before + 1 + flanks.after);
  return { code, base, flanks, high: set(), low: set(), mid: set() };
}

const siteCount = ({ high, low, mid }: Contexts): number => high.size + low.size + mid.size;

/** Gives the contexts of each code, in the order of the codes. */
export async function readContexts(table: Table, reference: Fasta, options: ContextOptions): Promise<Contexts[]> {
  const { flanks, codes, minCoverage: leastValid, report } = options;
  const samples = requireSamples(table.header);
  if (samples.length !== 1)
    throw new InputError(`the input has the samples ${listSome(samples)}; pick one with --sample-ids`);
  const calls = callsByCode(singleSites(table), { samples, leastValid, coverageFlag: '--min-coverage', report });
  const window = new ReferenceWindow(reference);
  const byCode = new Map<string, Contexts[]>();

  function byCentre(code: string): Contexts[] | undefined {
    if (codes?.includes(code) === false) return undefined;
    if (!byCode.has(code)) byCode.set(code, BASES.map((base) => noContexts(code, base, flanks))); // prettier-ignore
    return byCode.get(code);
  }

  for await (const batch of calls.batches) {
    report.saw(ROWS, batch.length);
    if (reference.index.has(batch.chrom)) addBatch(batch, batch.names.map(byCentre), window, options);
    else report.skip(offReference('rows on contigs that the reference lacks'), batch.length);
  }
  const found = [...byCode.values()].filter((sets) => sets.some(siteCount)).map((sets) => onPrimaryBase(sets, options));
  // The caller warns of codes that it asked for and the input lacks.
  if (found.length > 0 || (codes && byCode.size === 0)) return found.sort((a, b) => compareNames(a.code, b.code));
  const which = codes ? `of the code ${listSome(codes)} ` : '';
  throw new InputError(
    `no site ${which}has enough coverage and a context in ${reference.file}; check --ref and --min-coverage`,
  );
}

const NOT_A_BASE = 4;
const BASE_OF_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => {
  const index = 'ACGTacgt'.indexOf(String.fromCharCode(byte));
  return index < 0 ? NOT_A_BASE : index % 4;
});

function addBatch(
  batch: Batch,
  byName: (Contexts[] | undefined)[],
  window: ReferenceWindow,
  options: ContextOptions,
): void {
  const { chrom, start, strand, name, counts, length } = batch;
  const { before, after } = options.flanks;
  const [lowThresh, highThresh] = [Math.fround(options.lowThresh), Math.fround(options.highThresh)];
  const width = before + 1 + after;
  const context = new Uint8Array(width);
  const complements = batch.names.map((code) => 'TGCA'.indexOf(primaryBase(code) ?? 'N'));
  let unusable = 0;
  for (let row = 0; row < length; row++) {
    const byCentre = byName[name[row]];
    if (!byCentre) continue;
    // A row with no strand, such as Bismark's, is on the one that has its code's base.
    const isMinus =
      strand[row] === NO_STRAND
        ? BASE_OF_BYTE[window.baseAt(chrom, start[row])] === complements[name[row]]
        : strand[row] === MINUS;
    const from = start[row] - (isMinus ? after : before);
    const at = window.locate(chrom, from, from + width);
    if (at < 0 || !encode(window.bases, at, isMinus, context)) {
      unusable++;
      continue;
    }
    const { high, low, mid } = byCentre[context[before]];
    const fraction = Math.fround(counts[2 * row] / counts[2 * row + 1]);
    (fraction <= lowThresh ? low : fraction > highThresh ? high : mid).add(context);
  }
  options.report.skip(offReference('rows whose context leaves the contig or holds an unknown base'), unusable);
}

/** Fills `context`, reverse-complemented for the minus strand. Returns false if a letter is not a base. */
function encode(letters: Uint8Array, from: number, isMinus: boolean, context: Uint8Array): boolean {
  const { length } = context;
  const [step, flip] = isMinus ? [-1, 3] : [1, 0];
  let seen = 0;
  for (let place = 0, at = isMinus ? from + length - 1 : from; place < length; place++, at += step) {
    const base = BASE_OF_BYTE[letters[at]];
    seen |= base;
    context[place] = base ^ flip;
  }
  return seen < NOT_A_BASE;
}

/** A pileup also has rows where reads differ from the reference, so a code's base is the one most of its sites have. */
function onPrimaryBase(byCentre: readonly Contexts[], { forceOverrideSpec, report }: ContextOptions): Contexts {
  const [commonest, ...others] = byCentre.toSorted((a, b) => siteCount(b) - siteCount(a));
  const { code, base } = commonest;
  const expected = primaryBase(code) ?? base;
  if (expected !== base && !forceOverrideSpec) {
    const problem = `the code ${code} modifies ${expected}, but most of its sites have ${base} in the reference`;
    throw new InputError(`${problem}; check --ref, or give --force-override-spec`);
  }
  report.skip(
    offReference(`rows of the code ${code} where the reference has no ${base}`),
    others.map(siteCount).reduce((a, b) => a + b),
  );
  return commonest;
}
