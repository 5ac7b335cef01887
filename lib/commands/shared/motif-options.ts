// The flags and input that motif-search, motif-evaluate and motif-refine share.
import type { Context, Operands } from '../../cli/command.js';
import { checkStdinReadOnce } from '../../cli/files.js';
import { inputFile, integer, noEffect, numbers, real, repeated, text, toggle } from '../../cli/options.js';
import { referenceSpec } from '../../cli/shared-options.js';
import { openFasta } from '../../formats/fasta/fasta.js';
import { readTable } from '../../formats/read-table.js';
import { UsageError } from '../../io/errors.js';
import { STDIN } from '../../io/read/raw-input.js';
import { type Contexts, readContexts } from '../../motif/contexts.js';
import {
  type CodedPattern,
  fittedPattern,
  type KnownMotif,
  parseKnownMotif,
  readKnownMotifs,
  withContexts,
} from '../../motif/known-motifs.js';
import type { Flanks } from '../../motif/pattern.js';
import { selectSamples } from '../../table/columns.js';
import { WHOLE_CONTIG } from '../../table/region.js';

export const MOTIF_OPERANDS: Operands = { usage: '[FILE...]', least: 0, most: Infinity, impliesStdin: false };

export const flanksSpec = { arity: 2, placeholder: 'BEFORE AFTER', min: 0, whole: true };
const fraction = { min: 0, max: 1 };

export const motifInputOptions = {
  inBedmethyl: inputFile({ short: 'i', isForPeers: true, help: 'the pileup, in place of an operand or stdin' }),
  ref: inputFile({ ...referenceSpec, short: 'r', required: true, help: 'the reference of the pileup' }),
  contig: text({ placeholder: 'NAME', help: 'only the sites of this contig' }),
  sampleIds: text({ placeholder: 'SAMPLE', help: 'the sample; needed when the input has several' }),
  knownMotif: repeated(
    {
      arity: 3,
      placeholder: 'MOTIF OFFSET CODE',
      help: 'a motif, the place of its modified base from 0, and the code',
    },
    ([sequence, offset, code]) => parseKnownMotif(sequence, offset, code),
  ),
  knownMotifsTable: inputFile({ help: 'motifs as rows of code, motif and offset, as these tools write them' }),
  minCoverage: integer({ min: 0, default: 5, help: 'only rows with at least this much valid coverage' }),
  contextSize: numbers({
    ...flanksSpec,
    max: 250,
    default: [12, 12],
    help: 'bases that a motif may have around the modified one',
  }),
  lowThresh: real({ ...fraction, default: 0.2, help: 'a site is low if its modified fraction is at most this' }),
  highThresh: real({ ...fraction, default: 0.6, help: 'a site is high if its modified fraction is above this' }),
  forceOverrideSpec: toggle({ help: 'accept a code on another base than the SAM specification gives it' }),
  threads: noEffect({ short: 't' }),
  ioThreads: noEffect(),
};

export const refineOptions = {
  minSites: integer({ min: 1, default: 300, help: 'high sites that a motif needs' }),
  minFracMod: real({
    ...fraction,
    default: 0.85,
    help: 'the share of high sites among high and low that a motif must exceed',
  }),
  minLogOdds: real({
    min: 0,
    default: 1.5,
    help: 'log2 odds that a k-mer needs to be a seed, or a base to extend a motif',
  }),
};

export const flanksOf = ([before, after]: readonly number[]): Flanks => ({ before, after });

type Run = Pick<Context<typeof motifInputOptions>, 'options' | 'inputs' | 'report'>;

export async function knownMotifsOf({ options, report }: Run): Promise<KnownMotif[]> {
  const { knownMotif, knownMotifsTable, contextSize } = options;
  const motifs = [
    ...knownMotif,
    ...(knownMotifsTable === undefined ? [] : await readKnownMotifs(knownMotifsTable, report)),
  ];
  // A motif that is too long should fail before the pileup is read.
  for (const motif of motifs) fittedPattern(motif, flanksOf(contextSize));
  return motifs;
}

/** The contexts of `codes`, or of all codes. */
export async function contextsOf({ options, inputs, report }: Run, codes?: readonly string[]): Promise<Contexts[]> {
  const { inBedmethyl, contig, sampleIds, contextSize, ref, knownMotifsTable } = options;
  if (inBedmethyl !== undefined && inputs.length > 0)
    throw new UsageError('give --in-bedmethyl or an operand, not both');
  if (options.lowThresh > options.highThresh) throw new UsageError('--low-thresh must not be above --high-thresh');
  const paths = inputs.length > 0 ? inputs : [inBedmethyl ?? STDIN];
  checkStdinReadOnce([...paths, ref, knownMotifsTable ?? '']);

  const reference = await openFasta(ref, report);
  const region = contig === undefined ? undefined : { chrom: contig, text: contig, ...WHOLE_CONTIG };
  const table = await readTable(paths, { region, report });
  const flanks = flanksOf(contextSize);
  const sample = sampleIds === undefined ? table : selectSamples(table, [sampleIds]);
  return readContexts(sample, reference, { ...options, flanks, codes, report });
}

/** The known motifs, for a tool that cannot do without them. */
export async function requiredMotifsOf(run: Run): Promise<CodedPattern[]> {
  const motifs = await knownMotifsOf(run);
  if (motifs.length === 0) throw new UsageError('give --known-motif or --known-motifs-table');
  const codes = [...new Set(motifs.map(({ code }) => code))];
  return withContexts(motifs, await contextsOf(run, codes), flanksOf(run.options.contextSize), run.report);
}
