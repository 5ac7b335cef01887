import { openCalls } from '#lib/plot/calls.js';
import t from 'tap';
import { RecordingReporter } from '#lib/io/reporter.js';
import { collectResults } from '#lib/plot/dmr/collect.js';
import { dmrPage } from '#lib/plot/dmr/report.js';
import { Fitter } from '#lib/plot/fit.js';
import { toHtml } from '#lib/plot/html.js';
import { Random } from '../../examples/simulate/random.js';
import { chartOf, rowsWith, textsOf } from '../support/figures.js';
import { listener } from '../support/reports.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const HEADER =
  '#chrom start end name sites strand group_1 group_2 mean_coverage mod_difference dmr_pvalue dmr_qvalue Annotation';
const SMALL = tsv(
  HEADER,
  'c 0 10 m 2 . A B 10 0.5 0.001 0.01 promoter',
  'c 0 10 h 2 . A B 10 0.01 0.9 0.9 promoter',
  'c 10 20 m 4 . A B 30 -0.1 0 0 .',
  'c 20 30 m 6 . A B 50 0.05 0.02 0.05 promoter',
  'c 30 40 m 8 . A B 70 0.3 1 1 exon',
  'c 40 50 m 8 . A B 0 NA NA NA exon',
);

async function pageFrom(t, text, filters = {}, report = new RecordingReporter()) {
  const { path } = workspace(t, { 'd.bed': text });
  return dmrPage(
    await collectResults([path('d.bed')], filters, report),
    { title: 'T', labels: 10, ...filters },
    report,
  );
}

t.test('filters include their limits, and narrow the volcano but not the histogram', async (t) => {
  const report = listener();
  const page = await pageFrom(t, SMALL, { filterQvalue: 0.05, filterModDifference: 0.1 }, report);
  const { sections } = page;
  t.same(
    sections.map(({ heading }) => heading),
    [undefined, '5mC: B vs A', '5hmC: B vs A', 'Commands'],
  );
  t.equal(
    sections[0].blocks[0],
    '5mC: B vs A. 2 of the 4 windows tested have q ≤ 0.05 and a difference of at least 0.1: 1 higher in B, and 1 lower in B.',
  );
  t.same(
    sections[1].blocks.at(-1).rows.map(([, value]) => value),
    ['2 (50.0%)', '20', '3'],
  );
  t.same(sections[1].blocks[1].rows, [
    ['1', 'c:10-20', '', '4', '-0.100', '0', '0'],
    ['2', 'c:0-10', 'promoter', '2', '0.500', '0.001', '0.01'],
  ]);
  t.same(
    rowsWith(chartOf(page, 'volcano'), 'at').map(({ difference, y, kind }) => [difference, y, kind]),
    [
      [0.5, 2, 'promoter'],
      [-0.1, 300, 'none'],
    ],
  );
  t.same(
    rowsWith(chartOf(page, 'histogram'), 'count').map(({ x, y, y2, kind }) => [x, y, y2, kind]),
    [
      [0, 0, 2, 'promoter'],
      [0, 2, 3, 'none'],
      [0.95, 0, 1, 'exon'],
    ],
  );
  t.match(JSON.stringify(chartOf({ sections: [sections[2]] }, 'volcano')), 'No region of 1 passes the filters.');
  t.equal(report.said(), 'skipped 1 rows with no difference or no p-value');
});

t.test('with no filter, only rows with q up to 0.05 count as higher or lower', async (t) => {
  const rowsAt = (difference, qValues) => qValues.map((q) => `c 0 10 m 2 . A B 10 ${difference} 0.001 ${q} .`);
  const text = tsv(HEADER, ...rowsAt(0.2, [0.05, 0.06, 1]), ...rowsAt(-0.2, [0.01, 0.05, 0.06, 1]), ...rowsAt(0, [0]));
  const { path } = workspace(t, { 'd.bed': text });
  const [{ passing, higher, lower }] = (await collectResults([path('d.bed')], {}, new RecordingReporter())).families;
  t.same({ passing, higher, lower }, { passing: 8, higher: 1, lower: 2 });
});

