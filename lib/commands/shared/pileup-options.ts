// What modbam-pileup and modbam-hemi share.
import { noEffect, toggle, type Values } from '../../cli/options.js';
import { regionOption } from '../../cli/shared-options.js';
import type { Locus } from '../../formats/alignments/source.js';
import type { Reporter } from '../../io/reporter.js';
import type { Thresholds } from '../../modbam/calls/caller.js';
import { BASES } from '../../modbam/calls/codes.js';
import { basesOf, type Modification } from '../../modbam/calls/modifications.js';
import type { PileupSettings } from '../../modbam/pileup/job.js';
import type { Reads } from '../../modbam/reads/reads.js';
import { ALL_SITES } from '../../modbam/reads/site-choice.js';
import { type Motif, singleBase } from '../../motif/reference-motif.js';
import { openReads, siteChoiceOf, thresholdsFor } from './modbam-input.js';
import {
  combineModsOption,
  estimateOptions,
  includeBedOption,
  readsOptions,
  readTuningOptions,
  referenceMotifOptions,
  sampleRegionOptions,
  samplingOptions,
  thresholdOptions,
  transformOptions,
  transformsOf,
} from './modbam-options.js';

export const pileupOptions = {
  region: regionOption,
  includeBed: includeBedOption,
  ...referenceMotifOptions,
  ...transformOptions,
  combineMods: combineModsOption,
  ...thresholdOptions,
  ...estimateOptions,
  ...samplingOptions,
  includeUnmapped: toggle({ conflicts: ['includeBed'], help: 'sample unaligned calls too' }),
  ...sampleRegionOptions,
  mixedDelim: toggle({
    aliases: ['--mixed-delimiters'],
    isForPeers: true,
    help: 'put spaces between columns 10 to 18',
  }),
  ...readsOptions,
};

export const pileupTuningOptions = {
  maxDepth: noEffect(),
  ...readTuningOptions,
  queueSize: noEffect(),
  chunkSize: noEffect(),
  forceAllowImplicit: noEffect({ arity: 0 }),
  onlyTabs: noEffect({ arity: 0 }),
};

export interface PreparedPileup {
  readonly reads: Reads;
  readonly locus?: Locus;
  readonly settings: Omit<PileupSettings, 'combineStrands' | 'layout'>;
}

export async function preparePileup(
  path: string,
  options: Values<typeof pileupOptions> & { readonly modifiedBases?: readonly Modification[] },
  motifs: readonly Motif[],
  report: Reporter,
): Promise<PreparedPileup> {
  const reads = await openReads(path, options, report);
  const locus = reads.locate(options.region);
  if (motifs.length > 0) await reads.requireContigs(locus);
  const sites = await siteChoiceOf(reads, options, motifs);
  const transforms = transformsOf(options);
  const bases = options.modifiedBases && basesOf(options.modifiedBases);
  const matchedOnly = bases !== undefined && !options.includeUnmapped;
  const found = await thresholdsFor(reads, options, {
    count: options.numReads,
    fraction: options.samplingFrac,
    seed: options.seed,
    locus: reads.locate(options.sampleRegion) ?? locus,
    transforms,
    combineMods: options.combineMods,
    sites: matchedOnly
      ? { ...sites, motifs: bases.map((base) => singleBase(BASES[base])) }
      : { ...ALL_SITES, include: sites.include },
    matchedOnly,
    alignedOnly: !options.includeUnmapped,
  });
  const thresholds = bases ? forNamedBases(found, bases) : found;
  return {
    reads,
    locus,
    settings: { file: reads.name, sites, transforms, thresholds, combineMods: options.combineMods },
  };
}

/** The other bases get no rows and so were not sampled. Their calls all pass, and count as a different base. */
function forNamedBases(thresholds: Thresholds, bases: readonly number[]): Thresholds {
  const byBase = new Map(thresholds.byBase);
  for (let base = 0; thresholds.areEstimated && base < BASES.length; base++)
    if (!bases.includes(base) && !byBase.has(base)) byBase.set(base, 0);
  return { ...thresholds, byBase, likeliestOnly: true };
}
