// Separate models for the codes of one base, such as PacBio's for 5mC and 5hmC, can give a call more than certainty.
import { ABSENT, type CallGroup } from './call-group.js';

/** Basecallers round, so a call may add up to a little over 1. */
const LARGEST_SUM = Math.fround(1.01);

/** How far the probabilities of a call add up to more than 1, or 0 if rounding explains it. */
export function excessOf(probabilities: Float32Array, call: number, width: number): number {
  let sum = 0;
  for (let at = call * width, end = at + width; at < end; at++)
    if (probabilities[at] !== ABSENT) sum += probabilities[at];
  return sum > LARGEST_SUM ? sum - 1 : 0;
}

export function hasOverfullCalls({ probabilities, count, codes }: CallGroup): boolean {
  for (let call = 0; call < count; call++) if (excessOf(probabilities, call, codes.length) > 0) return true;
  return false;
}

/** Drops the calls that more than one code claims, and returns their number. A code that is above 1 by itself becomes 1. */
export function dropOverfullCalls(group: CallGroup): number {
  if (!hasOverfullCalls(group)) return 0;
  const { probabilities, count, mode } = group;
  const width = group.codes.length;
  for (let at = 0; at < count * width; at++) if (probabilities[at] > LARGEST_SUM) probabilities[at] = 1;
  group.keep((call) => excessOf(probabilities, call, width) === 0);
  if (group.count === count) group.mode = mode;
  return count - group.count;
}
