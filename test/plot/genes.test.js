import { Look } from '#lib/plot/look.js';
import t from 'tap';
import { readGeneSets } from '#lib/commands/shared/gene-picture-options.js';
import { readGenes } from '#lib/formats/gene-tables/read-genes.js';
import { GeneHits } from '#lib/genes/hits.js';
import { DEFAULT_FLANKS } from '#lib/genes/regions.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { consensusBins } from '#lib/plot/genes/dotplot.js';
import { setName } from '#lib/plot/genes/gene-sets.js';
import { geneLevels, heatmapFigures } from '#lib/plot/genes/heatmap.js';
import { meanChart, meanLines } from '#lib/plot/genes/mean.js';
import { vennPanels } from '#lib/plot/genes/venn.js';
import { textsOf } from '../support/figures.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const gene = (id, start, end, strand) => [
  'c',
  '.',
  'gene',
  start + 1,
  end,
  '.',
  strand,
  '.',
  `ID=${id};biotype=protein_coding`,
];
const { path, run, refuses } = workspace(t, {
  // The bodies of plus and inner overlap.
  'genes.gff3': tsv(gene('plus', 2000, 4000, '+'), gene('inner', 3000, 4000, '+'), gene('minus', 10_000, 12_000, '-')),
  'expression.tsv': tsv('plus UP', 'minus UP', 'inner DOWN'),
  // dmr-test's positive difference is modalysis's negative effect.
  'm.tsv': tsv(
    '#chrom start end mod_difference promoter body enhancer',
    'c 1700 1900 0.5 plus . .',
    'c 3400 3600 -0.5 . plus,inner .',
    'c 8000 9100 0.5 . . minus',
    'c 11400 11600 0.5 . minus .',
    'c 12110 12250 0.5 minus . .',
  ),
  'h.tsv': tsv(
    'CHROMOSOME START END EFFECT_SIZE PROMOTER BODY ENHANCER',
    'c 1700 1900 -0.1 plus . .',
    'c 3400 3600 -0.1 . plus,inner .',
  ),
  'sites.tsv': siteTable(
    { columns: 'a:mod a:valid b:mod b:valid' },
    'c 1999 2000 m 1 . 1 10 3 10',
    'c 3500 3501 m 1 . 10 10 10 10',
    'c 7000 7001 m 1 . 9 9 9 9',
    'c 11000 11001 m 1 . 0 30 0 30',
    'c 12000 12001 m 1 . 4 10 4 10',
  ),
});
await run('gff-genes genes.gff3 --expression x=expression.tsv > genes.tsv');

const labels = { manifestations: ['x'], modifications: ['m'] };
const setsWith = (options) =>
  readGeneSets(
    [path('m.tsv')],
    {
      ...labels,
      ...DEFAULT_FLANKS,
      annotatedGffPath: path('genes.tsv'),
      effectSigns: ['NEGATIVE', 'NON_NEGATIVE'],
      ...options,
    },
    report,
  );

t.test('dots lie along each gene in its own direction', async (t) => {
  const { sets } = await setsWith();
  t.same(sets.map(setName), ['x_DOWN_NON_NEGATIVE_m', 'x_UP_NEGATIVE_m', 'x_UP_NON_NEGATIVE_m']);
  const places = (id) => sets[1].hits.get(id).map(({ region, position }) => [region, position]);
  t.same(places('plus'), [[0, -200]]);
  t.same(places('minus'), [
    [2, 1000],
    [1, 25],
    [0, -180],
  ]);
  t.same(consensusBins(sets[1], 0, [-1000, 0]), [{ x: -200, x2: -150, count: 2 }]);
  t.same(consensusBins(sets[1], 1, [0, 100]), [], 'one gene is no consensus');
  t.same((await setsWith({ effectSigns: ['NEGATIVE'] })).sets.map(setName), ['x_UP_NEGATIVE_m']);
  await t.rejects(
    setsWith({ ignoreStrand: true }),
    /c:8000-9100 is listed in the enhancer of "minus", but does not lie there/,
  );
});

t.test("a heatmap's cells come from the pileup of its labels, on one scale", async (t) => {
  const all = await setsWith();
  const pileups = ['m', 'h'].map((modification) => ({ path: path('sites.tsv'), manifestation: 'x', modification }));
  const levels = await geneLevels(all, pileups, DEFAULT_FLANKS, report);
  t.strictSame(
    [...levels[1]],
    [
      ['plus', [0.2, 1, NaN]],
      ['minus', [0.4, 0, NaN]],
    ],
  );
  t.strictSame((await geneLevels(all, pileups.slice(1), DEFAULT_FLANKS, report))[1].get('plus'), [NaN, NaN, NaN]);
  t.same(
    heatmapFigures(all, levels, {}).map(({ plot }) => plot(new Look()).layer[0].encoding.color.scale.domain),
    [
      [0, 1],
      [0, 1],
      [0, 1],
    ],
  );
});

t.test('a mean counts a site once, however many genes hold it', async (t) => {
  const { genes } = await readGenes(path('genes.tsv'), report);
  const linesOf = (bySample) =>
    meanLines([{ path: path('sites.tsv'), label: 'all' }], genes, ['c'], { ...DEFAULT_FLANKS, bySample }, report);
  const lines = await linesOf(false);
  t.strictSame(lines, [{ label: 'all', levels: [12 / 40, 20 / 80, NaN] }]);
  t.same(
    (await linesOf(true)).map(({ label, levels }) => [label, levels[0]]),
    [
      ['a', 0.25],
      ['b', 0.35],
    ],
  );
  const chartOf = (isFixed) => meanChart(lines, ['c'], { title: 'T', yMin: 0, yMax: 0.1, isFixed }, new Look());
  t.same(chartOf(false).hconcat[0].encoding.y.scale.domain, [0, 0.3]);
  t.same(chartOf(true).title.subtitle, ['Values beyond the axis: 2.']);
});

t.test('a Venn diagram counts genes with negative DMRs, from either kind of table', async (t) => {
  const hits = await GeneHits.read(
    ['m', 'h'].map((code) => ({ path: path(`${code}.tsv`), manifestation: 'x', modification: code })),
    report,
  );
  t.same(
    vennPanels(hits, ['m', 'h'], report).map(({ counts }) => counts),
    [
      [1, 1, 0],
      [1, 0, 2],
      [1, 0, 0],
    ],
  );
});

t.test("modalysis's command lines", async (t) => {
  const dmrs = '--annotated-dmr-paths m.tsv h.tsv --manifestations M1 M1 --modifications m h';
  const sets = `${dmrs} --manifestation-labels M1 --expression-labels x --annotated-gff-path genes.tsv --gff-path genes.tsv`;
  await run(`mkdir out && plot-heatmap ${sets} --merged-pileup-paths sites.tsv sites.tsv --pileup-manifestations M1 M1 \
    --pileup-modifications m h --effect-signs negative --output-path out --output-name heat --dpi 20 --port 8000`);
  t.equal(
    await run('LC_ALL=C ls out'),
    'heat_M1_DOWN_NEGATIVE_h.png\nheat_M1_UP_NEGATIVE_h.png\nheat_M1_UP_NEGATIVE_m.png\n',
  );
  const venn = textsOf(await run(`plot-venn ${dmrs} --modification-a m --modification-b h`));
  t.equal(venn.filter((text) => /^\d$/.test(text)).join(''), '111100020');
  await refuses(
    `plot-heatmap ${sets} --merged-pileup-paths sites.tsv --pileup-manifestations M1 --pileup-modifications m`,
    /no pileup has the labels "M1" and "h"/,
    2,
  );
});
