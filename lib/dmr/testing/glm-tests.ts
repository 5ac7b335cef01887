// The tests of modality and call_dmr. They take reads as independent, so real replicates give too many false positives.
import { BinomialGlm } from '../../stats/binomial-glm.js';
import { normalTwoSided } from '../../stats/normal.js';
import type { StudentTail } from '../../stats/student.js';
import type { Contrast } from './contrast.js';
import type { Observations, RowTest } from './observations.js';

/** A standard error above this means separation: a group is all 0 or all 1, and the fit has run off to infinity. */
const SEPARATION_ERROR = 100;

/** The model with the group's column, and the reduced model without it. */
class GlmPair {
  readonly full: BinomialGlm;
  private readonly reduced: BinomialGlm;

  constructor({ model }: Contrast) {
    this.full = new BinomialGlm(model);
    this.reduced = new BinomialGlm(model);
  }

  /** The deviance that the group explains. The full model must have been fitted. */
  devianceExplained({ model, y, n }: Observations): number {
    const { rows, strata, stratumEnds, columns, values } = model;
    this.reduced.fit({ rows, strata, stratumEnds, columns: columns - 1, tested: 0, values }, y, n);
    return Math.max(0, this.reduced.deviance - this.full.deviance);
  }
}

export class LikelihoodRatioTest extends GlmPair implements RowTest {
  statistic = 0;
  pValue = 1;

  run(observations: Observations): void {
    this.full.fit(observations.model, observations.y, observations.n);
    this.statistic = this.devianceExplained(observations);
    this.pValue = normalTwoSided(Math.sqrt(this.statistic));
  }
}

export class WaldTest extends GlmPair implements RowTest {
  statistic = 0;
  pValue = 1;

  /** Given Student's tail, it corrects for overdispersion. */
  constructor(
    contrast: Contrast,
    private readonly studentTail?: StudentTail,
  ) {
    super(contrast);
  }

  run(observations: Observations): void {
    const { full, studentTail } = this;
    const { model, y, n, degreesOfFreedom } = observations;
    full.fit(model, y, n);
    // Under separation, plain Wald would give p near 1 for 0% against 100%.
    const z =
      full.standardError <= SEPARATION_ERROR
        ? full.coefficient / full.standardError
        : Math.sign(full.coefficient) * Math.sqrt(this.devianceExplained(observations));
    if (!studentTail) {
      this.statistic = z;
      this.pValue = normalTwoSided(z);
    } else if (degreesOfFreedom > 0) {
      this.statistic = z / Math.sqrt(Math.max(1, full.pearson / degreesOfFreedom));
      this.pValue = studentTail(this.statistic, degreesOfFreedom);
    } else {
      this.statistic = this.pValue = NaN;
    }
  }
}
