// Every HTML report, as a reader meets it.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { startBrowser } from '../support/browser.js';
import { AWKWARD_NAMES as NAMES, textsOf } from '../support/figures.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const GROUPS = ['</script>A&B', 'Ü "quoted"'];
const GENE = '</script>gène&"1"';
const COLUMN = 'âge </script>';

const random = new Random('reports');
const sites = Array.from({ length: 400 }, (_, site) => {
  const counts = NAMES.flatMap((_, sample) => [random.binomial(30, site < 20 && sample > 2 ? 0.9 : 0.3), 30]);
  return ['chr1', 2000 + 50 * site, 2001 + 50 * site, 'm', 1, '.', ...counts];
});
const cell = (text) => `"${text.replaceAll('"', '""')}"`;
const columns = NAMES.flatMap((name) => [`${name}:mod`, `${name}:valid`]);
const { run, path, write } = workspace(t, {
  'sites.tsv': siteTable({ columns: 'COLUMNS' }, ...sites).replace('COLUMNS', () => columns.join('\t')),
  'sheet.csv': [
    `sample_id,group,batch,${COLUMN}`,
    ...NAMES.map((name, at) => [cell(name), cell(GROUPS[Number(at > 2)]), `batch_${at % 3}`, 30 + at].join()),
    '',
  ].join('\n'),
  'genes.gff3': `##gff-version 3\n${tsv(['chr1', '.', 'gene', 2501, 6000, '.', '+', '.', `ID=g1;biotype=protein_coding;Name=${encodeURIComponent(GENE)}`])}`,
  'expression.tsv': tsv('g1 UP'),
  'regions.bed': tsv(['chr1', 2000, 3000, GENE], 'chr1 5000 9000 b', 'chr1 9000 12000 c'),
  'fst.tsv': tsv(
    'chrom start end population1 population2 fst',
    ['chr1', 1, 100, ...GROUPS, 0.1],
    ['chr2', 1, 100, ...GROUPS, 0.3],
  ),
});
await run(`
  bed-window -w 500 sites.tsv | dmr-test -s sheet.csv -c group | bh-adjust > dmrs.bed &&
  gff-genes genes.gff3 --expression x=expression.tsv > genes.tsv &&
  dmr-filter --max-qvalue 0.05 dmrs.bed | bed-annotate --genes genes.tsv > hits.tsv`);

const browser = await startBrowser();
t.teardown(browser.close);

async function report(t, command, check) {
  const name = `${t.name.replace(/\W/g, '_')}.html`;
  await run(`${command} ${name}`);
  const { page, problems } = await browser.open(path(name));
  await check(page);
  t.same(problems, [], 'no error, dialog or request');
  await page.close();
}

const figure = (page, name) => page.locator(`figure[data-name="${name}"]`);
const drawnTexts = async (locator) => textsOf(await locator.locator('.chart').first().innerHTML());

async function hover(page, mark) {
  await mark.hover({ force: true });
  return page.locator('#tooltip:visible').textContent();
}

/** Turns the wheel over a mark, and gives the labels of the figure before and after. */
async function zoom(page, within, mark) {
  const before = await drawnTexts(within);
  await mark.hover({ force: true });
  await page.mouse.wheel(0, -600);
  await page.waitForTimeout(400);
  return [before, await drawnTexts(within)];
}

t.test('plot-qc', (t) =>
  report(t, 'sample-qc sites.tsv | plot-qc -s sheet.csv -og group -o', async (page) => {
    t.same(await page.locator('thead + tbody td:first-child').allTextContents(), NAMES, 'names in the table');
    const onAxes = await figure(page, 'correlation').locator('.role-axis-label text').allTextContents();
    t.same(onAxes, [...NAMES, ...NAMES], 'names on the heatmap');

    const pca = figure(page, 'pca');
    const points = pca.locator('.mark-symbol.role-mark').first().locator('path');
    const fills = async () =>
      new Set(await points.evaluateAll((all) => all.map((point) => point.getAttribute('fill')))).size;
    const legend = async () => pca.locator('.role-legend-label').allTextContents();
    t.same([await legend(), await fills()], [GROUPS, 2], 'coloured by group at first');
    t.match(await hover(page, points.first()), `Sample: ${NAMES[0]}\nValue: ${GROUPS[0]}`);

    t.same(await pca.locator('option').allTextContents(), ['group', 'batch', COLUMN, 'Sample']);
    const choose = async (label) => {
      await pca.locator('select').selectOption({ label });
      await page.locator('figure[data-name="pca"][data-drawn]').waitFor();
    };
    await choose('batch');
    t.same([await legend(), await fills()], [['batch_0', 'batch_1', 'batch_2'], 3], 'then by batch');
    await choose(COLUMN);
    t.same([await pca.locator('.role-legend-title').textContent(), await fills()], [COLUMN, 6], 'then by a number');
    await choose('Sample');
    t.same(await legend(), NAMES);
    t.notSame(...(await zoom(page, pca, points.first())), 'the wheel zooms');

    for (const [format, start] of [
      ['png', /^\x89PNG/],
      ['svg', /^<svg/],
    ]) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        pca.locator(`button[value=${format}]`).click(),
      ]);
      t.equal(download.suggestedFilename(), `pca.${format}`);
      t.match(readFileSync(await download.path(), 'latin1').slice(0, 9), start);
    }
  }),
);

