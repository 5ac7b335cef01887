import { Look } from '#lib/plot/look.js';
import t from 'tap';
import { readDelimited } from '#lib/formats/any-table/delimited.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { drawSvg } from '#lib/plot/svg.js';
import { windowsChart } from '#lib/plot/windows/chart.js';
import { collectWindows } from '#lib/plot/windows/collect.js';
import { parseRegion } from '#lib/table/region.js';
import { rowsWith, textsIn, textsOf } from '../support/figures.js';
import { listener } from '../support/reports.js';
import { tsv, workspace } from '../support/shell.js';

async function chartOf(t, text, options = {}, report = new RecordingReporter()) {
  const table = await readDelimited([workspace(t, { 'w.tsv': text }).path('w.tsv')], report);
  return windowsChart(await collectWindows(table, options, report), { ...options, width: 500 }, new Look());
}
const panelsOf = ({ vconcat }) =>
  vconcat.map((panel) => [panel.title?.text, rowsWith(panel, 'at').map(({ x, y }) => [x, y])]);

const DXY = tsv(
  'chrom start end population1 population2 dxy comparisons differences',
  'b 1 100 P Q 0.1 10 1',
  'b 1 100 P R NaN 0 0',
  'a 1 50 P Q 0.2 10 2',
  'a 1 50 P R 0.4 10 4',
);

t.test('contigs lie end to end, with a panel for each pair', async (t) => {
  const report = listener();
  const chart = await chartOf(t, DXY, {}, report);
  t.same(panelsOf(chart), [
    [
      'P vs Q',
      [
        [50, 0.1],
        [125, 0.2],
      ],
    ],
    ['P vs R', [[125, 0.4]]],
  ]);
  t.equal(report.said(), 'skipped 1 windows with no finite value');
  const { svg } = await drawSvg([{ chart }]);
  t.notMatch(svg, /<g class="mark-text role-mark[^>]*clip-path/, 'the names below the panel are not clipped away');
  t.same(
    textsOf(svg).filter((text) => /^[ab]$/.test(text)),
    ['b', 'a'],
  );
});

t.test('choosing columns, panels and a region', async (t) => {
  const options = { column: ['8'], by: ['population2'], region: parseRegion('a') };
  t.same(panelsOf(await chartOf(t, DXY, options)), [
    ['Q', [[25, 2]]],
    ['R', [[25, 4]]],
  ]);
  t.same(panelsOf(await chartOf(t, tsv('c 0 10 7'))), [[undefined, [[5, 7]]]], 'a bedGraph');
  const het = tsv('chrom start end sample population het_total heterozygosity', ['c', 1, 10, '', 'P', 3, 0.3]);
  t.same(panelsOf(await chartOf(t, het)), [['P', [[5, 0.3]]]]);
  await t.rejects(chartOf(t, tsv('chrom start end x y', 'c 0 1 2 3')), /give --column with one of x, y/);
  await t.rejects(chartOf(t, DXY.replace('b\t1', 'b\t0')), /w.tsv:2: a start of 0 cannot be/);
  await t.rejects(chartOf(t, DXY, { column: ['population1'] }), /w.tsv:2: column 4 is "P"/);
  t.match(JSON.stringify(await chartOf(t, DXY, { region: parseRegion('z') })), 'No window has a value');
});

t.test('binning keeps a lone peak', async (t) => {
  const rows = Array.from({ length: 10_000 }, (_, at) => tsv(['c', at, at + 1, at === 1234 ? 21 : 1]));
  const chart = await chartOf(t, rows.join(''));
  const marks = rowsWith(chart, 'at');
  t.equal(marks.length, 500);
  t.hasStrict(
    marks.filter(({ high }) => high > 1),
    [{ x: 1230, y: 2, low: 1, high: 21 }],
  );
  t.match(chart.title.subtitle.join(' '), 'in each 20 bp');
});

t.test('a window that ends before it starts is refused', async (t) => {
  await t.rejects(chartOf(t, 'chrom\tpos\tsnps\td\nc\t0\t14\t1.7\nc\t5000\t18\t-0.6\n'), /:3: the window ends at 18/);
});

t.test('results are drawn as a Manhattan plot, with the contrast named as plot-dmr names it', async (t) => {
  const text = tsv(
    '#chrom start end name sites strand group_1 group_2 mod_difference dmr_qvalue',
    'a 0 3000000 m 1 . lean obese 0.2 0.001',
    'b 0 2000000 m 1 . lean obese -0.1 0.1',
  );
  const chart = await chartOf(t, text, { column: ['dmr_qvalue'] });
  t.same(panelsOf(chart), [['5mC, obese vs lean', [[1.5e6, 3], [4e6, 1]]]]); // prettier-ignore
  t.ok(
    rowsWith(chart, 'y').some(({ y }) => y === -Math.log10(0.05)),
    'the line',
  );
  const texts = await textsIn(chart);
  t.same(
    ['−log₁₀ q', 'Position (Mb)', '2.5', 'a', 'b'].filter((wanted) => !texts.includes(wanted)),
    [],
  );
  t.match((await textsIn(await chartOf(t, text))).join(), 'Difference (obese − lean)');
});
