import t from 'tap';
import { normalTwoSided } from '#lib/stats/normal.js';
import { Random } from '../../../examples/simulate/random.js';
import { rowsOf } from '../../support/shell.js';
import { isNear, study } from '../../support/studies.js';
import { naiveModerated } from './naive-moderated.js';

t.test('the moderated test agrees with a naive one', async (t) => {
  const random = new Random('moderated');
  const ages = [30, 52, 41, 60, 38, 45, 57];
  const isCase = (sample) => Number(sample >= 3);
  const table = Array.from({ length: 240 }, (_, row) => {
    const level = random.pick([0.01, 0.3, 0.8]);
    const depth = random.pick([5, 60, 2000]);
    return ages.map((_, sample) => {
      const valid = sample === row % 20 ? 0 : random.integer(depth, 2 * depth);
      const logOdds =
        Math.log(level / (1 - level)) +
        (sample === 4 ? 0.9 : 0.2) * random.normal() +
        (row % 10 === 0) * 2 * isCase(sample);
      const mod = random.binomial(valid, 1 / (1 + Math.exp(-logOdds)));
      return [sample === (row % 20 === 0 ? 1 : 0) ? Math.min(valid - 1, Math.max(1, mod)) : mod, valid];
    });
  });
  const { attempt, command } = study(
    t,
    ['group,age', ...ages.map((age, sample) => `${'ab'[isCase(sample)]},${age}`)],
    table,
  );
  for (const flags of ['', '--covariates age']) {
    const naive = naiveModerated(
      table,
      ages.map((age, sample) => [1, ...(flags ? [age - 46] : []), isCase(sample)]),
    );
    const { stdout: output, stderr } = await attempt(command(flags));
    t.match(stderr, /^dmr-test: warning: sample "004" varies [^\n]*\n$/, 'only the noisy sample is named');
    const results = rowsOf(output).map((line) => line.split(' ').slice(13).map(Number));
    t.same(
      naive.results.filter((pair, row) => !pair.every((value, at) => isNear(results[row][at], value))),
      [],
      flags,
    );
    const { scales } = JSON.parse(/^##sample_scales=(.*)$/m.exec(output)[1]);
    t.ok(naive.scales.every((scale, sample) => isNear(scales[`00${sample}`], scale, 1e-3)));
    t.equal(Math.max(...Object.values(scales)), scales['004'], 'the noisy sample stands out');
  }
});

t.test('a shallower group does not look more methylated where calls are few', async (t) => {
  const random = new Random('depth skew');
  const isCase = Array.from({ length: 80 }, (_, sample) => sample >= 40);
  const table = Array.from({ length: 6000 }, () => {
    const depth = random.integer(60, 1200);
    const spread = random.pick([0.4, 0.8, 1.2]);
    return isCase.map((shallow) => {
      const valid = shallow ? depth >> 2 : depth;
      return [random.binomial(valid, Math.min(1, 0.003 * Math.exp(spread * random.normal()))), valid];
    });
  });
  const results = await study(t, ['group', ...isCase.map((shallow) => (shallow ? 'b' : 'a'))], table).results();
  const higher = results.filter(([statistic, pValue]) => statistic > 0 && pValue < 0.01).length;
  // No row differs, so half of a hundredth may be called higher: 30 rows, give or take 5.5.
  t.ok(higher <= 46, `${higher} rows are called higher`);
});

t.test('without covariates, the classic tests are those of the pooled two-by-two table', async (t) => {
  const pairs = [
    [20, 100],
    [30, 120],
    [45, 90],
    [13, 60],
  ];
  const { results, rows, command } = study(
    t,
    ['group', 'a', 'a', 'b', 'b'],
    [
      pairs,
      [
        [0, 9],
        [0, 8],
        [7, 7],
        [6, 6],
      ],
    ],
  );
  const cells = [50, 170, 58, 92];
  const z = Math.log((58 * 170) / (92 * 50)) / Math.sqrt(cells.reduce((sum, cell) => sum + 1 / cell, 0));
  const entropy = (...counts) => counts.reduce((sum, count) => sum + count * Math.log(count), 0);
  const g = 2 * (entropy(...cells, 370) - entropy(220, 150, 108, 262));
  const [wald, separated] = await results('--test wald');
  t.ok(isNear(wald[0], z) && isNear(wald[1], normalTwoSided(z), 1e-6));
  t.ok(isNear(separated[0], Math.sqrt(2 * (entropy(30) - entropy(17, 13)))), 'separation gives the root of G');
  t.ok(isNear((await results('--test lrt'))[0][0], g));

  const means = [50 / 220, 50 / 220, 58 / 150, 58 / 150];
  const phi = pairs.reduce((sum, [y, n], i) => sum + (y - n * means[i]) ** 2 / (n * means[i] * (1 - means[i])), 0) / 2;
  const statistic = z / Math.sqrt(phi);
  const [[corrected, p]] = await results('--overdispersion');
  t.ok(isNear(corrected, statistic) && isNear(p, 1 - statistic / Math.sqrt(2 + statistic ** 2)), 'Student with 2 df');
  t.same(await rows(`${command()} | grep -v ^# | cut -f 7-13`), [
    'a b 46.25 0.2272727273 0.3866666667 1.701333333 0.1593939394',
    'a b 3.75 0 1 Inf 1',
  ]);
});

t.test('contrasts and rows that cannot be tested', async (t) => {
  const sheet = ['group,batch', 'a,x', 'a,y', 'b,x', 'b,y', 'c,x'];
  const [none, some] = [
    [0, 0],
    [2, 5],
  ];
  const table = [[none, none, some, some, some], [some, none, none, [1, 5], some], sheet.slice(1).map(() => [5, 5])];
  const { rows, attempt, command } = study(t, sheet, table);
  t.same(await rows(`${command('--condition-order c,b')} | grep -v ^# | cut -f 7,8 | sed -n 1,3p`), [
    'c b',
    'c a',
    'b a',
  ]);
  const firstContrast = await rows(`${command('--covariates batch')} | awk '$7 $8 == "ab"' | cut -f 10,14,15`);
  t.same(firstContrast, ['NA NA NA', '0.4 NA NA', '1 0 1'], 'uncovered, confounded and constant');
  t.match(await attempt(command('--test wald')), {
    exitCode: 0,
    stderr: /too few samples for the wald test: 2 "a" against 1 "c"/,
  });
});

t.test('bad designs', async (t) => {
  const sheet = ['group,site,one,age,gap', 'a,n,x,40,1', 'a,n,x,NA,', 'b,s,x,50,2', 'b,s,x,61,3'];
  const { refuses, command, write } = study(t, sheet, []);
  await refuses(command('--covariates site'), /account for the whole difference between "a" and "b"/);
  await refuses(command('--covariates age'), /s.csv:3: .*"NA" is not a number/);
  await refuses(command('--covariates gap'), /s.csv:3: the cell under "gap" is empty/);
  await refuses(command('--covariates height'), /has no column "height"/);
  await refuses(command('--condition-order z'), /names "z"/);
  await refuses(command().replace('group', 'one'), /needs two groups/);
  await refuses(command('--test lrt --overdispersion'), /belongs to the wald test/, 2);
  write('s.csv', 'sample_id,group\n000,a\n000,b\n');
  await refuses(command(), /s.csv:3: sample "000" is listed twice/);
});
