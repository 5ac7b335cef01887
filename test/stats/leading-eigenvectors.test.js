import t from 'tap';
import { leadingEigenpairs } from '#lib/stats/leading-eigenvectors.js';

const SIZE = 240;
/** The cosines of the discrete cosine transform, which are orthonormal. */
const cosine = (k) =>
  Array.from({ length: SIZE }, (_, at) => Math.sqrt(2 / SIZE) * Math.cos((Math.PI * (k + 1) * (at + 0.5)) / SIZE));
const dot = (a, b) => a.reduce((sum, x, at) => sum + x * b[at], 0);

function matrixWith(values) {
  const vectors = values.map((_, k) => cosine(k));
  return Array.from({ length: SIZE }, (_, row) =>
    Array.from({ length: SIZE }, (_, column) =>
      values.reduce((sum, value, k) => sum + value * vectors[k][row] * vectors[k][column], 0),
    ),
  );
}

for (const [title, values] of Object.entries({
  'close together': Array.from({ length: SIZE - 1 }, (_, k) => 100 - 0.3 * k),
  'repeated, with larger negative ones': [9, 9, 9, 4, 1, ...Array.from({ length: 100 }, (_, k) => -k / 2)],
  'few, as in a matrix of low rank': [5, 2, 1e-3, 0, 0],
})) {
  t.test(`eigenvalues that are ${title}`, async (t) => {
    const matrix = matrixWith(values);
    const pairs = await leadingEigenpairs(matrix, 5);
    t.equal(pairs.length, 5);
    pairs.forEach(({ value, vector }, k) => {
      t.ok(Math.abs(value - values[k]) < 1e-9, `value ${k}`);
      t.ok(
        matrix.every((row, at) => Math.abs(dot(row, vector) - value * vector[at]) < 1e-7),
        `vector ${k}`,
      );
      t.ok(
        pairs.every((other, j) => Math.abs(dot(other.vector, vector) - Number(j === k)) < 1e-9),
        'orthonormal',
      );
    });
  });
}
