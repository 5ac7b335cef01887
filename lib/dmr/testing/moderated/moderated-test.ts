import { normalTwoSided } from '../../../stats/normal.js';
import type { Observations, RowTest } from '../observations.js';
import { GRID_SIZE } from './grid-fits.js';
import { learnPriors, learnScales } from './learn.js';
import type { TrainingRows } from './training-rows.js';
import { binOf, VarianceGrid } from './variance-grid.js';

/** Averages z and its p-value over the posterior of the biological variance, for one name and contrast. */
export class ModeratedTest implements RowTest {
  statistic = 0;
  pValue = 1;
  /** Each sample's scale of variance, or undefined when there were too few rows to learn them. */
  readonly scales: Float64Array | undefined;
  private readonly grid: VarianceGrid;
  private readonly priors: readonly Float64Array[];

  constructor({ forScales, forPriors }: TrainingRows, observations: Observations) {
    this.scales = learnScales(forScales, observations);
    this.grid = new VarianceGrid(observations.contrast, this.scales);
    this.priors = learnPriors(forPriors, observations, this.grid);
  }

  run(observations: Observations): void {
    this.grid.evaluate(observations);
    const { likelihoods, z } = this.grid;
    const prior = this.priors[binOf(observations)];
    let evidence = 0;
    let statistic = 0;
    let pValue = 0;
    // No term may be skipped: small p-values come from the ones with a tiny posterior.
    for (let k = 0; k < GRID_SIZE; k++) {
      const weight = prior[k] * likelihoods[k];
      evidence += weight;
      statistic += weight * z[k];
      pValue += weight * normalTwoSided(z[k]);
    }
    this.statistic = statistic / evidence;
    this.pValue = pValue / evidence;
  }
}
