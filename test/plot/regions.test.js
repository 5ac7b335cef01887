import { Look } from '#lib/plot/look.js';
import t from 'tap';
import { silentReporter } from '#lib/io/reporter.js';
import { collectRegions } from '#lib/plot/regions/collect.js';
import { regionsPage } from '#lib/plot/regions/report.js';
import { describeSamples } from '#lib/plot/samples.js';
import { drawSvg } from '#lib/plot/svg.js';
import { distributionOf } from '#lib/stats/distribution.js';
import { Random } from '../../examples/simulate/random.js';
import { rowsWith, textsOf } from '../support/figures.js';
import { siteTable, workspace } from '../support/shell.js';

const table = (stat, columns, ...rows) => siteTable({ rows: 'regions', meta: [`stat=${stat}`], columns }, ...rows);
const collect = (t, text, field = 'mod') =>
  collectRegions([workspace(t, { 't.tsv': text }).path('t.tsv')], field, silentReporter);

async function chartsOf(values) {
  const page = await regionsPage(values, await describeSamples(values.samples, {}), {
    title: 'T',
    field: 'mod',
    heatmap: true,
  });
  return page.sections[0].blocks.map(({ plot }) => plot(new Look()));
}

t.test('quartiles and whiskers are those of the sorted values, with ties and outliers', async (t) => {
  const random = new Random('boxes');
  for (const count of [1, 2, 5, 5000]) {
    const values = Array.from({ length: count }, () =>
      random.pick([0, 1, random.uniform(), random.uniform(), random.uniform() ** -3]),
    );
    const sorted = values.toSorted((a, b) => a - b);
    const at = (rank) => sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
    const quartiles = [0.25, 0.5, 0.75].map((share) => at(share * (count - 1)));
    const reach = 1.5 * (quartiles[2] - quartiles[0]);
    const inside = [
      ...quartiles,
      ...sorted.filter((value) => value >= quartiles[0] - reach && value <= quartiles[2] + reach),
    ];
    t.hasStrict(
      distributionOf((visit) => values.forEach(visit)),
      { count, quartiles, whiskers: [Math.min(...inside), Math.max(...inside)] },
    );
  }
});

t.test("a regions file's columns are not samples, and NA is not 0", async (t) => {
  const values = await collect(
    t,
    table('frac', 'a_frac b_frac region_name gc_frac', 'c 0 9 m 1 . 0.2 NA x 0.9', 'c 0 9 m 1 . 0.4 NA x 0.1'),
  );
  t.match(
    [values.samples, values.summaries[0].distributions],
    [
      ['a', 'b'],
      [{ count: 2 }, undefined],
    ],
  );
  const [violin, , heatmap] = await chartsOf(values);
  t.match(textsOf((await drawSvg([{ chart: violin }])).svg).join(), 'A sample with no violin has no values.');
  t.same(
    rowsWith(heatmap, 'row')
      .map(({ row, value }) => `${row} ${value}`)
      .sort(),
    ['x (c:0-9) 0.2', 'x (c:0-9) [2] 0.4', 'x (c:0-9) [2] null', 'x (c:0-9) null'],
  );
});

t.test('a table of means gives the field asked for', async (t) => {
  const text = table('mean', 'a_mod_mean a_valid_mean', 'c 0 9 m 1 . 2 30');
  t.match(await collect(t, text, 'valid'), { samples: ['a'], summaries: [{ distributions: [{ mean: 30 }] }] });
  await t.rejects(collect(t, text, 'depth'), /has no column ending in _depth_mean/);
  await t.rejects(collect(t, table('count', 'a_count', 'c 0 9 m 1 . 1')), /is not the output of bed-window --stat/);
  await t.rejects(collect(t, table('frac', 'a_frac', 'c 0 9 m 1 . 0,5')), /t.tsv:5: column 7 is "0,5"/);
});

t.test('the heatmap takes the 200 regions that vary most, and puts like samples together', async (t) => {
  const rows = Array.from({ length: 1100 }, (_, at) => {
    const high = at % 11 < 2 ? 0.9 : 0.6;
    return ['c', at, at + 1, 'm', 1, '.', 0.5, high, 0.5, high];
  });
  const values = await collect(t, table('frac', 'a_frac b_frac c_frac d_frac', ...rows));
  t.match(values.summaries[0].distributions[1], { count: 1100, quartiles: [0.6, 0.6, 0.6] });
  const [, , heatmap] = await chartsOf(values);
  t.same(
    rowsWith(heatmap, 'row')
      .filter(({ column }) => column === 'b')
      .map(({ value }) => value),
    new Array(200).fill(0.9),
  );
  t.match(heatmap.layer[0].encoding.x.scale.domain.join(''), /^([ac]{2}[bd]{2}|[bd]{2}[ac]{2})$/);
  t.match(heatmap.title.subtitle.join(' '), 'The 200 regions of 1,100 that vary most');
});

t.test("heatmap rows are named by their genes, and never by a list of DMRs' code", async (t) => {
  const rows = ['c 0 9 m 1 . 0.2 0.9 m G1,G2', 'c 10 19 m 1 . 0.4 0.1 m .'];
  const [, , heatmap] = await chartsOf(
    await collect(t, table('frac', 'a_frac b_frac region_name gene_symbols', ...rows)),
  );
  t.same([...new Set(rowsWith(heatmap, 'row').map(({ row }) => row))].sort(), ['G1, G2 (c:0-9)', 'c:10-19']);
});
