// Estimates the thresholds for calls from a sample of reads, for when the user gives none.
import { formatF32 } from '../../formats/text/numbers.js';
import { inKeyOrder } from '../../formats/text/small-tables.js';
import type { Reporter } from '../../io/reporter.js';
import type { Thresholds } from '../calls/caller.js';
import { BASES } from '../calls/codes.js';
import { HIGHEST_PROBABILITY } from '../tags/fill-group.js';
import { type Histogram, pooled, quantile } from './histogram.js';
import type { Sample } from './job.js';

/** The default of `--filter-percentile`. */
export const USUAL_SHARE = 0.1;

export interface Estimation {
  /** The share of each base's calls that is to fail. */
  readonly share: number;
  readonly byCode: Thresholds['byCode'];
  /** Gives the highest threshold that a base may have. */
  readonly mostFor?: (base: number) => number;
}

/** Each base's threshold is a quantile of the confidences of its calls. */
export function estimateThresholds(
  sample: Sample,
  { share, byCode, mostFor }: Estimation,
  report: Reporter,
): Thresholds {
  const byBase = new Map(
    inKeyOrder(sample.bases).map(([base, { confidences }]) => [
      base,
      Math.min(estimate(pooled(confidences.values()), share, BASES[base], report), mostFor?.(base) ?? 1),
    ]),
  );
  const thresholds = { byBase, byCode, fallback: 0, areEstimated: true };
  if (sample.reads > 0)
    report.note(`estimated --filter-threshold ${formatThresholds(thresholds)} from ${sample.reads} reads`);
  return thresholds;
}

/**
 * Inferred calls have a confidence of 1, which no byte of ML reaches. Where they carry the quantile beyond every byte,
 * all modified calls would fail, so it is taken of the listed calls alone.
 */
function estimate(confidences: Histogram, share: number, base: string, report: Reporter): number {
  const ofAll = quantile(confidences, share);
  const listed = new Map([...confidences].filter(([confidence]) => confidence < 1));
  if (listed.size === confidences.size) return Math.min(ofAll, HIGHEST_PROBABILITY);
  if (listed.size === 0) {
    const remedy = 'sample more reads or give --filter-threshold';
    report.warn(`the sample lists no call on ${base}, so they are not filtered; ${remedy}`);
    return 0;
  }
  if (ofAll > HIGHEST_PROBABILITY) {
    report.note(
      `inferred calls would make the threshold for ${base} 1, so it is estimated from the listed calls alone`,
    );
    return Math.min(quantile(listed, share), HIGHEST_PROBABILITY);
  }
  if (share < 0.5 && quantile(listed, 0.5) < ofAll) {
    const cause = 'which the calls inferred to be canonical have raised';
    report.warn(`most listed calls on ${base} fail the estimated threshold, ${cause}; give --filter-threshold`);
  }
  return ofAll;
}

/** Gives one word that `--filter-threshold` reads back as exactly these thresholds. */
export function formatThresholds({ byBase, fallback }: Thresholds): string {
  const words = [...byBase].sort(([a], [b]) => a - b).map(([base, value]) => `${BASES[base]}:${formatF32(value)}`);
  return [...words, ...(fallback > 0 || words.length === 0 ? [formatF32(fallback)] : [])].join(',');
}
