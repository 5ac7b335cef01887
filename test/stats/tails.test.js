import { chiSquaredTail } from '#lib/stats/chi-squared.js';
import t from 'tap';
import { decay } from '#lib/stats/exponential.js';
import { normalTwoSided } from '#lib/stats/normal.js';
import { loadStudentTail } from '#lib/stats/student.js';

const isNear = (value, expected, tolerance) => Math.abs(value / expected - 1) < tolerance;

t.test('decay is exp(-x)', async (t) => {
  const points = Array.from({ length: 20_000 }, (_, index) => 700 * (index / 20_000) ** 3);
  t.same(
    points.filter((x) => !isNear(decay(x), Math.exp(-x), 1e-15)),
    [],
  );
  t.same([decay(0), decay(746), decay(Infinity)], [1, 0, 0]);
});

// The expected values are scipy's.
t.test('the normal tail', async (t) => {
  for (const [z, p] of [
    [1e-9, 0.9999999992021155],
    [0.3, 0.7641771556220948],
    [1, 0.31731050786291415],
    [1.96, 0.04999579029644087],
    [5.5, 3.797912493177536e-8],
    [12.25, 1.6799592127266597e-34],
    [25, 6.113393412765122e-138],
    [37, 1.1451142445047853e-299],
  ])
    t.ok(isNear(normalTwoSided(-z), p, 1e-12), `z = ${z}`);
  t.same([0, 40, Infinity].map(normalTwoSided), [1, 0, 0]);
});

t.test("Student's tail", async (t) => {
  const tail = await loadStudentTail();
  for (const [statistic, df, p] of [
    [0.5, 1, 0.7048327646991335],
    [2.776, 4, 0.05002277831997642],
    [30, 10, 3.961792342031325e-11],
    [9, 1000, 1.1129077171871453e-18],
  ])
    t.ok(isNear(tail(statistic, df), p, 1e-9), `t = ${statistic}`);
  t.equal(tail(0, 3), 1);
  t.ok(tail(1e4, 500) < 1e-300, 'underflow is no error');
});

t.test('the chi-squared tail', async (t) => {
  for (const [value, df, p] of [
    [0.5, 1, 0.47950012218695337],
    [3, 2, 0.22313016014842982],
    [7.8, 3, 0.050331097859853326],
    [40, 4, 4.328422607120966e-8],
    [900, 7, 4.801227624336715e-190],
    [1600, 200, 1.1418374976052574e-216],
    [2000, 2001, 0.5021028498580232],
    [10, 300, 1],
  ])
    t.ok(isNear(chiSquaredTail(value, df), p, 1e-11), `${value} on ${df}`);
  t.same(
    [1, 2, 3].map((df) => chiSquaredTail(0, df)),
    [1, 1, 1],
  );
});
