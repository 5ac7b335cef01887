// The moderated test as dmr-statistics(7) states it, with explicit matrices and no regard for speed.
import { chiSquaredTail } from '#lib/stats/chi-squared.js';
import { normalTwoSided } from '#lib/stats/normal.js';

const TAU = [0, ...Array.from({ length: 13 }, (_, k) => 2 ** (k - 12))];
const UNIFORM = TAU.map(() => 1 / TAU.length);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const arcsine = (fraction) => 2 * Math.asin(Math.sqrt(fraction));

function invert(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  let determinant = 1;
  for (let i = 0; i < size; i++) {
    const pivot = rows[i][i];
    determinant *= pivot;
    rows[i] = rows[i].map((value) => value / pivot);
    for (let j = 0; j < size; j++) if (j !== i) rows[j] = rows[j].map((value, k) => value - rows[j][i] * rows[i][k]);
  }
  return { inverse: rows.map((row) => row.slice(size)), determinant };
}

export function regress(x, weights, response) {
  const columns = x[0].map((_, j) => x.map((row) => row[j]));
  const cross = (a, b) => sum(a.map((value, i) => weights[i] * value * b[i]));
  const { inverse, determinant } = invert(columns.map((a) => columns.map((b) => cross(a, b))));
  const beta = inverse.map((row) =>
    dot(
      row,
      columns.map((column) => cross(column, response)),
    ),
  );
  const residuals = x.map((row, i) => response[i] - dot(row, beta));
  const leverages = x.map(
    (row, i) =>
      weights[i] *
      dot(
        row,
        inverse.map((line) => dot(line, row)),
      ),
  );
  return {
    z: beta.at(-1) / Math.sqrt(inverse.at(-1).at(-1)),
    coefficient: beta.at(-1),
    precision: 1 / inverse.at(-1).at(-1),
    determinant,
    rss: cross(residuals, residuals),
    residuals,
    leverages,
    weights,
  };
}

/** Each sample's q: the damped mean of its cell. */
function cellMeans(samples) {
  return samples.map(({ cell }) => {
    const alike = samples.filter((other) => other.cell === cell);
    const damped = (key) => sum(alike.map((other) => other[key] / (1 + other.n / 100)));
    return (damped('y') + 0.25) / (damped('n') + 0.5);
  });
}

function isSparse(samples) {
  return samples.some(({ level }) => {
    const alike = samples.filter((other) => other.level === level);
    return Math.min(sum(alike.map(({ y }) => y)), sum(alike.map(({ y, n }) => n - y))) < 4 * alike.length;
  });
}

const weaker = (z, other) => (dot(z, other) <= 0 ? z.map(() => 0) : dot(other, other) < dot(z, z) ? other : z);

function evaluate(samples, scales, { tested = 1, levels }) {
  const x = samples.map((sample) => sample.x);
  // Each tested column's z comes from the model that ends with it.
  const zOf = (weights, response) =>
    Array.from({ length: tested }, (_, index) => {
      const columns = x[0].length - tested + index + 1;
      return regress(
        x.map((row) => row.slice(0, columns)),
        weights,
        response,
      ).z;
    });
  const q = cellMeans(samples);
  const v = q.map((mean) => mean * (1 - mean));
  const response = samples.map(({ y, n }) => arcsine((y + 0.25) / (n + 0.5)));
  const tangent = samples.map(({ y, n }, i) => arcsine(q[i]) + (y / n - q[i]) / Math.sqrt(v[i]));
  const logit = samples.map(({ y, n }, i) => Math.log(q[i] / (1 - q[i])) + (y / n - q[i]) / v[i]);
  const fits = TAU.map((tau) => {
    const weights = samples.map(({ n, index }) => n / (1 + n * scales[index] * tau));
    const fit = regress(x, weights, response);
    const z = () => {
      let guarded = zOf(weights, response);
      if (isSparse(samples)) {
        const excess = Math.max(0, regress(x, weights, tangent).rss - fit.rss);
        const scatter = Math.sqrt(1 + excess / (x.length - x[0].length + 4));
        guarded = weaker(
          guarded,
          zOf(weights, tangent).map((value) => value / scatter),
        );
      }
      return levels
        ? weaker(
            guarded,
            zOf(
              weights.map((weight, i) => weight * v[i]),
              logit,
            ),
          )
        : guarded;
    };
    return {
      ...fit,
      z,
      log: -(sum(samples.map(({ n }, i) => Math.log(n / weights[i]))) + Math.log(fit.determinant) + fit.rss) / 2,
    };
  });
  const best = Math.max(...fits.map(({ log }) => log));
  const level = Math.min(
    7,
    Math.floor((8 / Math.PI) * arcsine(sum(samples.map(({ y, n }) => y / n)) / samples.length)),
  );
  const depth = Math.max(0, Math.min(7, Math.floor(Math.log2(sum(samples.map(({ n }) => n)) / samples.length) / 2)));
  return { samples, fits, likelihoods: fits.map(({ log }) => Math.exp(log - best)), bin: `${level} ${depth}` };
}

