import { readFileSync } from 'node:fs';
import { Fitter } from '#lib/plot/fit.js';
import t from 'tap';
import { destinationOf } from '#lib/commands/shared/picture-options.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { toHtml } from '#lib/plot/html.js';
import { feasibleDpi } from '#lib/plot/image.js';
import { pageOf } from '#lib/plot/page.js';
import { emptyChart } from '#lib/plot/parts.js';
import { qcPage } from '#lib/plot/qc/report.js';
import { describeSamples } from '#lib/plot/samples.js';
import { chartFile, writeEachFigure, writePage } from '#lib/plot/write.js';
import { AWKWARD_NAMES, chartOf, textsIn, textsOf } from '../support/figures.js';
import { workspace } from '../support/shell.js';

const figureSaying = (text, name = 'note') => ({ name, plot: () => emptyChart('', text, 124, 52) });

t.test('each format has its signature, its size in inches, and the same bytes each time', async (t) => {
  const { path } = workspace(t);
  const bytes = async (name) => {
    await writePage(
      pageOf('Title', figureSaying('π ≥ 3')),
      { ...chartFile(path(name)), dpi: 144 },
      new RecordingReporter(),
    );
    return readFileSync(path(name));
  };
  // With 10 points of padding on each side, the chart is 2 inches by 1.
  const png = await bytes('a.PNG');
  t.same([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)], ['PNG', 288, 144]);
  t.equal(png.readUInt32BE(png.indexOf('pHYs') + 4), Math.round(144 / 0.0254));
  const jpeg = await bytes('a.jpeg');
  t.same([jpeg.toString('latin1', 6, 10), jpeg[13], jpeg.readUInt16BE(14)], ['JFIF', 1, 144]);
  const pdf = await bytes('a.pdf');
  t.match(pdf.toString('latin1'), /^%PDF[^]*MediaBox \[0 0 144 72\][^]*FontFile2/);
  t.same(await bytes('b.pdf'), pdf);
  t.same(await bytes('b.png'), png);
  t.same(textsOf(String(await bytes('a.svg'))), ['π ≥ 3']);
});

t.test('what an image cannot hold is said', async (t) => {
  const report = new RecordingReporter();
  await writePage(pageOf('', figureSaying('肝 é')), chartFile(workspace(t).path('a.png')), report);
  t.equal(feasibleDpi({ width: 7200, height: 2880 }, 300, report), 100);
  t.match(report.reports, [{ message: /the font lacks 肝,/ }, { message: /drawn at 100 dpi/ }]);
});

t.test('names stay text', async (t) => {
  const names = [...AWKWARD_NAMES, 'x'.repeat(300)];
  const summary = {
    name: 'm',
    sites: 9,
    components: [{ explained: 1, scores: names.map((_, at) => at - 3) }],
    samples: names.map((sample) => ({
      sample,
      coveredSites: 9,
      meanCoverage: 2,
      meanMod: 0.5,
      correlations: names.map(() => 1),
    })),
  };
  const page = await qcPage({ meta: [], samples: names, summaries: [summary] }, await describeSamples(names, {}), {
    title: names[0],
  });
  for (const name of ['samples', 'correlation']) {
    const texts = await textsIn(chartOf(page, name));
    t.same(
      names.filter((sample) => !texts.includes(sample)),
      [],
      `all in ${name}`,
    );
  }
  const html = await toHtml(page, new Fitter({}, new RecordingReporter()));
  t.notMatch(html, '<script>alert');
  t.equal(html.match(/<script/g).length, html.match(/<\/script/g).length);
  t.same(await textsIn(figureSaying('a\x07b').plot()), ['a\ufffdb']);
});

t.test("a figure's name cannot leave the folder, or take another's file", async (t) => {
  const { path, run } = workspace(t);
  const page = pageOf('', ...['../a b', '..?A b', '$&'].map((name) => figureSaying('x', name)));
  await writeEachFigure(page, chartFile(path('p.svg')), new RecordingReporter());
  t.same((await run('LC_ALL=C ls')).trim().split('\n'), ['p___.svg', 'p____A_b_2.svg', 'p____a_b.svg']);
});

t.test('where a picture goes', async (t) => {
  const { folder, path } = workspace(t);
  t.match(destinationOf({}, 'x', 'svg'), { path: '-', format: 'svg' });
  t.match(destinationOf({ output: folder }, 'x', 'svg'), { path: path('x.png'), format: 'png' });
  t.match(destinationOf({ output: folder }, 'x', 'html'), { path: path('x.html'), format: 'html' });
  t.match(destinationOf({ output: 'a.html.gz' }, 'x', 'svg'), { format: 'html' });
  t.match(destinationOf({ output: 'a', imageFormat: 'pdf' }, 'x', 'svg'), { path: 'a', format: 'pdf' });
  for (const options of [{ outputDir: 'new' }, { output: 'new/' }])
    t.match(destinationOf(options, 'x', 'html'), { path: 'new/x.html', folder: /^new/ });
  t.throws(() => destinationOf({ output: 'a.tiff' }, 'x', 'svg'), /names no format/);
  t.throws(() => destinationOf({ output: 'a.png', imageFormat: 'pdf' }, 'x', 'svg'), /names png/);
});

t.test('a sheet orders samples by group, then by its rows', async (t) => {
  const { path } = workspace(t, { 's.csv': 'sample_id,kind\nd,Tumour\nb,normal\na,TUMOUR\ne,\n' });
  const describe = (options) =>
    describeSamples(
      ['a', 'b', 'c', 'd', 'e'],
      { sampleSheet: path('s.csv'), orderByGroup: 'kind', ...options },
      new RecordingReporter(),
    );
  const { order, group } = await describe();
  t.same(
    [order, group.values],
    [
      [3, 0, 1, 2, 4],
      ['Tumour', 'normal', 'NA', 'Tumour', 'NA'],
    ],
  );
  t.same((await describe({ caseSensitive: true })).order, [3, 1, 0, 2, 4]);
  await t.rejects(describe({ orderByGroup: 'sex' }), /has no column "sex"/);
});
