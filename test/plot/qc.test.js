import t from 'tap';
import { silentReporter } from '#lib/io/reporter.js';
import { Look } from '#lib/plot/look.js';
import { allConcerns } from '#lib/plot/qc/measures.js';
import { pcaPlot } from '#lib/plot/qc/pca.js';
import { qcPage } from '#lib/plot/qc/report.js';
import { describeSamples } from '#lib/plot/samples.js';
import { sampleQc } from '#lib/sites/sample-qc.js';
import { depthBin, depthOfBin } from '#lib/stats/depth-bins.js';
import { Random } from '../../examples/simulate/random.js';
import { chartOf, rowsWith, textsIn } from '../support/figures.js';
import { siteTable, workspace } from '../support/shell.js';
import { tableFrom } from '../support/tables.js';

const NAMES = Array.from({ length: 12 }, (_, at) => `s${at}`);
const GROUPS = NAMES.map((_, at) => 'ab'[at % 2]);

/** Two groups that differ at a tenth of the sites by `effect`. `spoil` may change a sample's level and depth at a site. */
function cohort(seed, effect, spoil = (sample, site) => site) {
  const random = new Random(seed);
  const depths = NAMES.map(() => random.integer(20, 30));
  const rows = Array.from({ length: 3000 }, (_, at) => {
    const base = random.pick([0.1, 0.8, 0.8]);
    const levelIn = (group) => (at % 10 === 0 && group === 'b' ? Math.abs(base - effect) : base);
    const counts = NAMES.flatMap((_, sample) => {
      const { level, depth } = spoil(sample, {
        level: levelIn(GROUPS[sample]),
        depth: depths[sample],
        at,
        levelIn,
        random,
      });
      return [random.binomial(depth, level), depth];
    });
    return { chrom: 'c', start: at, end: at + 1, name: 'm', strand: '.', sites: 1, counts };
  });
  const columns = NAMES.flatMap((name) => [`${name}:mod`, `${name}:valid`]);
  return sampleQc(tableFrom({ columns }, rows), { minValid: 1, components: 3, report: silentReporter });
}
const kindsIn = (qc) =>
  allConcerns(qc, GROUPS).flatMap((own, sample) => own.map(({ kind }) => `${NAMES[sample]} ${kind}`));

t.test('sound samples raise no concern, whether or not their groups differ', async (t) => {
  for (const seed of ['one', 'two', 'three'])
    for (const effect of [0, 0.5]) t.same(kindsIn(await cohort(seed, effect)), []);
});

t.test('each planted fault is named, and no other sample is', async (t) => {
  const FAULTS = [
    ['few sites', (site) => ({ ...site, depth: site.at % 10 === 0 ? site.depth : 0 })],
    ['low depth', (site) => ({ ...site, depth: 8 })],
    ['odd level', (site) => ({ ...site, level: 0.3 + 0.7 * site.level })],
    [
      'far from its group',
      (site) => ({ ...site, level: site.at % 3 === 0 ? site.random.pick([0.1, 0.8, 0.8]) : site.level }),
    ],
    ['like another group', (site) => ({ ...site, level: site.levelIn('b') })],
  ];
  for (const [kind, fault] of FAULTS) {
    const kinds = kindsIn(await cohort('faults', 0.5, (sample, site) => (sample === 4 ? fault(site) : site)));
    t.ok(kinds.includes(`s4 ${kind}`) && kinds.every((each) => each.startsWith('s4 ')), kind, { kinds });
  }
});

t.test('the figures name the samples, cluster them, and scale the colours off the diagonal', async (t) => {
  const qc = await cohort('figures', 0.5);
  const page = await qcPage(qc, await describeSamples(NAMES, {}), { title: '' });
  const [cells] = chartOf(page, 'correlation').layer;
  t.match(cells.encoding.x.scale.domain.map((name) => GROUPS[NAMES.indexOf(name)]).join(''), /^(a{6}b{6}|b{6}a{6})$/);
  t.ok(cells.layer[0].encoding.color.scale.domain[1] < 0.99);
  const texts = await textsIn(chartOf(page, 'pca'));
  t.same(
    NAMES.filter((name) => !texts.includes(name)),
    [],
  );
  const shares = rowsWith(chartOf(page, 'distributions').hconcat[1], 'y').filter(({ sample }) => sample === 's0');
  t.equal(Math.round(shares.reduce((sum, { y }) => sum + y, 0)), 100);
});

t.test('the labels of the PCA leave out what all the names share', async (t) => {
  const names = ['07', '12', '31'].map((id) => `PROJECT2026_patient-${id}_R1_val_1_bismark_bt2_pe`);
  const components = [{ scores: [-1, 0, 1], explained: 1 }];
  const chart = pcaPlot('T', { components, names, marked: new Set() })(new Look());
  t.same((await textsIn(chart)).filter((text) => text.includes('…')).sort(), ['…07…', '…12…', '…31…']);
});

t.test('a depth lies in its bin', async (t) => {
  const depths = [0, 1, 15, 16, 17, 18, 31, 32, 1000, 2 ** 31, 2 ** 32 - 1];
  t.same(
    depths.filter((depth) => depth < depthOfBin(depthBin(depth)) || depth >= depthOfBin(depthBin(depth) + 1)),
    [],
  );
});

t.test('histograms count the covered rows, and windows are not called sites', async (t) => {
  const rows = Array.from({ length: 10 }, (_, at) => `c ${at} ${at + 1} m 1 . 3 3 3 3 ${at === 0 ? '1 2' : '0 0'}`);
  const { run } = workspace(t, {
    't.tsv': siteTable({ columns: 'a:mod a:valid b:mod b:valid thin:mod thin:valid' }, ...rows),
  });
  t.match(await run('sample-qc t.tsv'), '"sample":"thin","rows":10,"depth":[0,0,1],"level":[0,0,0,0,0,1,0,0,0,0]}');
  t.match(
    await run('sample-qc t.tsv | plot-qc'),
    /Few sites: it covers 10% as many[^]*>Sites covered<[^]*<td>1 \(10.0%\)/,
  );
  t.match(
    await run('bed-window -w 5 t.tsv | sample-qc | plot-qc'),
    /Low depth[^]*>Windows covered<[^]*<td>1 \(50.0%\)/,
  );
  t.match(
    await run('bed-window -w 5 t.tsv | sample-qc | grep -v ^##hist | plot-qc'),
    '>Sites in covered windows<',
    'an older table',
  );
});
