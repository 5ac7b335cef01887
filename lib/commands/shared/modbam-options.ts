// The flags that the modbam tools share.
import type { Operands } from '../../cli/command.js';
import {
  custom,
  inputFile,
  integer,
  list,
  noEffect,
  type Option,
  type OptionTable,
  real,
  repeated,
  type Spec,
  text,
  toggle,
  toNumber,
  type Values,
} from '../../cli/options.js';
import { referenceSpec, regionOption, threadsOption } from '../../cli/shared-options.js';
import { quote, UsageError } from '../../io/errors.js';
import { NO_THRESHOLDS, type Thresholds } from '../../modbam/calls/caller.js';
import { BASES, type Code, codeInFlag } from '../../modbam/calls/codes.js';
import { type Modification, parseModification } from '../../modbam/calls/modifications.js';
import type { Transforms } from '../../modbam/calls/transforms.js';
import { entryOf } from '../../modbam/maps.js';
import { type Estimation, USUAL_SHARE } from '../../modbam/sample/estimate.js';
import { CPG, isPalindromic, type Motif, parseMotif } from '../../motif/reference-motif.js';

export const ONE_BAM: Operands = { usage: '[BAM]', least: 0, most: 1 };

export const readsOptions = {
  ref: inputFile({
    ...referenceSpec,
    short: 'r',
    help: 'the reference that the reads were aligned to; most CRAM files need it',
  }),
  threads: threadsOption,
};

export const ignoreIndexOption = toggle({ help: 'read the file as if it had no index' });

export const readTuningOptions = {
  intervalSize: noEffect({ short: 'i' }),
  ioThreads: noEffect(),
  preloadReferences: noEffect({ arity: 0 }),
};

export const ignoreOption = custom(
  { placeholder: 'CODE', help: "remove a code, sharing its probability among the call's other states" },
  codeInFlag,
);

export const combineModsOption = toggle({
  conflicts: ['ignore'],
  help: "count all of a base's codes as one, named by the base",
});

export const edgeOptions = {
  edgeFilter: custom(
    { placeholder: 'N[,M]', help: 'drop calls in the first N and last M bases of each read' },
    (word, flag) => {
      const lengths = word.split(',').map((part) => toNumber(part, flag, { min: 0, whole: true }));
      if (lengths.length > 2) throw new UsageError(`${flag} takes one number or two, not ${quote(word)}`);
      return { start: lengths[0], end: lengths[lengths.length - 1] };
    },
  ),
  invertEdgeFilter: toggle({ requires: ['edgeFilter'], help: 'keep those calls, and drop the others' }),
};

export const transformOptions = { ignore: ignoreOption, ...edgeOptions };

export function transformsOf(
  options: Values<typeof edgeOptions> & { ignore?: Code; convert?: readonly (readonly Code[])[] },
): Transforms {
  const conversions = new Map<Code, Code[]>();
  for (const [source, target] of options.convert ?? []) entryOf(conversions, target, () => []).push(source);
  return {
    edges: options.edgeFilter && { ...options.edgeFilter, isInverted: options.invertEdgeFilter },
    ignore: options.ignore,
    conversions,
  };
}

export const includeBedOption = inputFile({
  aliases: ['--include-positions'],
  placeholder: 'BED',
  help: 'only calls aligned to these positions and strands',
});

export const motifOptions = {
  motif: repeated(
    { arity: 2, placeholder: 'SEQ OFFSET', help: 'only the base at this offset in this IUPAC motif' },
    ([sequence, offset]) => parseMotif(sequence, offset),
  ),
  cpg: toggle({ help: 'the same as --motif CG 0' }),
};

export const referenceMotifOptions = {
  motif: { ...motifOptions.motif, requires: ['ref'] },
  cpg: { ...motifOptions.cpg, requires: ['ref'] },
  mask: toggle({ short: 'k', help: "let no motif match the reference's lower case" }),
};

export function motifsOf({ motif, cpg }: Values<typeof motifOptions>): Motif[] {
  const words = motif.map(({ sequence, offset }) => `${sequence} ${offset}`);
  const repeat = words.find((each, index) => words.indexOf(each) < index);
  if (repeat !== undefined) throw new UsageError(`--motif ${repeat} is given twice`);
  return cpg && !words.includes('CG 0') ? [...motif, CPG] : [...motif];
}

/** A list of modifications, which spaces may separate as they do for modkit. A word with a dot or a slash ends it. */
export function modificationsOption(spec: Spec): Option<readonly Modification[] | undefined> {
  const items = list({ placeholder: 'NAMES', runsOn: /^\w[\w:,]*$/, ...spec });
  return { ...items, parse: (uses, flag) => items.parse(uses, flag)?.map((word) => parseModification(word, flag)) };
}

export function requirePalindromes(motifs: readonly Motif[], what: string): void {
  const other = motifs.find((motif) => !isPalindromic(motif));
  if (motifs.length === 0) throw new UsageError(`${what} needs --cpg or --motif`);
  if (other)
    throw new UsageError(`${what} needs motifs that equal their reverse complement, and ${other.sequence} does not`);
}

const DEFAULT_KEY = -1;

