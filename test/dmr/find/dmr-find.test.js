import t from 'tap';
import { Random } from '../../../examples/simulate/random.js';
import { workspace } from '../../support/shell.js';
import { departures, recordsOf, studyFiles } from '../../support/studies.js';
import { naiveRegions } from './naive-regions.js';

t.jobs = 2;
const FIND = 'dmr-find -s s.csv';
const rowOf = ({ chrom, start, pairs, name = 'm' }) => [chrom, start, start + 1, name, 1, '.', pairs];
const studyOf = (t, sheet, sites) => workspace(t, studyFiles(sheet, 'sites', sites.map(rowOf)));

/** Sites with stretches in which a sample's level moves with its dose, which runs from 0 to 1. */
function simulate(seed, count, doses) {
  const random = new Random(seed);
  let [start, shift] = [0, 0];
  return Array.from({ length: count }, (_, index) => {
    start += random.chance(0.005) ? 9000 : random.integer(2, 300);
    if (random.chance(shift === 0 ? 0.03 : 0.07)) shift = random.pick([0, 0, -0.3, -0.15, 0.15, 0.3]);
    const level = 0.35 + 0.3 * random.uniform();
    const absent = random.integer(0, 15);
    const pairs = doses.map((dose, sample) => {
      const isCovered = sample !== absent && (index % 41 > 0 || dose === 0);
      const valid = isCovered ? random.pick([6, 15, 30, 200]) : 0;
      return [random.binomial(valid, level + shift * dose + 0.03 * random.normal()), valid];
    });
    return { chrom: `c${Math.floor((2.3 * index) / count)}`, start, pairs };
  });
}

const STEP = Array.from({ length: 30 }, (_, index) => {
  const second = index >= 10 && index < 22 ? 2 : 18;
  return { chrom: 'c', start: 100 * index, pairs: [18, 18, second, second].map((mod) => [mod, 20]) };
});
const TWO_BY_TWO = ['group', 'a', 'a', 'b', 'b'];

// The statistic and the p-value are those of an independent prototype of the method. There are 16 windows.
t.test('a worked example', async (t) => {
  const regions = recordsOf(await studyOf(t, TWO_BY_TWO, STEP).run(`${FIND} -c group t.tsv`));
  const place = {
    start: 1000,
    end: 2101,
    sites: 12,
    strand: '.',
    group_1: 'a',
    mean_coverage: 20,
    mod_difference: -0.8,
  };
  const test = { test_statistic: -15.8064, dmr_pvalue: 4.577326e-5, dmr_qvalue: 7.323721e-4 };
  t.same(
    regions.map((region) => departures(region, { ...place, ...test }, 1e-6)),
    [[]],
  );
});

t.test('regions agree with a naive search', async (t) => {
  const ages = [30, 52, 41, 60, 38, 45];
  const [groups, doses] = [[0, 0, 0, 1, 1, 1], [0, 0.2, 0.3, 0.6, 0.9, 1]]; // prettier-ignore
  const sheet = ['group,dose,age', ...ages.map((age, i) => `${'ab'[groups[i]]},${10 + 20 * doses[i]},${age}`)];
  for (const [flags, tested, options] of [
    ['-c group', groups, { maxP: 0.001 }],
    [
      '-c group --covariates age --max-p-value 0.05 --min-sites 5 --min-difference 0.1 --max-gap 297',
      groups,
      { maxP: 0.05, minSites: 5, minDifference: 0.1, maxGap: 297 },
    ],
    ['--trait dose --max-p-value 0.01', doses, { maxP: 0.01, isTrait: true }],
  ]) {
    const sites = simulate(flags, 700, tested);
    const design = tested.map((value, i) => [1, ...(flags.includes('age') ? [ages[i] - 44] : []), value]);
    const expected = naiveRegions(sites, design, options);
    const found = recordsOf(await studyOf(t, sheet, sites).run(`${FIND} ${flags} t.tsv`));
    t.ok(expected.length >= 5, `${expected.length} regions`);
    t.same(
      found.map((region, index) => departures(region, expected[index])),
      expected.map(() => []),
      flags,
    );
  }
});

t.test('the same bytes for any number of threads, and any cut into shards', async (t) => {
  const sites = simulate('many', 45_000, [0, 0, 1, 1]);
  const { run } = studyOf(t, TWO_BY_TWO, sites);
  const find = (words) => run(`${FIND} -c group ${words} | grep -v ^##command`);
  const whole = await find('-t 1 t.tsv');
  t.ok(recordsOf(whole).length > 200);
  t.equal(await find('-t 3 t.tsv'), whole);
  const shard = (lines) => `<(sed -n '1,3p;${lines}p' t.tsv)`;
  t.equal(await find(['4,11', '12,20001', '20002,$'].map(shard).join(' ')), whole);
});

t.test('each code and contrast is searched by itself, and rows follow the input', async (t) => {
  const three = STEP.map((site) => ({ ...site, pairs: [...site.pairs, site.pairs[0], site.pairs[1]] }));
  const later = three.map((site) => ({ ...site, name: 'h', start: site.start + 50 }));
  const sites = [...three, ...later].sort((a, b) => a.start - b.start);
  const { rows } = studyOf(t, [...TWO_BY_TWO, 'c', 'c'], sites);
  t.same(await rows(`${FIND} -c group t.tsv | grep -v ^# | cut -f 2-4,7,8,13`), [
    '1000 2101 m a b -0.8',
    '1000 2101 m b c 0.8',
    '1050 2151 h a b -0.8',
    '1050 2151 h b c 0.8',
  ]);
});

t.test('input that gives no regions, or cannot be used', async (t) => {
  const { run, attempt, refuses, write } = studyOf(t, TWO_BY_TWO, STEP);
  for (const lines of [3, 6, 12]) t.same(recordsOf(await run(`head -n ${lines} t.tsv | ${FIND} -c group`)), []);
  t.match((await attempt(`${FIND} -c group --max-gap 98 t.tsv`)).stderr, /warning: .*too few neighbours.*--max-gap/);
  await refuses(`bed-window t.tsv | ${FIND} -c group`, /test them with dmr-test/);
  await refuses(`(head -n 3 t.tsv; tail -n 9 t.tsv | tac) | ${FIND} -c group`, /not sorted/);
  await refuses(`${FIND} -c group t.tsv | bh-adjust --output-column q`, /use the dmr_qvalue that dmr-find gave/);
  write('s.csv', 'sample_id,group\n000,a\n002,b\n');
  const { stdout, stderr, exitCode } = await attempt(`${FIND} -c group t.tsv`);
  t.same([exitCode, recordsOf(stdout)], [0, []]);
  t.match(stderr, /too few samples.*gets no regions/);
});

t.test('the regions can be tested again, as in another cohort', async (t) => {
  const { run } = studyOf(t, TWO_BY_TWO, STEP);
  const again = 'bed-window --regions found.bed t.tsv | dmr-test -s s.csv -c group -co b | bh-adjust';
  const [row] = recordsOf(await run(`${FIND} -c group t.tsv > found.bed && ${again}`));
  t.match(row, { sites: 12, mod_difference: 0.8, region_mod_difference: -0.8, dmr_qvalue: row.dmr_pvalue });
});