t.test('of many rows, the lowest p are points and every other is in the bin where it lies', async (t) => {
  const random = new Random('bulk');
  const rows = Array.from({ length: 24_000 }, (_, at) => ({ at, x: random.uniform() - 0.3, p: random.uniform() ** 3 }));
  const lines = rows.map(({ at, x, p }) => `c ${at} ${at + 1} m 1 . A ${'BCDE'[at % 4]} 9 ${x} ${p} ${p} .`);
  const page = await pageFrom(t, tsv(HEADER) + lines.map((line) => tsv(line)).join(''));
  const chart = chartOf(page, 'volcano');
  const sorted = rows.filter(({ at }) => at % 4 === 0).sort((a, b) => a.p - b.p);
  const starts = rowsWith(chart, 'at').map(({ at }) => Number(/:([\d,]+)/.exec(at)[1].replace(',', '')));
  t.same(
    starts.reverse().join(),
    sorted
      .slice(0, 3750)
      .map(({ at }) => at)
      .join(),
  );
  const bins = rowsWith(chart, 'count');
  const inBins = (test) => bins.filter(test).reduce((sum, { count }) => sum + count, 0);
  t.equal(
    inBins(() => true),
    2250,
  );
  t.equal(
    inBins(({ x2 }) => x2 <= 0),
    sorted.slice(3750).filter(({ x }) => x < 0).length,
  );
  t.match(
    chart.title.subtitle.join(' '),
    'Points are the 3,750 strongest sites; the other 2,250 are counted in shaded bins.',
  );
  const top = chart.layer[0].encoding.y.scale.domain[1];
  t.ok(
    bins.every(({ y, y2 }) => (y2 - y) / top > 0.01),
    'a bin is high enough to see',
  );
  const columns = rowsWith(chartOf(page, 'manhattan'), 'count');
  const misplaced = columns.filter(({ x, x2, y2, count }) => {
    const inside = sorted.slice(3750).filter(({ at }) => at + 0.5 >= x && at + 0.5 < x2);
    return Math.abs(inside.length - count) > 1 || y2 > -Math.log10(sorted[3750].p) + 1e-3;
  });
  t.same([misplaced, columns.reduce((sum, { count }) => sum + count, 0)], [[], 2250]);
  t.ok((await toHtml(page, new Fitter({}, listener()))).length < 4e6);
});

t.test("modality's files, with a header or without, and modkit's sign", async (t) => {
  const row = 'c 0 10 5 20 0.1 0.4 4 0.3 3.3 0.001 0.01';
  const names =
    'num_contexts mean_coverage mean_mod_group_1 mean_mod_group_2 mod_fold_change mod_difference test_statistic dmr_pvalue dmr_qvalue';
  for (const text of [tsv(`Chromosome Start End ${names}`, row), tsv(row)]) {
    const page = await pageFrom(t, text);
    t.match(
      [page.sections[1].heading, rowsWith(chartOf(page, 'volcano'), 'at')],
      ['d.bed', [{ difference: 0.3, y: 2, call: 'Higher in group 2' }]],
    );
  }
  const page = await pageFrom(t, tsv('#chrom start end map_pvalue effect_size', 'c 0 1 0.001 0.25'), {
    groupNames: ['normal', 'tumour'],
  });
  t.match(rowsWith(chartOf(page, 'volcano'), 'at'), [{ difference: -0.25, y: 3, call: 'Lower in tumour' }]);
});

t.test("dmr-score's regions are ranked by score, and a row has one class and each of its genes once", async (t) => {
  const page = await pageFrom(
    t,
    tsv(
      '#chrom start end score x_pct_modified y_pct_modified Name Annotation',
      'c 0 100 4 0.1 0.2 . .',
      'c 200 900 30 0.75 0.25 G;G;. 3utr;exon;cpg_island',
    ),
  );
  t.equal(
    page.sections[0].blocks[0],
    'y vs x. 1 of the 2 regions tested has a score ≥ 5: 0 higher in y, and 1 lower in y.',
  );
  t.same(page.sections[1].blocks[1].rows, [['1', 'c:200-900', 'G', '3utr', '0.750', '0.250', '-0.500', '30']]);
  t.match(rowsWith(chartOf(page, 'volcano'), 'text'), [{ text: 'G', x: -0.5, y: 30 }]);
});

