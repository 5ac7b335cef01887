// Weighted least squares on the arcsine scale, where a sample's variance is 1/n + ρτ: counting noise, plus the
// biological variance τ times the sample's own scale ρ. τ is unknown, so a row is fitted at each point of a grid.
import { chiSquaredTail } from '../../../stats/chi-squared.js';
import { Submodel } from '../../../stats/model.js';
import { normalTwoSided } from '../../../stats/normal.js';
import type { Contrast } from '../contrast.js';
import type { Observations, RowTest } from '../observations.js';
import { GRID_SIZE } from './grid.js';
import { GridFits } from './grid-fits.js';
import { Guards } from './guards.js';
import type { Variances } from './learn.js';
import { binOf } from './prior.js';

/** Averages the statistic and its p-value over the posterior of τ, for one name and contrast. */
export class ModeratedTest implements RowTest {
  statistic = 0;
  pValue = 1;
  private readonly fits: GridFits;
  private readonly guards: Guards;
  private readonly priors: readonly Float64Array[];
  /** Whether the statistic is z. Otherwise it is the mean of the squares of several, and has no direction. */
  private readonly isSigned: boolean;

  constructor(contrast: Contrast, { scales, priors }: Variances) {
    this.fits = new GridFits(contrast, scales);
    this.guards = new Guards(contrast, this.fits);
    this.priors = priors;
    this.isSigned = contrast.kind !== 'joint' && new Submodel(contrast.model).tested === 1;
  }

  run(observations: Observations): void {
    const { likelihoods, fit } = this.fits;
    this.fits.evaluate(observations);
    this.guards.apply(observations);
    const { z } = fit;
    const { tested } = observations.model;
    const prior = this.priors[binOf(observations)];
    let evidence = 0;
    let statistic = 0;
    let pValue = 0;
    // No term may be skipped: small p-values come from the ones with a tiny posterior.
    for (let k = 0; k < GRID_SIZE; k++) {
      const weight = prior[k] * likelihoods[k];
      evidence += weight;
      if (this.isSigned) {
        statistic += weight * z[k];
        pValue += weight * normalTwoSided(z[k]);
      } else {
        let squares = 0;
        for (let at = k; at < tested * GRID_SIZE; at += GRID_SIZE) squares += z[at] * z[at];
        statistic += (weight * squares) / tested;
        pValue += weight * chiSquaredTail(squares, tested);
      }
    }
    this.statistic = statistic / evidence;
    this.pValue = pValue / evidence;
  }
}
