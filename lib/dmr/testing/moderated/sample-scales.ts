// Tells the user what the moderated test learned of each sample.
import { formatScales } from '../../../formats/dmr/design-line.js';
import { quote } from '../../../io/errors.js';
import type { Reporter } from '../../../io/reporter.js';
import { median } from '../../../stats/median.js';
import type { Contrast } from '../contrast.js';

/** Among good replicates the scales differ by less than this. */
const ODD_RATIO = 3;

/**
 * The samples that vary far more than the others, each by its index and with how many times as much. A whole group may
 * rightly vary more, as tumours do, so a sample must also stand out from its own group if that has others to go by.
 */
export function oddSamples(scales: Float64Array, groups: ArrayLike<unknown>): [sample: number, times: string][] {
  // Leaving out any sample of the upper half gives this same median.
  const others = median(scales.toSorted().subarray(0, -1));
  return [...scales].flatMap((scale, sample) => {
    if (!(scale >= ODD_RATIO * others)) return [];
    const alike = scales.filter((_, other) => other !== sample && groups[other] === groups[sample]);
    return alike.length > 1 && scale < ODD_RATIO * median(alike) ? [] : [[sample, (scale / others).toFixed(1)]];
  });
}

/** Warns of each odd sample, and returns the value of a `##sample_scales` line. */
export function reportScales(name: string, contrast: Contrast, scales: Float64Array, report: Reporter): string {
  const { sides, samples, cells } = contrast;
  for (const [sample, times] of oddSamples(scales, cells)) {
    const problem = `sample ${quote(samples[sample])} varies ${times} times as much as the others for code ${name}`;
    report.warn(`${problem}, so it is given less weight; check its label, and look at it in sample-qc`);
  }
  return formatScales({ name, groups: sides, scales: new Map(samples.map((sample, at) => [sample, scales[at]])) });
}
