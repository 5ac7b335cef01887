import type { Model } from './model.js';
import { Regression } from './regression.js';

const MOST_ROUNDS = 50;
const TOLERANCE = 1e-10;
const ETA_LIMIT = 30;

/** Logistic regression of `y` successes in `n` trials, by iteratively reweighted least squares, as R's `glm`. */
export class BinomialGlm {
  /** The coefficient of the model's last column, and its standard error. */
  coefficient = 0;
  standardError = 0;
  deviance = 0;
  /** Pearson's chi-squared. */
  pearson = 0;
  private readonly regression: Regression;
  private readonly eta: Float64Array;
  private readonly weights: Float64Array;
  private readonly working: Float64Array;

  constructor(largest: Model) {
    this.regression = new Regression(largest);
    this.eta = new Float64Array(largest.rows);
    this.weights = new Float64Array(largest.rows);
    this.working = new Float64Array(largest.rows);
  }

  fit(model: Model, y: Float64Array, n: Float64Array): void {
    const { regression, eta, weights, working } = this;
    for (let row = 0; row < model.rows; row++) eta[row] = Math.log((y[row] + 0.5) / (n[row] - y[row] + 0.5));
    this.evaluate(model.rows, y, n);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = this.deviance;
      regression.fit(model, weights, working);
      for (let row = 0; row < model.rows; row++) {
        eta[row] = Math.max(-ETA_LIMIT, Math.min(ETA_LIMIT, working[row] - regression.residuals[row]));
      }
      this.evaluate(model.rows, y, n);
      if (Math.abs(this.deviance - before) / (Math.abs(this.deviance) + 0.1) < TOLERANCE) break;
    }
    this.coefficient = regression.coefficient;
    regression.fit(model, weights, working);
    this.standardError = 1 / Math.sqrt(regression.precision);
  }

  /** The deviance at `eta`, and the weights and working response for the next round. */
  private evaluate(rows: number, y: Float64Array, n: Float64Array): void {
    let deviance = 0;
    let pearson = 0;
    for (let row = 0; row < rows; row++) {
      const odds = Math.exp(this.eta[row]);
      // Each expectation is worked out by itself, since 1 - mu loses its digits near 1.
      const failures = n[row] / (1 + odds);
      const successes = failures * odds;
      const observedFailures = n[row] - y[row];
      const excess = odds < 1 ? y[row] - successes : failures - observedFailures;
      const weight = (this.weights[row] = (successes * failures) / n[row]);
      this.working[row] = this.eta[row] + excess / weight;
      pearson += (excess * excess) / weight;
      if (y[row] > 0) deviance += y[row] * Math.log(y[row] / successes);
      if (observedFailures > 0) deviance += observedFailures * Math.log(observedFailures / failures);
    }
    this.deviance = 2 * deviance;
    this.pearson = pearson;
  }
}
