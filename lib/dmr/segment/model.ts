// modkit's two-state hidden Markov model. All weights are logarithms.

export interface ModelSettings {
  /** The chance of going from `same` to `different`. */
  readonly dmrPrior: number;
  /** The chance of staying `different` from one CpG to an adjacent one. */
  readonly diffStay: number;
  /** The distance at which that chance has fallen to `dmrPrior`. */
  readonly decayDistance: number;
  readonly logDecay: boolean;
  readonly significanceFactor: number;
}

const FLOOR = 1e-5;

export class Model {
  readonly staySame: number;
  readonly becomeDifferent: number;
  private readonly threshold: number;

  constructor(private readonly settings: ModelSettings) {
    const { dmrPrior, significanceFactor } = settings;
    this.staySame = Math.log(1 - dmrPrior);
    this.becomeDifferent = Math.log(dmrPrior);
    this.threshold = Math.log(significanceFactor / (1 - significanceFactor));
  }

  /** The emission weight of `different` minus that of `same`. */
  evidence(score: number): number {
    const q = Math.exp(-Math.max(score, 0)) || FLOOR;
    return -0.1 * (Math.log(1 - q + FLOOR) - this.threshold) - 0.3 * (Math.log(q) - this.threshold);
  }

  /** The chance, not its logarithm, of staying `different` across `distance` bases. */
  stayChance(distance: number): number {
    const { dmrPrior, diffStay, decayDistance, logDecay } = this.settings;
    const gap = Math.max(1, Math.min(distance, decayDistance));
    const decayed = logDecay
      ? Math.log(Math.max(1, gap / 2)) / Math.log(decayDistance / 2)
      : (gap - 2) / (decayDistance - 2);
    // At a gap of 1 the linear decay gives more than `diffStay`, which could pass 1.
    return Math.min(1, diffStay - (diffStay - dmrPrior) * decayed);
  }
}