const random = new Random('designs');
const SAMPLES = Array.from({ length: 12 }, (_, at) => ({
  id: `s${at}`,
  diet: ['lean', 'fat_fed'][at % 2],
  sex: 'fm'[(at >> 1) % 2],
  age: 20 + at,
}));
const levelOf = (site, { id, diet }) =>
  id === 's4' ? random.uniform() : site < 20 && diet !== 'lean' ? 0.9 : 0.3 + 0.03 * random.normal();
const COUNTS = Array.from({ length: 3000 }, (_, site) =>
  SAMPLES.map((sample) => random.binomial(40, levelOf(site, sample))),
);
const COHORT = {
  'sites.tsv': siteTable(
    { columns: SAMPLES.map(({ id }) => `${id}:mod ${id}:valid`).join(' ') },
    ...COUNTS.map((mods, site) => ['c', 10 * site, 10 * site + 1, 'm', 1, '.', ...mods.flatMap((mod) => [mod, 40])]),
  ),
  'sheet.csv': `sample_id,diet,sex,age\n${SAMPLES.map((sample) => `${Object.values(sample)}\n`).join('')}`,
};
const pageText = (html) =>
  html
    .replace(/<(script|style)[^]*?<\/\1>/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');

t.test('the report states each design, its odd samples, and what was done to the table', async (t) => {
  const { run } = workspace(t, COHORT);
  await run('bed-window -w 100 sites.tsv > w.tsv');
  const reportOn = async (flags, after = '') =>
    pageText(await run(`dmr-test -s sheet.csv ${flags} w.tsv | bh-adjust ${after} | plot-dmr`));
  const pair = await reportOn('-c diet --covariates age');
  t.match(
    pair,
    '5mC: fat_fed vs lean. 2 of the 300 windows tested have q ≤ 0.05: 2 higher in fat_fed, and 0 lower in fat_fed.',
  );
  t.match(
    pair,
    'Groups of diet lean (n = 6) and fat_fed (n = 6) Covariates age Test dmr-test, with the moderated test',
  );
  t.match(pair, /Samples to check s4 varies/);
  t.match(
    pair,
    /Methods Methylation was tested in windows of 100 bp with dmr-test of sitepipe \d.*adjusting for age.*Benjamini.* bed-window -w 100 sites.tsv dmr-test /,
  );
  t.match(await reportOn('--trait age'), /trend with age.*12 samples, with age from 20 to 31/);
  t.match(await reportOn('-c diet --joint'), /5mC: lean and fat_fed\. .*for a difference among/);
  t.match(await reportOn('-c diet --interaction sex'), /compared between f and m.*an interaction of sex with/);
  t.match(await reportOn('-c diet', '| dmr-filter --max-qvalue 0.05'), '2 windows that dmr-filter kept');
  t.match(
    pageText(await run('dmr-find -s sheet.csv -c diet sites.tsv | plot-dmr')),
    /1 region that dmr-find listed.* c:0-191 .*were found with dmr-find/,
  );

  await run(
    'dmr-test -s sheet.csv -c diet w.tsv | bh-adjust | export-dmr -otd x && cp x/*.bed x/dmr_A_B_hmc_bedfile.bed && plot-dmr -dr x/*.bed -otd new',
  );
  t.match(
    pageText(await run('cat new/dmr_lean_fat_fed_mc_window_100bp_volcano.html')),
    '5mC: fat_fed vs lean',
    'from the summary',
  );
  t.match(pageText(await run('cat new/dmr_A_B_hmc_bedfile_volcano.html')), '5hmC: B vs A', "from the file's name");
});

t.test("a hit's figure has each sample's calls in it", async (t) => {
  const { run, path } = workspace(t, COHORT);
  await run('bed-window -w 200 sites.tsv | dmr-test -s sheet.csv -c diet | bh-adjust > d.bed');
  const report = listener();
  const sites = { table: await openCalls(path('sites.tsv'), { report }), file: 'sites.tsv' };
  const page = await dmrPage(
    await collectResults([path('d.bed')], {}, report),
    { title: '', labels: 0, sites },
    report,
  );
  const inOrder = [0, 2, 4, 6, 8, 10, 1, 3, 5, 7, 9, 11];
  const levels = inOrder.map((sample) => COUNTS.slice(0, 20).reduce((sum, mods) => sum + mods[sample], 0) / 800);
  t.same(
    rowsWith(chartOf(page, 'hit'), 'level')
      .filter(({ hit }) => hit === 0)
      .map(({ level, calls }) => [level, calls]),
    levels.map((level) => [Number(level.toPrecision(3)), 800]),
  );
});

t.test('a hit of one site has a point of its own, apart from its neighbours', async (t) => {
  const { path } = workspace(t, {
    'sites.tsv': siteTable(
      { columns: 'a:mod a:valid' },
      'c 999 1000 m 1 . 0 8',
      'c 1000 1001 m 1 . 6 8',
      'c 1001 1002 m 1 . 2 8',
    ),
    'd.bed': tsv(HEADER, 'c 1000 1001 m 1 . A B 10 0.5 0.001 0.01 .'),
  });
  const report = listener();
  const sites = { table: await openCalls(path('sites.tsv'), { report }), file: 'sites.tsv' };
  const results = await collectResults([path('d.bed')], {}, report);
  const chart = chartOf(await dmrPage(results, { title: '', labels: 0, sites }, report), 'hit');
  const [{ along }] = rowsWith(chart, 'along');
  const [{ from, offsets }] = chart.params.find(({ name }) => name === 'hits').value;
  t.same(
    along.filter((level) => level !== null),
    [0, 0.75, 0.25],
  );
  t.same(
    offsets
      .slice(along.indexOf(0.75))
      .slice(0, 2)
      .map((offset) => from + offset),
    [1000, 1001],
  );
});

t.test('a contrast that has no row is named, and an empty table still shows its design', async (t) => {
  const sheet = `sample_id,diet\n${SAMPLES.map(({ id, diet }, at) => `${id},${at % 4 === 3 ? 'obese' : diet}\n`).join('')}`;
  const { run } = workspace(t, { ...COHORT, 'three.csv': sheet });
  await run('dmr-find -s three.csv -c diet sites.tsv | dmr-filter --max-qvalue 0.05 > found.bed');
  const three = pageText(await run('plot-dmr found.bed'));
  t.same(three.match(/\w+ vs \w+(?=\. This was tested, and the table lists nothing)/g), ['obese vs fat_fed']);
  t.match(
    pageText(await run('grep ^# found.bed | plot-dmr')),
    /fat_fed vs lean\. This was tested.*Groups of diet lean \(n = 6\), fat_fed \(n = 3\) and obese \(n = 3\)/,
  );
});

t.test('bad input', async (t) => {
  await t.rejects(pageFrom(t, tsv(HEADER, 'c 0 10 m 2 . A B 10 0.5 2 0.01 x')), /d.bed:2: column 11 is "2"/);
  await t.rejects(pageFrom(t, tsv(HEADER, 'c 0 10 m 2 . A B 10 50 0.1 0.1 x')), /not a number from -1 to 1/);
  await t.rejects(pageFrom(t, SMALL.slice(SMALL.indexOf('\n') + 1)), /has no header/);
  await t.rejects(pageFrom(t, tsv('#chrom start end mod_difference dmr_pvalue'), { filterQvalue: 0.1 }), /bh-adjust/);
});

t.test('the tool says that an empty result is empty', async (t) => {
  const { run } = workspace(t, { 'd.bed': tsv(HEADER) });
  t.match(textsOf(await run('plot-dmr -dr d.bed -fq 0.05 --figure volcano -if svg')).join(), 'The table has no rows');
});
