// dmr-test with a trait, many groups, an interaction or pairs.
import t from 'tap';
import { Random } from '../../../examples/simulate/random.js';
import { departures, isNear, recordsOf, study } from '../../support/studies.js';
import { naiveModerated, regress } from './naive-moderated.js';

t.jobs = 2;
const SHEET = ['dose,three,group,level', '0,a,x,u', '1,a,x,v', '2,b,x,u', '3,b,y,v', '4,c,y,u', '5,c,y,v'];
const pairsOf = (text) => text.split(' ').map((pair) => pair.split('/').map(Number));
const ROW = pairsOf('20/100 30/120 27/90 24/60 40/80 33/60');

// The statistics and p-values are those of an independent prototype of the method.
t.test('worked examples', async (t) => {
  const { run, command } = study(t, SHEET, [ROW], '');
  const differences = async (flags, expected) => departures(recordsOf(await run(command(flags)))[0], expected, 2e-6);
  const trait = { test_statistic: 5.524752, dmr_pvalue: 2.961651e-4, mod_difference: 0.370261, mod_slope: 0.0740522 };
  t.same(await differences('--trait dose', { ...trait, group_1: 'dose=0', group_2: 'dose=5' }), []);
  const joint = { test_statistic: 13.05059, dmr_pvalue: 6.882478e-3, mod_difference: 0.2941558, group_1: 'lowest' };
  t.same(await differences('-c three --joint', { ...joint, mean_mod_in_b: 51 / 150, mean_mod_group_2: 73 / 140 }), []);
  const interaction = { test_statistic: -0.192265, dmr_pvalue: 0.8479722, mod_difference: -0.02763158 };
  const levels = { mod_difference_in_u: 40 / 80 - 47 / 190, mod_difference_in_v: 57 / 120 - 30 / 120 };
  t.same(await differences('-c group --interaction level', { ...interaction, ...levels, mean_mod_group_1: 'NA' }), []);
});

t.test('every design agrees with a naive test', async (t) => {
  const random = new Random('designs');
  const samples = Array.from({ length: 12 }, (_, index) => ({
    group: index % 2,
    three: index % 3,
    level: index >> 2,
    pair: index >> 1,
    dose: (index * 7) % 11,
    age: 30 + ((index * 17) % 29),
  }));
  const table = Array.from({ length: 210 }, (_, row) => {
    const [level, depth] = [random.pick([0.02, 0.3, 0.8]), random.pick([8, 60, 900])];
    return samples.map(({ group, three }, index) => {
      const valid = index === row % 30 ? 0 : random.integer(depth, 2 * depth);
      const logOdds = Math.log(level / (1 - level)) + 0.3 * random.normal() + (row % 7 === 0) * group * three;
      const mod = random.binomial(valid, 1 / (1 + Math.exp(-logOdds)));
      return [index < 2 && valid > 0 ? Math.min(valid - 1, Math.max(1, mod)) : mod, valid];
    });
  });
  const lines = samples.map((s) => `g${s.group},t${s.three},l${s.level},p${s.pair},${s.dose},${s.age}`);
  const { results } = study(t, ['group,three,level,pair,dose,age', ...lines], table, '');
  const flags = (value, count) => Array.from({ length: count - 1 }, (_, index) => Number(value === index + 1));
  const levels = samples.map(({ level }) => level);
  const crossed = (s, value) => [...flags(s.level, 3), value, ...flags(s.level, 3).map((is) => is * value)];
  const designs = {
    '--trait dose --covariates age': [(s) => [s.age - 44, s.dose], { cells: samples.map(() => 0) }],
    '-c three --joint --covariates group': [
      (s) => [s.group, ...flags(s.three, 3)],
      { tested: 2, cells: samples.map(({ three }) => three) },
    ],
    '-c group --interaction level': [
      (s) => crossed(s, s.group),
      { tested: 2, levels, cells: samples.map((s) => `${s.level} ${s.group}`) },
    ],
    '--trait dose --interaction level': [(s) => crossed(s, s.dose), { tested: 2, levels, cells: levels }],
    '-c group --covariates age,pair': [(s) => [s.age - 44, ...flags(s.pair, 6), s.group]],
  };
  for (const [words, [columnsOf, options]] of Object.entries(designs)) {
    const found = await results(words);
    const naive = naiveModerated(
      table,
      samples.map((s) => [1, ...columnsOf(s)]),
      options,
    ).results;
    t.same(
      naive.filter((pair, row) => !pair.every((value, at) => isNear(found[row][at], value))),
      [],
      words,
    );
  }

  const slopes = (await results('--trait dose --covariates age')).map((row) => row[2]);
  const wrong = table.filter((pairs, row) => {
    const covered = pairs.map(([y, n], index) => ({ y, n, ...samples[index] })).filter(({ n }) => n > 0);
    const x = covered.map(({ age, dose }) => [1, age, dose]);
    return !isNear(
      slopes[row],
      regress(
        x,
        covered.map(({ n }) => n),
        covered.map(({ y, n }) => y / n),
      ).coefficient,
    );
  });
  t.same(wrong, [], 'the slope is adjusted for covariates');
});

t.test('where a group or a level has no coverage, the rest are tested', async (t) => {
  const rows = ['0/0 0/0 27/90 24/60 40/80 33/60', '0/0 0/0 0/0 0/0 40/80 33/60', '20/100 0/0 27/90 0/0 40/80 0/0'];
  const { run, command } = study(t, SHEET, rows.map(pairsOf), '');
  const [two, one] = recordsOf(await run(command('-c three --joint')));
  t.match(two, { mean_mod_in_a: 'NA', mean_mod_group_1: 0.34, dmr_pvalue: Number });
  t.match(one, { mean_mod_in_b: 'NA', mod_difference: 'NA', dmr_pvalue: 'NA' });
  t.match(recordsOf(await run(command('-c group --interaction level')))[2], {
    mod_difference_in_u: Number,
    mod_difference_in_v: 'NA',
    mod_difference: 'NA',
    dmr_pvalue: 'NA',
  });
});

t.test('designs that make no sense', async (t) => {
  const sheet = ['group,dose,one,typo,side', 'a,1,7,1,p', 'a,2,7,2,p', 'b,3,7,x,q', 'b,4,7,4,q'];
  const { refuses, command } = study(t, sheet, [], '');
  for (const [flags, message, code] of [
    ['', /--condition is required, or --trait/, 2],
    ['--trait dose -c group', /cannot be used with --condition/, 2],
    ['--trait dose --joint', /cannot be used with --trait/, 2],
    ['-c group --joint --interaction side', /cannot be used with --interaction/, 2],
    ['--trait dose --test wald', /--trait belongs to the moderated test/, 2],
    ['--trait dose --covariates Dose', /--trait and --covariates both name "dose"/, 2],
    ['-c group --interaction group', /--interaction and --condition both name/, 2],
    ['--trait typo', /s.csv:4: the trait "typo" needs a number for every sample, and has "x"/],
    ['--trait group', /give a column of groups to -c/],
    ['--trait one', /a trait needs two values/],
    ['-c group --interaction one', /an interaction needs two levels/],
    ['-c group --interaction side', /cannot be measured in two levels of "side"/],
    ['-c group --joint --covariates side', /account for the whole difference among "a", "b"/],
  ])
    await refuses(command(flags), message, code);
});