t.test('plot-dmr', (t) =>
  report(t, 'plot-dmr dmrs.bed -o', async (page) => {
    t.equal(await page.locator('h2').textContent(), `5mC: ${GROUPS[1]} vs ${GROUPS[0]}`);
    const strongest = figure(page, 'volcano').locator('.mark-symbol.role-mark path').last();
    t.match(await hover(page, strongest), /^Region: chr1:2,[05]00-/);
    t.notSame(...(await zoom(page, figure(page, 'volcano'), strongest)), 'the wheel zooms');
    t.match(
      await hover(page, figure(page, 'histogram').locator('.mark-rect.role-mark path').first()),
      /^p: 0 to 0.05\nRows: \d/,
    );
  }),
);

t.test('plot-dmr, binned and on a canvas', async (t) => {
  const rows =
    "awk -v OFS='\\t' 'BEGIN { for (i = 1; i <= 9000; i++) print \"chr1\", i, i + 1, (i % 200) / 200 - 0.5, i / 9000, i / 9000 }'";
  const header = "printf '#chrom\\tstart\\tend\\tmod_difference\\tdmr_pvalue\\tdmr_qvalue\\n'";
  await report(t, `{ ${header}; ${rows}; } | plot-dmr -o`, async (page) => {
    t.equal(await figure(page, 'volcano').locator('canvas').count(), 1);
    t.match(await page.locator('body').innerText(), 'the other 4,000 are counted in grey bins');
  });
});

t.test('plot-regions', (t) =>
  report(
    t,
    'bed-window -b regions.bed --stat frac sites.tsv | plot-regions --heatmap -s sheet.csv -og group -o',
    async (page) => {
      t.same(
        (await drawnTexts(figure(page, 'violin'))).filter((text) => NAMES.includes(text)),
        NAMES,
      );
      t.match(
        await hover(page, figure(page, 'violin').locator('.mark-symbol.role-mark path').first()),
        `Sample: ${NAMES[0]}\nRegions: 3`,
      );
      t.match(
        await hover(page, figure(page, 'heatmap').locator('.mark-rect.role-mark path').first()),
        `Region: ${GENE} (chr1:2,000-3,000)`,
      );
    },
  ),
);

t.test('plot-tracks', (t) =>
  report(
    t,
    'plot-tracks sites.tsv -r chr1:1000-9000 -s sheet.csv -c group --dmrs dmrs.bed --genes genes.gff3 -o',
    async (page) => {
      const tracks = figure(page, 'tracks');
      t.ok((await drawnTexts(tracks)).includes(`${GENE} →`));
      const bar = tracks.locator('.mark-rect.role-mark path').last();
      t.match(await hover(page, bar), /^Region: chr1:2,[05]00-/);
      t.notSame(...(await zoom(page, tracks, bar)), 'the wheel zooms from any panel');
    },
  ),
);

t.test('plot-windows', (t) =>
  report(t, 'plot-windows fst.tsv -o', async (page) => {
    const windows = figure(page, 'windows');
    const point = windows.locator('.mark-symbol.role-mark path').last();
    t.ok((await drawnTexts(windows)).includes(GROUPS.join(' vs ')));
    t.equal(await hover(page, point), 'Window: chr2:0-100\nValue: 0.3', "clam's 1-100, counted from 0");
    const contigs = (await zoom(page, windows, point)).map((texts) => texts.filter((text) => text.startsWith('chr')));
    t.same(contigs, [['chr1', 'chr2'], ['chr2']], 'zooming leaves the contig in view');
  }),
);

t.test('modbam-probs', async (t) => {
  const sam = tsv(['r', 4, '*', 0, 0, '*', '*', 0, 0, 'CCC', '*', 'MM:Z:C+m?,0,0,0;', 'ML:B:C,250,250,10']);
  write('r.sam', `@HD\tVN:1.6\n${sam}`);
  await run(
    "samtools view -b r.sam > r.bam && modbam-probs r.bam --hist -o probs --dna-color C '#112233' --mod-color m '#445566'",
  );
  for (const name of ['counts', 'proportion']) {
    await report(t, `cp probs/${name}.html`, async (page) => {
      const bar = (color) => page.locator(`.mark-rect.role-mark path[fill="${color}"]`);
      t.match(await hover(page, bar('#445566')), /^State: 5mC\nProbability: 0.9766 to 0.9805\nCalls: 2$/);
      t.match(await hover(page, bar('#112233')), /^State: Canonical C\n.*\nCalls: 1$/);
    });
  }
});

const sets = 'hits.tsv --manifestations x --modifications m --genes genes.tsv --show-gene-labels';
const OTHERS = {
  'plot-heatmap': [`plot-heatmap ${sets} --merged-pileup-paths sites.tsv -o`, `${GENE} (g1)`],
  'plot-dotplot': [`plot-dotplot ${sets} -o`, `${GENE} (g1)`],
  'plot-mean': ['plot-mean --genes genes.tsv --by-sample sites.tsv -o', NAMES[0]],
  'plot-venn': [
    'plot-venn hits.tsv hits.tsv --manifestations x,x --modifications "a&b,é" --modification-a "a&b" --modification-b é -o',
    'a&b',
  ],
  'site-localize': ['site-localize sites.tsv --regions regions.bed --chart', `${NAMES[1]}, 5mC`],
  'an empty result': [
    'head -n 3 sites.tsv | sample-qc | plot-qc -o',
    'The table has no rows, so there is nothing to draw.',
  ],
};
for (const [name, [command, text]] of Object.entries(OTHERS)) {
  t.test(name, (t) =>
    report(t, command, async (page) => {
      t.ok((await drawnTexts(page.locator('figure'))).includes(text), text);
    }),
  );
}