function posteriorOf({ likelihoods }, prior) {
  const evidence = dot(likelihoods, prior);
  return prior.map((weight, k) => (weight * likelihoods[k]) / evidence);
}

function fitPrior(rows, start) {
  let prior = start;
  for (let round = 0; round < 30; round++) {
    const posteriors = rows.map((row) => posteriorOf(row, prior));
    prior = start.map(
      (weight, k) => (sum(posteriors.map((posterior) => posterior[k])) + 10 * weight) / (rows.length + 10),
    );
  }
  return prior;
}

function nextScales(rows, scales) {
  const prior = fitPrior(rows, UNIFORM);
  const [observed, expected] = [scales.map(() => 0), scales.map(() => 0)];
  for (const row of rows) {
    posteriorOf(row, prior).forEach((posterior, k) => {
      const { weights, residuals, leverages } = row.fits[k];
      for (const [i, { index }] of posterior < 1e-4 ? [] : row.samples.entries()) {
        const share = posterior * scales[index] * TAU[k] * weights[i];
        observed[index] += share * weights[i] * residuals[i] ** 2;
        expected[index] += share * (1 - leverages[i]);
      }
    });
  }
  const raw = scales.map((scale, index) => (scale * observed[index] + 20) / (expected[index] + 20));
  return raw.map((scale) => scale / Math.exp(sum(raw.map(Math.log)) / raw.length));
}

/**
 * For up to 5,000 rows of `[mod, valid]` pairs, all testable with a residual degree of freedom. `design` has each sample's
 * row of the model. The options give how many columns are `tested`, and each sample's cell and level of an interaction.
 */
export function naiveModerated(table, design, options = {}) {
  const { tested = 1, cells = design.map((x) => x.at(-1)), levels } = options;
  const covered = table.map((pairs) =>
    pairs
      .map(([y, n], index) => ({ y, n, index, x: design[index], cell: cells[index], level: levels?.[index] }))
      .filter(({ n }) => n > 0),
  );
  let scales = design.map(() => 1);
  const evaluateAll = () => covered.map((samples) => evaluate(samples, scales, options));
  for (let round = 0; round < 6 && table.length >= 200; round++) scales = nextScales(evaluateAll(), scales);
  const rows = evaluateAll();
  const overall = fitPrior(rows, UNIFORM);
  const priors = new Map(
    [...new Set(rows.map(({ bin }) => bin))].map((bin) => [
      bin,
      fitPrior(
        rows.filter((row) => row.bin === bin),
        overall,
      ),
    ]),
  );
  const results = rows.map((row) => {
    const posterior = posteriorOf(row, priors.get(row.bin));
    const z = row.fits.map((fit) => fit.z());
    if (tested === 1) return [dot(posterior, z.flat()), dot(posterior, z.flat().map(normalTwoSided))];
    const squares = z.map((values) => dot(values, values));
    return [
      dot(posterior, squares) / tested,
      dot(
        posterior,
        squares.map((value) => chiSquaredTail(value, tested)),
      ),
    ];
  });
  return { scales, results };
}
