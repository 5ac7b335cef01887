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

/** A4 with Chromium's margins is 718 pixels wide. Only on a screen may a table scroll, and it must then say so. */
async function checkFit(t, page) {
  for (const [media, width] of [
    ['screen', 400],
    ['print', 718],
  ]) {
    // prettier-ignore
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 800 });
    await page.waitForTimeout(100);
    const overflowing = await page.locator('body').evaluate((body, isPrint) => {
      const room = body.ownerDocument.documentElement.clientWidth;
      const parts = [...body.querySelectorAll('h1, h2, p, pre, table, .tools > *, .chart > *')];
      const mayScroll = (part) => !isPrint && part.tagName === 'TABLE' && part.closest('.wide');
      const tooWide = parts.filter((part) => part.getBoundingClientRect().right > room + 1 && !mayScroll(part));
      return [...tooWide.map(({ tagName }) => tagName), ...(body.parentElement.scrollWidth > room ? ['the page'] : [])];
    }, media === 'print');
    t.same(overflowing, [], `nothing overflows in ${media}`);
  }
}

async function report(t, command, check) {
  const name = `${t.name.replace(/\W/g, '_')}.html`;
  await run(`${command} ${name}`);
  const { page, problems } = await browser.open(path(name));
  await check(page);
  await checkFit(t, page);
  t.same(problems, [], 'no error, dialog or request');
  await page.close();
}

const figure = (page, name) => page.locator(`figure[data-name="${name}"]`);
const drawnTexts = async (locator) => textsOf(await locator.locator('.chart').first().innerHTML());

async function hover(page, mark) {
  await mark.hover({ force: true });
  return page.locator('#tooltip:visible').textContent();
}

/** Turns the wheel over a mark with Ctrl down, and gives the labels of the figure before and after. */
async function zoom(page, within, mark, turn = -600) {
  const before = await drawnTexts(within);
  await mark.hover({ force: true });
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, turn);
  await page.keyboard.up('Control');
  await page.waitForTimeout(400);
  return [before, await drawnTexts(within)];
}

t.test('plot-qc', (t) =>
  report(t, 'sample-qc sites.tsv | plot-qc -s sheet.csv -og group -o', async (page) => {
    t.same(await page.locator('.table td:first-child').allTextContents(), NAMES, 'names in the table');
    const onAxes = await figure(page, 'correlation').locator('.role-axis-label text').allTextContents();
    t.same(onAxes, [...NAMES, ...NAMES], 'names on the heatmap');

    const pca = figure(page, 'pca');
    const points = pca.locator('.mark-symbol.role-mark').first().locator('path');
    const fills = async () =>
      new Set(await points.evaluateAll((all) => all.map((point) => point.getAttribute('fill')))).size;
    const legend = async () => pca.locator('.role-legend-label').allTextContents();
    t.same([await legend(), await fills()], [GROUPS, 2], 'coloured by group at first');
    t.match(await hover(page, points.first()), `Sample: ${NAMES[0]}\ngroup: ${GROUPS[0]}`);

    t.same(await pca.locator('option').allTextContents(), ['group', 'batch', COLUMN]);
    const choose = async (label) => {
      await pca.locator('select').selectOption({ label });
      await page.locator('figure[data-name="pca"][data-drawn]').waitFor();
    };
    await choose('batch');
    t.same([await legend(), await fills()], [['batch_0', 'batch_1', 'batch_2'], 3], 'then by batch');
    await choose(COLUMN);
    t.same([await pca.locator('.role-legend-title').textContent(), await fills()], [COLUMN, 6], 'then by a number');
    t.match(await hover(page, points.first()), `${COLUMN}: 30`);
    await page.goto('about:blank');
    await page.goBack();
    await page.locator('figure[data-name="variance"][data-drawn]').waitFor();
    t.equal(
      await pca.locator('.role-legend-title').textContent(),
      await pca.locator('select').inputValue(),
      'the menu and the colours agree on coming back',
    );
    t.notSame(...(await zoom(page, pca, points.first())), 'the wheel zooms');

    for (const [format, start] of [
      ['png', /^\x89PNG/],
      ['svg', /^<svg/],
    ]) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        pca.locator(`button[value=${format}]`).click(),
      ]);
      t.equal(download.suggestedFilename(), `pca_5mC.${format}`);
      t.match(readFileSync(await download.path(), 'latin1').slice(0, 9), start);
    }
  }),
);

