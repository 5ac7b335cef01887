// The smoothed lines of a methylation track.
import type { Span } from '../../table/region.js';
import { clamp } from '../parts.js';
import type { SiteBin } from './site-bins.js';

const STEPS = 400;
// Farther than this many bandwidths from any call, a line would be invention, so it breaks.
const REACH = 2;

/** A line should cross the gaps that make up this share of the way from the first site to the last. */
const SHARE_CROSSED = 0.9;

/** The kernel's standard deviation: a hundredth of the region, or more where sites are sparse or lie in clusters. */
export function bandwidthFor(bins: readonly SiteBin[], { start, end }: Span): number {
  const gaps = bins
    .slice(1)
    .map(({ position }, index) => position - bins[index].position)
    .sort((a, b) => a - b);
  let left = SHARE_CROSSED * gaps.reduce((sum, gap) => sum + gap, 0);
  const longest = gaps.find((gap) => (left -= gap) <= 0) ?? 0;
  const wanted = Math.max(2 * (gaps.at(gaps.length >> 1) ?? 0), longest / (2 * REACH));
  return Math.max(1, Math.ceil(clamp(wanted, (end - start) / 100, (end - start) / 10)));
}

/** Even steps from the first site to the last. */
export function stepsOver(bins: readonly SiteBin[], lines: number): number[] {
  const [first, last] = [bins[0].position, bins[bins.length - 1].position];
  const steps = clamp(Math.floor((20 * STEPS) / lines), STEPS / 2, STEPS);
  return first === last
    ? [first]
    : Array.from({ length: steps + 1 }, (_, step) => first + ((last - first) * step) / steps);
}

export interface Calls {
  readonly position: number;
  readonly mod: number;
  readonly valid: number;
}

/** The calls of some samples, added up. */
export function pooled(bins: readonly SiteBin[], samples: readonly number[]): Calls[] {
  return bins.map(({ position, counts }) => ({
    position,
    mod: samples.reduce((sum, sample) => sum + counts[2 * sample], 0),
    valid: samples.reduce((sum, sample) => sum + counts[2 * sample + 1], 0),
  }));
}

/** The fraction modified at each step, with every call weighted by a Gaussian of its distance. NaN in a gap. */
export function smoothed(calls: readonly Calls[], steps: readonly number[], bandwidth: number): number[] {
  return steps.map((at) => {
    let [modified, total, isNear] = [0, 0, false];
    for (const { position, mod, valid } of calls) {
      const distance = Math.abs(position - at) / bandwidth;
      if (valid === 0 || distance > 8) continue;
      const weight = Math.exp(-0.5 * distance * distance);
      modified += weight * mod;
      total += weight * valid;
      isNear ||= distance <= REACH;
    }
    return isNear ? modified / total : NaN;
  });
}
