// Whether a contrast has samples enough for a test.
import { quote } from '../../io/errors.js';
import { rankOf, Submodel } from '../../stats/model.js';
import type { Contrast } from './contrast.js';

function groupSizes({ groups, cells }: Contrast): number[] {
  return groups.map((_, group) => cells.filter((cell) => cell % groups.length === group).length);
}

/** The words of a warning, if the contrast has too few samples for the test. */
export function sampleSizeProblem(contrast: Contrast, test: string, covariateCount: number): string | undefined {
  const { kind, groups, samples, model } = contrast;
  const rank = rankOf(new Submodel(model));
  const sizes = groupSizes(contrast);
  // The rule for wald and lrt is modality's.
  const need =
    test === 'moderated'
      ? samples.length <= rank && `${rank + 1} in all`
      : Math.min(...sizes) <= 1 + covariateCount && `${2 + covariateCount} in each group`;
  if (!need) return undefined;
  const have =
    kind === 'pair'
      ? groups.map((group, index) => `${sizes[index]} ${quote(group)}`).join(' against ')
      : samples.length;
  return `too few samples for the ${test} test: ${have}, where it needs ${need}`;
}

export const NO_REPLICATES_ADVICE = 'dmr-score compares samples that have no replicates';
