// Tells the user what the moderated test learned of each sample.
import { quote } from '../../../io/errors.js';
import type { Reporter } from '../../../io/reporter.js';
import type { Contrast } from '../contrast.js';

export const SCALES_KEY = 'sample_scales';

/** Among good replicates the scales differ by less than this. */
const ODD_RATIO = 3;

const median = (sorted: Float64Array): number => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;

/**
 * Warns of each sample that varies far more than the others, and returns the value of a `##sample_scales` line. A whole
 * group may rightly vary more, as tumours do, so a sample must also stand out from its own group if that has others to go by.
 */
export function reportScales(name: string, contrast: Contrast, scales: Float64Array, report: Reporter): string {
  const { sides, samples, cells } = contrast;
  // Leaving out any sample of the upper half gives this same median.
  const others = median(scales.toSorted().subarray(0, -1));
  for (const [sample, scale] of scales.entries()) {
    if (scale < ODD_RATIO * others) continue;
    const alike = scales.filter((_, other) => other !== sample && cells[other] === cells[sample]).sort();
    if (alike.length > 1 && scale < ODD_RATIO * median(alike)) continue;
    const problem = `sample ${quote(samples[sample])} varies ${(scale / others).toFixed(1)} times as much as the others`;
    report.warn(
      `${problem} for code ${name}, so it is given less weight; check its label, and look at it in sample-qc`,
    );
  }
  const bySample = Object.fromEntries(samples.map((sample, index) => [sample, Number(scales[index].toPrecision(4))]));
  return JSON.stringify({ name, group_1: sides[0], group_2: sides[1], scales: bySample });
}
