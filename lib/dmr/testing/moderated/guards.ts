// Where the arcsine can show a difference that is not there, a row must also show it on another scale.
import type { Contrast } from '../contrast.js';
import type { Observations } from '../observations.js';
import { GRID_SIZE, GridFit } from './grid.js';
import { arcsine, type GridFits } from './grid-fits.js';

/** Samples are sparse if their modified calls, or their unmodified ones, average fewer than this. */
const SPARSE_CALLS = 4;
/** This is added to the degrees of freedom of the tangent's scatter, since that of a few samples is unsteady. */
const PSEUDO_RESIDUALS = 4;
/** In the mean of a cell, no sample counts for more calls than this. */
const MOST_CALLS = 100;

/** Whether the samples of any level of an interaction are sparse. Without one, there is one level. */
function isSparse({ contrast, cellCount, cellY, cellN }: Observations): boolean {
  for (let cell = 0; cell < cellCount.length;) {
    let count = 0;
    let modified = 0;
    let valid = 0;
    for (const end = cell + contrast.groups.length; cell < end; cell++) {
      count += cellCount[cell];
      modified += cellY[cell];
      valid += cellN[cell];
    }
    if (Math.min(modified, valid - modified) < SPARSE_CALLS * count) return true;
  }
  return false;
}

export class Guards {
  private readonly other: GridFit;
  private readonly response: Float64Array;
  private readonly precisions: Float64Array;
  /** For each cell: its mean, its damped coverage, and the value and the slope of a transform at that mean. */
  private readonly means: Float64Array;
  private readonly totals: Float64Array;
  private readonly centres: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    { model, groups, levelCount }: Contrast,
    private readonly fits: GridFits,
  ) {
    this.other = new GridFit(model.tested);
    this.response = new Float64Array(model.rows);
    this.precisions = new Float64Array(model.rows);
    const forCells = (): Float64Array => new Float64Array(groups.length * levelCount);
    [this.means, this.totals, this.centres, this.slopes] = [forCells(), forCells(), forCells(), forCells()];
  }

  /** Lowers the z of the row last evaluated, where that is called for. */
  apply(observations: Observations): void {
    if (isSparse(observations)) this.guardSparse(observations);
    if (observations.contrast.levelCount > 1) this.guardInteraction(observations);
  }

  /**
   * With few calls of one kind the arcsine is biased by depth, so groups of unequal depth look different. Its tangent
   * at the cell's mean is not. The arcsine also draws outlying samples in, so the tangent's z answers for whatever more
   * scatter it shows.
   */
  private guardSparse(observations: Observations): void {
    const { fits, other, means } = this;
    this.setMeans(observations);
    for (let cell = 0; cell < means.length; cell++) {
      this.centres[cell] = arcsine(means[cell]);
      this.slopes[cell] = 1 / Math.sqrt(means[cell] * (1 - means[cell]));
    }
    this.setTangents(observations);
    fits.fitAll(observations, this.response, observations.n, other);
    const { tested } = observations.model;
    const perResidual = 1 / (observations.degreesOfFreedom + PSEUDO_RESIDUALS);
    for (let k = 0; k < GRID_SIZE; k++) {
      // The weights are the same, so the misfits differ only in their sums of squares.
      const scatter = Math.sqrt(1 + Math.max(0, other.misfit[k] - fits.fit.misfit[k]) * perResidual);
      for (let at = k; at < tested * GRID_SIZE; at += GRID_SIZE) other.z[at] /= scatter;
    }
    this.keepWeaker(tested);
  }

  /** Two effects that merely add up in logits would be an interaction on the arcsine scale. */
  private guardInteraction(observations: Observations): void {
    const { count, n, sample, contrast, model } = observations;
    const { means, slopes, precisions } = this;
    this.setMeans(observations);
    for (let cell = 0; cell < means.length; cell++) {
      this.centres[cell] = Math.log(means[cell] / (1 - means[cell]));
      slopes[cell] = 1 / (means[cell] * (1 - means[cell]));
    }
    this.setTangents(observations);
    for (let i = 0; i < count; i++) precisions[i] = n[i] / slopes[contrast.cells[sample[i]]];
    this.fits.fitAll(observations, this.response, precisions, this.other);
    this.keepWeaker(model.tested);
  }

  private setMeans({ count, y, n, sample, contrast: { cells } }: Observations): void {
    const { means, totals } = this;
    for (let cell = 0; cell < means.length; cell++) {
      means[cell] = 0.25;
      totals[cell] = 0.5;
    }
    for (let i = 0; i < count; i++) {
      const damping = 1 / (1 + n[i] / MOST_CALLS);
      means[cells[sample[i]]] += damping * y[i];
      totals[cells[sample[i]]] += damping * n[i];
    }
    for (let cell = 0; cell < means.length; cell++) means[cell] /= totals[cell];
  }

  private setTangents({ count, y, n, sample, contrast: { cells } }: Observations): void {
    const { response, means, centres, slopes } = this;
    for (let i = 0; i < count; i++) {
      const cell = cells[sample[i]];
      response[i] = centres[cell] + (y[i] / n[i] - means[cell]) * slopes[cell];
    }
  }

  /** At each τ, keeps the shorter of the two vectors of z, or 0 if they point apart. */
  private keepWeaker(tested: number): void {
    const { z } = this.fits.fit;
    const { z: other } = this.other;
    const end = tested * GRID_SIZE;
    for (let k = 0; k < GRID_SIZE; k++) {
      let agreement = 0;
      let excess = 0;
      for (let at = k; at < end; at += GRID_SIZE) {
        agreement += z[at] * other[at];
        excess += z[at] * z[at] - other[at] * other[at];
      }
      for (let at = k; at < end; at += GRID_SIZE) z[at] = agreement <= 0 ? 0 : excess > 0 ? other[at] : z[at];
    }
  }
}
