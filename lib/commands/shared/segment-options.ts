// The flags of the segmentation, which dmr-segment and dmr-score --segment share.
import { bases, flagOf, real, toggle, type Values } from '../../cli/options.js';
import { newerModkitOption } from '../../cli/shared-options.js';
import type { EffectColumns } from '../../dmr/score/count-columns.js';
import type { SegmentOptions } from '../../dmr/segment/segmenter.js';
import { UsageError } from '../../io/errors.js';

export const modelOptions = {
  maxGapSize: bases({ min: 1, default: 5000, help: 'sites this many bases apart are never in one segment' }),
  dmrPrior: real({ min: 0, max: 1, default: 0.1, help: 'chance that a different segment starts at a site' }),
  diffStay: real({ min: 0, max: 1, default: 0.9, help: 'chance that it goes on to a site 2 bases away' }),
  decayDistance: bases({ min: 3, default: 500, help: 'distance at which that chance has fallen to --dmr-prior' }),
  significanceFactor: real({
    min: 0,
    max: 1,
    default: 0.01,
    help: 'effective p-value that favours a different segment',
  }),
  logTransitionDecay: toggle({ help: 'let the chance fall with the logarithm of distance, for shorter segments' }),
  fineGrained: toggle({ isForPeers: true, help: 'the same as --log-transition-decay' }),
};

export const dmrLayoutOptions = {
  header: toggle({ help: 'start with a line of column names' }),
  cohenH: toggle({ help: "add Cohen's h and its 95% interval" }),
  newerModkit: newerModkitOption('add them, with an interval that stops at 0'),
};

export function effectColumnsOf({ cohenH, newerModkit }: Values<typeof dmrLayoutOptions>): EffectColumns {
  return { cohenH: cohenH || newerModkit, leastBound: newerModkit ? 0 : -Infinity };
}

export function segmentOptions(options: Values<typeof modelOptions & typeof dmrLayoutOptions>): SegmentOptions {
  for (const key of ['dmrPrior', 'diffStay', 'significanceFactor'] as const) {
    if (options[key] === 0 || options[key] === 1) throw new UsageError(`${flagOf(key)} must be above 0 and below 1`);
  }
  if (options.diffStay <= options.dmrPrior) throw new UsageError('--diff-stay must be greater than --dmr-prior');
  return { ...options, ...effectColumnsOf(options), logDecay: options.logTransitionDecay || options.fineGrained };
}
