import t from 'tap';
import { designOf } from '#lib/dmr/testing/design.js';
import { readSampleSheet } from '#lib/formats/side-files/sample-sheet.js';
import { listener } from '../../support/reports.js';
import { workspace } from '../../support/shell.js';

const { write, path } = workspace(t);

/** Eight samples, whose conditions alternate, with `values` under `x`. */
async function design(values, options) {
  write('s.csv', ['sample_id,condition,x', ...values.map((value, at) => `s${at},${'ab'[at % 2]},${value}`)].join('\n'));
  const report = listener();
  const { contrasts } = designOf(await readSampleSheet(path('s.csv'), report), options, report);
  return { contrasts: contrasts.length, said: report.said() };
}

t.test('a measure is not taken for groups', async (t) => {
  const ages = [31.5, 35, 35, 43, 47, 51, 55, 'NA'];
  await t.rejects(design(ages, { condition: 'x' }), /"x" holds numbers, and each of its 7 values would be a group/);
  t.equal((await design(ages, { condition: 'x', categorical: ['x'] })).contrasts, 21);
  t.match(await design([0, 0, 0, 10, 10, 10, 50, 50], { condition: 'x' }), {
    contrasts: 3,
    said: /no trend is tested/,
  });
  t.same(await design([0, 0, 0, 0, 1, 1, 1, 1], { condition: 'x' }), { contrasts: 1, said: '' });
});

t.test('a covariate that numbers patients or batches earns a warning', async (t) => {
  const saidOf = async (values, categorical) =>
    (await design(values, { condition: 'condition', covariates: ['x'], categorical })).said;
  const patients = [1, 1, 2, 2, 3, 3, 4, 4];
  for (const ids of [patients, [107, 107, 212, 212, 240, 240, 333, 333], [1, 2, 1, 2, 3, 3, 1, 4]])
    t.match(await saidOf(ids), /"x" is fitted as a slope.*--categorical x/, ids.join());
  t.equal(await saidOf(patients, ['x']), '');
  t.equal(await saidOf([31, 35, 35, 43, 47, 51, 55, 60]), '', 'ages');
  t.equal(await saidOf([0, 0, 1, 1, 0, 0, 1, 1]), '', 'two values');
});