t.test('plot-dmr', (t) =>
  report(t, 'plot-dmr dmrs.bed -o', async (page) => {
    t.equal(await page.locator('h2').first().textContent(), `5mC: ${GROUPS[1]} vs ${GROUPS[0]}`);
    const strongest = figure(page, 'volcano').locator('.mark-symbol.role-mark path').last();
    t.match(await hover(page, strongest), /^Region: chr1:2,[05]00-/);
    t.notSame(...(await zoom(page, figure(page, 'volcano'), strongest)), 'the wheel zooms');
    t.match(
      await hover(page, figure(page, 'histogram').locator('.mark-rect.role-mark path').first()),
      /^p: 0 to 0.05\nWindows: \d/,
    );
  }),
);

t.test('the table of hits is sorted, searched and chosen from', (t) =>
  report(t, 'bed-annotate --genes genes.gff3 --nearest dmrs.bed | plot-dmr --sites sites.tsv -o', async (page) => {
    const places = () => page.locator('.table tbody tr:visible td:nth-child(2)').allTextContents();
    const both = ['chr1:2,000-2,500', 'chr1:2,500-3,000'];
    await page.getByRole('button', { name: 'Window' }).click();
    t.same(await places(), both);
    await page.getByRole('button', { name: 'Window' }).click();
    t.same(await places(), both.toReversed());
    await page.getByRole('searchbox').fill('GÈNE 2500-3');
    t.same([await places(), await page.locator('output').textContent()], [[both[1]], '1 of 2 rows']);
    await page.getByRole('searchbox').fill('');

    const size = page.viewportSize();
    await page.setViewportSize({ ...size, width: 400 });
    const broken = await page.locator('.table td').evaluateAll((cells) =>
      cells.flatMap((cell) => {
        const range = cell.ownerDocument.createRange();
        range.selectNodeContents(cell);
        return !cell.textContent.includes(' ') && range.getClientRects().length > 1 ? [cell.textContent] : [];
      }),
    );
    t.same(broken, [], 'no number or place is broken over two lines');
    await page.setViewportSize(size);

    const hit = figure(page, 'hit');
    for (const [index, place] of both.entries()) {
      await page.getByRole('cell', { name: place }).click();
      await hit.getByText(`${GENE}, ${place}`).waitFor();
      const level = sites.slice(10 * index, 10 * index + 10).reduce((sum, row) => sum + row[6], 0) / 300;
      const dot = hit.locator('.mark-symbol.role-mark').last().locator('path').first();
      t.equal(
        await hover(page, dot),
        `Sample: ${NAMES[0]}\ngroup: ${GROUPS[0]}\nLevel: ${Number(level.toPrecision(3))}\nValid calls: 300`,
      );
    }

    const volcano = figure(page, 'volcano');
    const point = volcano.locator('.mark-symbol.role-mark path').last();
    t.same(...(await zoom(page, volcano, point, 600)), 'zooming out stops at the data');
    const [before, scrolled] = [await drawnTexts(volcano), await page.evaluate('scrollY')];
    await page.mouse.wheel(0, 100);
    await page.waitForFunction(`scrollY > ${scrolled}`);
    t.same(await drawnTexts(volcano), before, 'the wheel alone scrolls the page');
    for (let times = 0; times < 6; times++) await zoom(page, volcano, point);
    const outside = await volcano.locator('.chart svg').evaluate((svg) => {
      const frame = svg.getBoundingClientRect();
      const titles = [...svg.querySelectorAll('.role-axis-title text, .role-title-text text, .role-legend-title text')];
      return titles
        .map((title) => title.getBoundingClientRect())
        .filter(({ left, right, bottom }) => left < frame.left || right > frame.right || bottom > frame.bottom).length;
    });
    t.equal(outside, 0, 'titles stay whole after a deep zoom');
    await page.mouse.move(0, 0);
    await point.dispatchEvent('click');
    t.match(await page.locator('#tooltip:visible').textContent(), /^Region: /, 'a tap shows the values');
  }),
);

