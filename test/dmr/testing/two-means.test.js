import t from 'tap';
import { GridFit, TAU } from '#lib/dmr/testing/moderated/grid.js';
import { plainTwoMeans, twoMeans } from '#lib/dmr/testing/moderated/two-means.js';
import { Random } from '../../../examples/simulate/random.js';

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

t.test('the kernel and its twin give the same bits, which are those of the textbook sums', async (t) => {
  const random = new Random('two means');
  t.not(twoMeans(), plainTwoMeans);
  for (const [count, split, depth] of [
    [2, 1, 30],
    [7, 3, 30],
    [400, 150, 30],
    [12, 6, 1e12],
  ]) {
    // prettier-ignore
    const response = Float64Array.from({ length: count }, () => Math.PI * random.uniform());
    const precisions = response.map(() => Math.ceil(depth * random.uniform()));
    const noise = precisions.map((calls) => calls * (0.5 + random.uniform()));
    const [fast, plain] = [twoMeans(), plainTwoMeans].map((fitWith) => {
      const fit = new GridFit(1);
      fitWith({ count, cellCount: [split, count - split] }, response, precisions, noise, fit);
      return fit;
    });
    t.strictSame(fast, plain, `${count} samples`);

    const errors = [...TAU].flatMap((tau, k) => {
      const inflations = noise.map((value) => 1 + value * tau);
      const [first, second] = [
        [0, split],
        [split, count],
      ].map(([from, to]) => {
        // prettier-ignore
        const weights = precisions.map((value, i) => (i >= from && i < to ? value / inflations[i] : 0));
        const total = sumOf(weights);
        const mean = sumOf(weights.map((weight, i) => weight * response[i])) / total;
        return { total, mean, squares: sumOf(weights.map((weight, i) => weight * (response[i] - mean) ** 2)) };
      });
      const z = (second.mean - first.mean) / Math.sqrt(1 / first.total + 1 / second.total);
      const deviance = first.squares + second.squares + sumOf([...inflations, first.total, second.total].map(Math.log));
      return [plain.z[k] / z - 1, (plain.misfit[k] + Math.log(plain.volume[k])) / deviance - 1].map(Math.abs);
    });
    t.ok(Math.max(...errors) < 1e-9);
  }
});
