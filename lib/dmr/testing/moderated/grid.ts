// The values of the biological variance τ at which a row is fitted, and what a fit gives at each.
import { RESCALE } from '../../../kernel/constants.js';

export const GRID_SIZE = 14;
export const TAU = Float64Array.from({ length: GRID_SIZE }, (_, k) => (k === 0 ? 0 : 2 ** (k - 13)));

/** The restricted likelihood at a point is exp(-misfit / 2) / √volume. It is kept in two parts to save logarithms. */
export class GridFit {
  readonly misfit = new Float64Array(GRID_SIZE);
  readonly volume = new Float64Array(GRID_SIZE);
  /** The z of tested column `j`, given the columns before it, is at `j * GRID_SIZE + k`. */
  readonly z: Float64Array;

  constructor(mostTested: number) {
    this.z = new Float64Array(mostTested * GRID_SIZE);
  }
}

/** A volume that grows too large or too small is moved into the misfit. */
export function multiplyVolume({ misfit, volume }: GridFit, k: number, factor: number): void {
  const product = (volume[k] *= factor);
  if (product < RESCALE && product > 1 / RESCALE) return;
  misfit[k] += Math.log(product);
  volume[k] = 1;
}