t.test('MultiQC takes the table of sample-qc', async (t) => {
  write(
    'three.tsv',
    siteTable(
      { columns: 'a:mod a:valid b:mod b:valid thin:mod thin:valid' },
      'c 0 1 m 1 . 1 10 1 10 0 0',
      'c 1 2 m 1 . 3 10 3 10 0 0',
      'c 2 3 m 1 . 2 10 2 10 2 10',
    ),
  );
  await run(
    'mkdir mqc && sample-qc three.tsv --multiqc mqc/cohort_mqc.tsv && multiqc --strict --no-version-check --no-ai --data-format json -o mqc mqc',
  );
  const { report_saved_raw_data: data } = JSON.parse(readFileSync(path('mqc/multiqc_data/multiqc_data.json')));
  t.match(data.multiqc_sitepipe_qc_table, {
    a: { qc_5mC_covered: 100, qc_5mC_depth: 10, qc_5mC_level: 20, qc_Concerns: 'none' },
    thin: { qc_5mC_covered: 100 / 3, qc_Concerns: 'few sites' },
  });
});

t.test('plot-dmr, binned and on a canvas', async (t) => {
  const rows =
    "awk -v OFS='\\t' 'BEGIN { for (i = 1; i <= 9000; i++) print \"chr1\", i, i + 1, (i % 200) / 200 - 0.5, i / 9000, i / 9000 }'";
  const header = "printf '#chrom\\tstart\\tend\\tmod_difference\\tdmr_pvalue\\tdmr_qvalue\\n'";
  await report(t, `{ ${header}; ${rows}; } | plot-dmr -o`, async (page) => {
    t.equal(await figure(page, 'volcano').locator('canvas').count(), 1);
    t.match(await page.locator('body').innerText(), '450 of the 9,000 sites tested');
    await page.setViewportSize({ width: 400, height: 800 });
    const canvas = figure(page, 'volcano').locator('canvas');
    await canvas.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await canvas.boundingBox();
    await page.mouse.move(x + 0.6 * width, y + 0.855 * height);
    t.match(
      await page.locator('#tooltip:visible').textContent(),
      /Sites in bin|Difference: 0.[34]/,
      'hovering a figure that is shown smaller',
    );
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
      await figure(page, 'violin').locator('.mark-area.role-mark path').nth(1).dispatchEvent('click');
      t.match(await page.locator('#tooltip').textContent(), `Sample: ${NAMES[1]}\nRegions: 3`, "a violin's body");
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
      t.match(await hover(page, tracks.getByText(`${GENE} →`)), `Gene: ${GENE}`);
      t.match(
        await hover(page, tracks.locator('.mark-symbol.role-mark').nth(1).locator('path').nth(200)),
        /Smoothed: 0/,
      );
      const [before, after] = await zoom(page, tracks, bar, -1500);
      t.ok(before.includes('chr1:1,000-9,000'));
      const numbers = (text) => text.match(/\d+,\d{3}/g).map((digits) => Number(digits.replace(',', '')));
      const [start, end] = numbers(after.find((text) => /^chr1:/.test(text)));
      const ticks = after.filter((text) => /^\d,\d{3}$/.test(text)).flatMap(numbers);
      const step = ticks[1] - ticks[0];
      t.ok(end - start < 4000, 'the title follows the zoom');
      t.ok(
        start <= ticks[0] && ticks[0] - start <= step && end >= ticks.at(-1) && end - ticks.at(-1) <= step,
        'as the axis does',
        { after },
      );
      const [name, frame] = [
        await tracks.getByText(`${GENE} →`).boundingBox(),
        await tracks.locator('svg').boundingBox(),
      ];
      t.ok(name.x + name.width < frame.x + frame.width, "and so does the gene's name");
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