/** Items such as `C:0.8`. `keyOf` is given undefined for a bare number. */
function thresholdList(
  spec: Parameters<typeof list>[0],
  keyOf: (name: string | undefined, flag: string) => number,
): Option<Map<number, number>> {
  const items = list(spec);
  const parse: Option<Map<number, number>>['parse'] = (uses, flag) => {
    const thresholds = new Map<number, number>();
    for (const item of items.parse(uses, flag) ?? []) {
      const colon = item.indexOf(':');
      const key = keyOf(colon < 0 ? undefined : item.slice(0, colon), flag);
      if (thresholds.has(key)) throw new UsageError(`${flag} ${item} sets a threshold for the second time`);
      thresholds.set(key, Math.fround(toNumber(item.slice(colon + 1), flag, { min: 0, max: 1 })));
    }
    return thresholds;
  };
  return { ...items, parse };
}

function baseOrDefault(name: string | undefined, flag: string): number {
  if (name === undefined || /^[ACGT]$/.test(name)) return name === undefined ? DEFAULT_KEY : BASES.indexOf(name);
  throw new UsageError(
    `${flag} takes one of A, C, G and T before a colon, not ${quote(name)}; for a code, use --mod-thresholds`,
  );
}

export const thresholdOptions = {
  filterThreshold: thresholdList(
    { placeholder: '[BASE:]X', help: 'the least probability that passes, in place of an estimate' },
    baseOrDefault,
  ),
  modThresholds: thresholdList(
    { aliases: ['--mod-threshold'], placeholder: 'CODE:X', help: "a code's own threshold" },
    (name, flag) => {
      if (name === undefined) throw new UsageError(`${flag} takes a code and a number, as in h:0.8`);
      return codeInFlag(name, flag);
    },
  ),
  filterPercentile: real({
    short: 'p',
    default: USUAL_SHARE,
    min: 0,
    max: 1,
    help: "estimate each base's threshold so that this share of calls fails",
  }),
  noFiltering: toggle({ conflicts: ['filterThreshold'], help: 'let every call pass' }),
};

/** Guards against an estimate that cannot be trusted. */
export const estimateOptions = {
  maxFilterThreshold: thresholdList(
    { placeholder: '[BASE:]X', help: 'lower an estimated threshold to this, if it is higher' },
    baseOrDefault,
  ),
  strictSampling: toggle({
    conflicts: ['samplingFrac'],
    help: 'fail if there are fewer reads to sample than were asked for',
  }),
};

export function estimationOf(options: ThresholdFlags): Estimation {
  const { filterPercentile: share, modThresholds: byCode, maxFilterThreshold: most } = options;
  return { share, byCode, mostFor: (base) => most?.get(base) ?? most?.get(DEFAULT_KEY) ?? 1 };
}

export type ThresholdFlags = Values<typeof thresholdOptions> & Partial<Values<typeof estimateOptions>>;

export function givenThresholds({
  filterThreshold,
  modThresholds,
  noFiltering,
}: Values<typeof thresholdOptions>): Thresholds | undefined {
  if (noFiltering) return NO_THRESHOLDS;
  const byBase = new Map([...filterThreshold].filter(([key]) => key !== DEFAULT_KEY));
  return filterThreshold.size === 0
    ? undefined
    : { byBase, byCode: modThresholds, fallback: filterThreshold.get(DEFAULT_KEY) ?? 0 };
}

export const samplingOptions = {
  numReads: integer({ short: 'n', default: 10042, min: 1, help: 'the number of reads to sample' }),
  samplingFrac: real({ short: 'f', min: 0, max: 1, help: 'sample this share of the reads instead' }),
  seed: integer({ min: 0, help: 'change this number to sample other reads' }),
};

export const sampleRegionOptions = {
  sampleRegion: { ...regionOption, help: 'sample reads from this region' },
  samplingIntervalSize: noEffect(),
};

/** The flags of the tools that describe a sample of the reads. */
export const describingOptions = {
  region: regionOption,
  includeBed: includeBedOption,
  onlyMapped: toggle({ help: 'only aligned calls' }),
  matchedOnly: toggle({
    requires: ['ref'],
    help: 'only calls on the base that the reference has there, as with a motif',
  }),
  ...referenceMotifOptions,
  allowNonPrimary: toggle({
    aliases: ['--use-non-primary'],
    help: 'take secondary, supplementary and duplicate records too',
  }),
  ...transformOptions,
  ...samplingOptions,
  seed: { ...samplingOptions.seed, short: 's' },
  noSampling: toggle({ conflicts: ['samplingFrac'], help: 'use every read' }),
  ignoreIndex: ignoreIndexOption,
  ...readsOptions,
  ...readTuningOptions,
};

/** The flags of the tools that can write several tables to a folder. */
export const folderOptions = {
  outDir: text({ short: 'o', placeholder: 'FOLDER', help: 'write the tables as files in this folder' }),
  prefix: text({ requires: ['outDir'], help: 'start their names with this' }),
  force: toggle({ help: 'replace files that exist' }),
};

export const outputSamOption = toggle({ help: 'write SAM, not BAM' });

/** The same options, each an error without the option `key`, since it would do nothing. */
export function needing<Table extends OptionTable>(key: string, table: Table): Table {
  const entries = Object.entries(table).map(([name, option]) => [name, { ...option, requires: [key] }]);
  return Object.fromEntries(entries) as Table;
}
