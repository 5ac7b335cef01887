import t from 'tap';
import { balance, CodeCounts, codeKey, differenceScore } from '#lib/dmr/score/code-counts.js';
import { MapEstimator } from '#lib/dmr/score/map-pvalue.js';
import { accurateDensity } from '#lib/stats/beta-difference.js';
import { lnBeta, lnGamma } from '#lib/stats/log-gamma.js';
import { codeOfKey } from '#lib/table/codes.js';

function tally(total, calls) {
  const made = new CodeCounts();
  for (const [code, count] of Object.entries(calls)) made.count(codeKey(code), count);
  return Object.assign(made, { total });
}
const near = (t, found, wanted, tolerance) => t.ok(Math.abs(found / wanted - 1) < tolerance, `${found} is ${wanted}`);
const estimate = ([m1, n1, m2, n2], { caps, ...settings } = {}) =>
  new MapEstimator({ prior: [0.55, 0.55], delta: 0.05, exact: false, ...settings }, caps).compare(
    tally(n1, { m: m1 }),
    tally(n2, { m: m2 }),
  );

/** The chance of seeing the same calls again, one after another, from an urn that starts with them and a half of each. */
function lnUrn(counts) {
  let balls = counts.reduce((sum, count) => sum + count + 0.5, 0);
  let sum = 0;
  for (const count of counts)
    for (let drawn = 0; drawn < count; drawn++) sum += Math.log((count + 0.5 + drawn) / balls++);
  return sum;
}
const urnScore = (a, b) => lnUrn(a) + lnUrn(b) - lnUrn(a.map((count, index) => count + b[index]));

t.test('lnGamma gives factorials and the root of pi', async (t) => {
  near(t, lnGamma(0.5), Math.log(Math.PI) / 2, 1e-13);
  let factorial = 1;
  for (let n = 2; n < 40; n++) near(t, lnGamma(n + 1), Math.log((factorial *= n)), 1e-13);
});

t.test('the score is that of a Polya urn', async (t) => {
  near(t, differenceScore(tally(10, { m: 10 }), tally(10, { m: 0 })), urnScore([10, 0], [0, 10]), 1e-11);
  near(t, differenceScore(tally(10, { m: 5 }), tally(10, { m: 5 })), urnScore([5, 5], [5, 5]), 1e-11);
  const deep = differenceScore(tally(9000, { h: 40, m: 3000 }), tally(7000, { m: 2000, h: 90 }));
  near(t, deep, urnScore([40, 3000, 5960], [90, 2000, 4910]), 1e-9);
  near(t, differenceScore(tally(9, { m: 7 }), tally(8, { h: 6 })), urnScore([7, 0, 2], [0, 6, 2]), 1e-11);
  near(t, differenceScore(tally(9, { m: 7, h: 0 }), tally(8, { m: 1 })), urnScore([7, 0, 2], [1, 0, 7]), 1e-11);
  t.equal(differenceScore(new CodeCounts(), tally(8, { m: 1 })), 0);
});

t.test('codes are kept as letters by ASCII, then numbers', async (t) => {
  t.same(tally(9, { m: 1, 21839: 1, 76: 1, C: 1, h: 1 }).keys.map(codeOfKey), ['C', 'h', 'm', '76', '21839']);
});

t.test('balancing gives each sample that has calls their mean coverage', async (t) => {
  const { modified, total } = balance([tally(10, { m: 9 }), new CodeCounts(), tally(41, { m: 4 })], new CodeCounts());
  t.same([modified, total], [Math.floor(0.9 * 25.5) + Math.floor((4 / 41) * 25.5), 50]);
});

t.test('the accurate density integrates to 1, and has the mean of the difference', async (t) => {
  for (const [a1, b1, a2, b2] of [
    [30.55, 2.55, 1.55, 25.55],
    [900.55, 1100.55, 0.55, 300.55],
  ]) {
    const STEPS = 4000;
    let [area, mean] = [0, 0];
    for (let d = 0.5 / STEPS; d < 1; d += 1 / STEPS) {
      const mass = Math.exp(accurateDensity(a1, b1, a2, b2, d) - lnBeta(a1, b1) - lnBeta(a2, b2)) / STEPS;
      area += mass;
      mean += d * mass;
    }
    near(t, area, 1, 1e-6);
    near(t, mean, a1 / (a1 + b1) - a2 / (a2 + b2), 1e-6);
  }
});

t.test('p-values', async (t) => {
  t.equal(estimate([0, 100, 9, 100]).pValue.toFixed(2), '0.61', "modkit's, which is off at depth");
  t.equal(estimate([0, 100, 9, 100], { exact: true }).pValue.toFixed(4), '0.0026', 'that of accurate integration');
  near(t, estimate([7, 12, 3, 14]).pValue, estimate([7, 12, 3, 14], { exact: true }).pValue, 1e-3);
  t.equal(estimate([3, 14, 7, 12]).pValue, estimate([7, 12, 3, 14]).pValue, 'the sides can be swapped');
  t.equal(estimate([3, 14, 7, 12]).effect, 3 / 14 - 7 / 12, 'the effect is a less b');
  t.equal(estimate([5540, 10_000, 5000, 10_000], { exact: true }).pValue, 1, 'within delta and the back-off');
  t.ok(estimate([5560, 10_000, 5000, 10_000], { exact: true }).pValue < 1e-10, 'just beyond them');
  t.equal(estimate([25, 100, 3, 7], { caps: [10, 50] }).effect, 3 / 10 - 3 / 7, 'capping rounds halves up');
});

t.test('remembered p-values are never those of other counts', async (t) => {
  const estimator = new MapEstimator({ prior: [0.55, 0.55], delta: 0.05, exact: true });
  // These two have the same hash.
  for (const [m1, n1, m2, n2] of [
    [90, 100, 11, 30],
    [90, 100, 10, 157],
    [90, 100, 11, 30],
  ]) {
    const { pValue } = estimator.compare(tally(n1, { m: m1 }), tally(n2, { m: m2 }));
    t.equal(pValue, estimate([m1, n1, m2, n2], { exact: true }).pValue);
  }
});
