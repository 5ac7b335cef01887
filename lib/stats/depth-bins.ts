// Bins for read depths of any size: one for each depth below 16, and then eight for each doubling.
const PER_DOUBLING = 8;
export const DEPTH_BINS = 30 * PER_DOUBLING;

export function depthBin(depth: number): number {
  const whole = depth < 2 ** 32 - 1 ? (depth + 0.5) >>> 0 : 2 ** 32 - 1;
  const shift = Math.max(0, 28 - Math.clz32(whole));
  return shift * PER_DOUBLING + (whole >>> shift);
}

/** The least depth of a bin. */
export function depthOfBin(bin: number): number {
  const shift = Math.max(0, Math.floor(bin / PER_DOUBLING) - 1);
  return (bin - shift * PER_DOUBLING) * 2 ** shift;
}
