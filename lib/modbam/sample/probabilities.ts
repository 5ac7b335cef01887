// The tables of modbam-probs: percentiles and histograms of the confidences in a sample.
import { formatF32 } from '../../formats/text/numbers.js';
import { inKeyOrder, padded, tabSeparated } from '../../formats/text/small-tables.js';
import { silentReporter } from '../../io/reporter.js';
import { BASES, codeName } from '../calls/codes.js';
import { addTo } from '../maps.js';
import { estimateThresholds, USUAL_SHARE } from './estimate.js';
import { pooled, quantile, totalOf } from './histogram.js';
import type { Sample } from './job.js';

/** The confidences of the calls whose likeliest state is `code`, which is `-` for canonical. */
export interface ConfidenceBins {
  readonly base: string;
  readonly code: string;
  /** A bin is a byte, which stands for the range from byte / 256, and its count. The bins ascend, and none is empty. */
  readonly bins: readonly (readonly [number, number])[];
  readonly total: number;
}

export function percentileTable({ bases }: Sample, shares: readonly number[]): string {
  const rows = inKeyOrder(bases).flatMap(([base, { confidences }]) => {
    const histogram = pooled(confidences.values());
    return shares.map((share) => [
      BASES[base],
      formatF32(Math.fround(share) * 100),
      formatF32(quantile(histogram, share)),
    ]);
  });
  return padded([['base', 'percentile', 'threshold'], ...rows]);
}

/** For each base that has calls, the threshold that a pileup would estimate from this sample by default. */
export function usualThresholds(sample: Sample): Map<string, number> {
  const { byBase } = estimateThresholds(sample, { share: USUAL_SHARE, byCode: new Map() }, silentReporter);
  const called = inKeyOrder(sample.bases).filter(([, { confidences }]) => pooled(confidences.values()).size > 0);
  return new Map(called.map(([base]) => [BASES[base], byBase.get(base) ?? 0]));
}

export function binConfidences({ bases }: Sample): ConfidenceBins[] {
  return inKeyOrder(bases).flatMap(([base, { confidences }]) =>
    inKeyOrder(confidences).flatMap(([code, histogram]) => {
      const bins = new Map<number, number>();
      for (const [confidence, count] of histogram) addTo(bins, Math.min(255, Math.floor(256 * confidence)), count);
      return bins.size === 0
        ? []
        : { base: BASES[base], code: codeName(code), bins: inKeyOrder(bins), total: totalOf(bins) };
    }),
  );
}

export function histogramTable(all: readonly ConfidenceBins[]): string {
  const rows = all.flatMap(({ base, code, bins, total }) => {
    let cumulative = 0;
    return bins.map(([byte, count]) => {
      cumulative += count;
      const rank = Math.fround((cumulative - count / 2) / total) * 100;
      return [
        code,
        base,
        formatF32(byte / 256),
        formatF32((byte + 1) / 256),
        count,
        formatF32(count / total),
        formatF32(rank),
      ];
    });
  });
  return tabSeparated([
    ['code', 'primary_base', 'range_start', 'range_end', 'count', 'frac', 'percentile_rank'],
    ...rows,
  ]);
}
