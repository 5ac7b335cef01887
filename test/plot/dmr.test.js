import t from 'tap';
import { RecordingReporter } from '#lib/io/reporter.js';
import { collectFindings } from '#lib/plot/dmr/collect.js';
import { dmrPage } from '#lib/plot/dmr/report.js';
import { toHtml } from '#lib/plot/html.js';
import { Random } from '../../examples/simulate/random.js';
import { rowsWith, textsOf } from '../support/figures.js';
import { listener } from '../support/reports.js';
import { tsv, workspace } from '../support/shell.js';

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
  return dmrPage('T', await collectFindings([path('d.bed')], filters, report), filters);
}

t.test('filters include their limits, and narrow the volcano but not the histogram', async (t) => {
  const report = listener();
  const { sections } = await pageFrom(t, SMALL, { filterQvalue: 0.05, filterModDifference: 0.1 }, report);
  t.same(
    sections.map(({ heading }) => heading),
    ['5mC: B vs A', '5hmC: B vs A'],
  );
  const [summary, volcano, histogram] = sections[0].blocks;
  t.same(
    summary.rows.map(([, value]) => value),
    ['A', 'B', '4', '2 (50.0%)', '1', '1', '20', '3'],
  );
  t.same(
    rowsWith(volcano.chart, 'at').map(({ x, y, kind }) => [x, y, kind]),
    [
      [0.5, 2, 'promoter'],
      [-0.1, 300, 'none'],
    ],
  );
  t.same(
    rowsWith(histogram.chart, 'count').map(({ x, y, y2, kind }) => [x, y, y2, kind]),
    [
      [0, 0, 2, 'promoter'],
      [0, 2, 3, 'none'],
      [0.95, 0, 1, 'exon'],
    ],
  );
  t.match(JSON.stringify(sections[1].blocks[1].chart), 'No row of 1 passes the filters.');
  t.equal(report.said(), 'skipped 1 rows with no difference or no p-value');
});

t.test('with no filter, only rows with q up to 0.05 count as higher or lower', async (t) => {
  const rowsAt = (difference, qValues) => qValues.map((q) => `c 0 10 m 2 . A B 10 ${difference} 0.001 ${q} .`);
  const text = tsv(HEADER, ...rowsAt(0.2, [0.05, 0.06, 1]), ...rowsAt(-0.2, [0.01, 0.05, 0.06, 1]), ...rowsAt(0, [0]));
  const { path } = workspace(t, { 'd.bed': text });
  const [{ passing, higher, lower }] = await collectFindings([path('d.bed')], {}, new RecordingReporter());
  t.same({ passing, higher, lower }, { passing: 8, higher: 1, lower: 2 });
});

t.test('of many rows, the lowest p are points and every other is in the bin where it lies', async (t) => {
  const random = new Random('bulk');
  const rows = Array.from({ length: 24_000 }, (_, at) => ({ at, x: random.uniform() - 0.3, p: random.uniform() ** 3 }));
  const lines = rows.map(({ at, x, p }) => `c ${at} ${at + 1} m 1 . A ${'BCDE'[at % 4]} 9 ${x} ${p} ${p} .`);
  const page = await pageFrom(t, tsv(HEADER) + lines.map((line) => tsv(line)).join(''));
  const [, note, { chart }] = page.sections[0].blocks;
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
  t.match(note, 'Points are the 3,750 rows of lowest p; the other 2,250 are counted in grey bins.');
  t.ok((await toHtml(page)).length < 4e6);
});

t.test("modality's files, with a header or without, and modkit's sign", async (t) => {
  const row = 'c 0 10 5 20 0.1 0.4 4 0.3 3.3 0.001 0.01';
  const names =
    'num_contexts mean_coverage mean_mod_group_1 mean_mod_group_2 mod_fold_change mod_difference test_statistic dmr_pvalue dmr_qvalue';
  for (const text of [tsv(`Chromosome Start End ${names}`, row), tsv(row)]) {
    const [{ heading, blocks }] = (await pageFrom(t, text)).sections;
    t.match([heading, rowsWith(blocks[1].chart, 'at')], ['d.bed', [{ x: 0.3, y: 2, kind: 'Higher in group 2' }]]);
  }
  const [{ blocks }] = (await pageFrom(t, tsv('#chrom start end map_pvalue effect_size', 'c 0 1 0.001 0.25'))).sections;
  t.match(rowsWith(blocks[1].chart, 'at'), [{ x: -0.25, y: 3, kind: 'Lower in group 2' }]);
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
