// The flags of dmr-score, which are those of modkit's `dmr pair` and `dmr multi`.
import {
  bases,
  choice,
  custom,
  inputFile,
  integer,
  noEffect,
  numbers,
  outputFile,
  real,
  repeated,
  text,
  toggle,
} from '../../cli/options.js';
import { outputOption, outputOptions, referenceSpec, threadsOption } from '../../cli/shared-options.js';
import { codeKey } from '../../dmr/score/code-counts.js';
import { MISSING_POLICIES } from '../../dmr/score/regions.js';
import { quote, UsageError } from '../../io/errors.js';
import { type Base, parseCode } from '../../table/codes.js';
import { dmrLayoutOptions, modelOptions } from './segment-options.js';

function toBase(word: string, flag: string): Base {
  const base = (['A', 'C', 'G', 'T'] as const).find((letter) => letter === word.toUpperCase());
  if (base === undefined) throw new UsageError(`${flag} takes the base A, C, G or T, not ${quote(word)}`);
  return base;
}

function toAssignment([word]: readonly string[], flag: string): [string, Base] {
  const [code, base = '', ...more] = word.split(':');
  if (codeKey(code) === undefined || more.length > 0)
    throw new UsageError(`${flag} takes a letter or a ChEBI number and its base, as x:C, not ${quote(word)}`);
  return [code, toBase(base, flag)];
}

const side = { arity: 1, placeholder: 'SAMPLE', file: 'input', conflicts: ['sample'] } as const;
const forSites = { conflicts: ['regionsBed', 'windowSize'] };
const forCaps = { conflicts: [...forSites.conflicts, 'exact'] };

export const scoreOptions = {
  groupA: repeated(
    { ...side, short: 'a', help: 'a file, or a sample of the table; several are replicates' },
    ([word]) => word,
  ),
  groupB: repeated({ ...side, short: 'b', help: 'the file or sample to compare it with' }, ([word]) => word),
  sample: repeated(
    {
      short: 's',
      arity: 2,
      placeholder: 'SAMPLE NAME',
      file: 'input',
      requires: ['regionsBed'],
      help: 'in place of -a and -b: add a sample to the group NAME, and compare all pairs of groups',
    },
    ([source, name]) => ({ source, name }),
  ),
  refSample: text({
    placeholder: 'NAME',
    requires: ['sample'],
    help: 'compare only this group with each of the others',
  }),
  regionsBed: inputFile({
    short: 'r',
    aliases: ['--regions'],
    placeholder: 'BED',
    help: 'score these regions, not single sites',
  }),
  windowSize: bases({
    short: 'w',
    min: 1,
    conflicts: ['regionsBed'],
    help: 'score windows of this width, not single sites',
  }),
  missing: choice(MISSING_POLICIES, {
    default: 'warn',
    help: 'what to do about regions on a contig that a side lacks',
  }),
  base: repeated(
    {
      short: 'm',
      arity: 1,
      placeholder: 'BASE',
      help: 'use the modifications of this base; needed when the input has several',
    },
    ([word], flag) => word.split(',').map((base) => toBase(base, flag)),
  ),
  singleCode: custom({ placeholder: 'CODE', help: 'score this modification against all other calls' }, parseCode),
  assignCode: repeated(
    { arity: 1, placeholder: 'CODE:BASE', help: 'give the base of a code that is not a standard one' },
    toAssignment,
  ),
  ref: inputFile({ ...referenceSpec, help: 'only rows whose code modifies the base that this reference has' }),
  mask: toggle({ short: 'k', requires: ['ref'], help: 'leave out positions that the reference has in lower case' }),
  minValidCoverage: integer({
    min: 0,
    default: 0,
    help: "only a sample's rows with at least this much valid coverage",
  }),
  exact: toggle({ ...forSites, help: 'work out p-values accurately and with no cap on coverage, unlike modkit' }),
  prior: numbers({
    arity: 2,
    placeholder: 'ALPHA BETA',
    min: 0.001,
    max: 1e6,
    default: [0.55, 0.55],
    help: "the p-value's beta prior",
  }),
  delta: real({ min: 0, max: 1, default: 0.05, help: 'effect sizes up to this get a p-value of 1' }),
  maxCoverages: numbers({
    ...forCaps,
    arity: 2,
    placeholder: 'A B',
    min: 1,
    whole: true,
    help: "cap a sample's coverage at these (default: the 95th percentiles)",
  }),
  nSampleRecords: integer({
    short: 'N',
    min: 2,
    default: 10042,
    help: 'rows of each side from which to estimate the caps',
  }),
  capCoverages: toggle({ ...forCaps, help: 'do not multiply the caps by the number of replicates' }),
  segment: outputFile({ ...forSites, help: 'also write what dmr-segment would to this file' }),
  ...modelOptions,
  ...dmrLayoutOptions,
  ...outputOptions,
  output: outputOption('--out-path'),
  outDir: text({
    placeholder: 'FOLDER',
    requires: ['sample'],
    conflicts: ['output'],
    help: 'with --sample: where to write A_B.bed for each pair; -o means the same',
  }),
  prefix: text({
    short: 'p',
    requires: ['sample'],
    help: 'start the names of those files with this and an underscore',
  }),
  threads: threadsOption,
  force: noEffect({ short: 'f', arity: 0 }),
  ioThreads: noEffect(),
  batchSize: noEffect(),
  careful: noEffect({ arity: 0 }),
  intervalSize: noEffect({ short: 'i' }),
};
