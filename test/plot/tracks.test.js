import t from 'tap';
import { formatIni, parseIni } from '#lib/formats/tracks-file/ini.js';
import { standardSections, tracksOf } from '#lib/formats/tracks-file/tracks-file.js';
import { InputError } from '#lib/io/errors.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { tracksChart } from '#lib/plot/tracks/figure.js';
import { packGenes } from '#lib/plot/tracks/genes.js';
import { SiteBins } from '#lib/plot/tracks/site-bins.js';
import { smoothed } from '#lib/plot/tracks/smooth.js';
import { parseRegion } from '#lib/table/region.js';
import { Random } from '../../examples/simulate/random.js';
import { rowsWith, textsOf } from '../support/figures.js';
import { siteTable, tsv, workspace } from '../support/shell.js';
import { tableFrom } from '../support/tables.js';

const INI = `    [DEFAULT]
width = 9
figure_title = 100% sure; #1
min_coverage = 2

[first]
type = zarr_methylation_trace
zarr = sites.tsv
metadata = sheet.csv
modification_type = modC
GROUP: kind
group_points = no
group_names = TREATED; CONTROL

[spacer]
[second]
type = methylation_diff
zarr = sites.tsv
metadata = sheet.csv
modification_type = hmc
group = kind
title = None
[spacer]

[dmr]
type = dmr_bar
file = dmrs.bed
dmr_header_present = True
y_min = -0.25
;[gene]
;type = gtf_gff
[x-axis]
`;
const FILES = {
  'sites.tsv': siteTable(
    { columns: 'a:mod a:valid b:mod b:valid c:mod c:valid' },
    'c 100 101 h 1 . 1 10 0 1 4 10',
    'c 100 101 m 1 . 5 10 1 1 4 10',
    'c 9000 9001 m 1 . 5 10 5 10 5 10',
  ),
  'sheet.csv': 'sample_id,kind\na,control\nb,control\nc,treated\n',
  'dmrs.bed': tsv(
    '#chrom start end name group_1 group_2 mod_difference dmr_pvalue dmr_qvalue',
    'c 50 150 m control treated -0.4 0.001 0.01',
    'c 50 150 h control treated 0.3 0.01 0.2',
    'c 200 300 m control treated 0.9 0 0',
  ),
  'genes.gtf': tsv(
    ...[
      [21, 40],
      [91, 120],
    ].map(([start, end]) => [
      'c',
      '.',
      'exon',
      start,
      end,
      '.',
      '-',
      '.',
      'gene_id "g"; transcript_id "t"; gene_name "G&1";',
    ]),
  ),
};

const read = (text, report = new RecordingReporter()) => tracksOf(parseIni(text, 't.ini'), report);

async function draw(t, text, report = new RecordingReporter()) {
  const { path } = workspace(t, FILES);
  const tracks = read(text.replace(/\w+\.(tsv|csv|bed|gtf)/g, path), report);
  return (await tracksChart(tracks, parseRegion('c:0-200'), report)).vconcat;
}

t.test('keys, defaults and inheritance', async (t) => {
  const report = new RecordingReporter();
  t.hasStrict(read(`${INI}colour = red\n`, report), {
    title: '100% sure; #1',
    width: 9,
    tracks: [
      {
        kind: 'trace',
        code: 'C',
        group: 'kind',
        groupNames: ['TREATED', 'CONTROL'],
        hasPoints: false,
        hasLine: true,
        yMin: 0,
        yMax: 1,
        height: 3,
        minCoverage: 2,
        mergeStrands: true,
      },
      { kind: 'spacer' },
      { kind: 'diff', code: 'h', yMin: -0.6, yMax: 0.6, title: undefined },
      { kind: 'spacer' },
      { kind: 'dmr', yMin: -0.25, yMax: 0.5, height: 2, useQValues: true },
      { kind: 'axis' },
    ],
  });
  t.same(report.reports, [{ kind: 'warn', message: 't.ini:33: the key "colour" means nothing here' }]);
});

t.test('mistakes are refused at their line', async (t) => {
  const refuses = (from, to, message) => t.throws(() => read(INI.replace(from, to)), message);
  refuses('width = 9', 'width = 9,5', /t.ini:2: \[DEFAULT\] has width = "9,5"/);
  refuses('points = no', 'points = nope', /t.ini:12: .* write True or False/);
  refuses('dmr_bar', 'bigwig', /t.ini:26: \[dmr\] has the unknown type "bigwig"/);
  refuses('file = dmrs.bed', '', /t.ini:25: \[dmr\] needs a line file/);
  refuses(';type = gtf', 'type = gtf', /t.ini:31: "type" is in this section twice/);
  refuses('y_min = -0.25', 'y_min = -1\nymin = 0', /are the same key/);
  refuses('-0.25', '0.5', /not below ymax/);
  refuses('100% sure', '%(figure_title)s%(figure_title)s', /has no end/);

  const random = new Random('damage');
  const others = [];
  for (let trial = 0; trial < 1000; trial++) {
    const at = random.integer(0, INI.length);
    try {
      read(
        INI.slice(0, at) + random.pick(['', '\n', '[', '=', '%(', ' ', '\0']) + (trial % 4 ? INI.slice(at + 1) : ''),
      );
    } catch (error) {
      if (!(error instanceof InputError)) others.push(error);
    }
  }
  t.same(others, []);
});

t.test('the usual layout is written so that it reads back', async (t) => {
  const sections = standardSections({
    data: 'a %(b)s.zarrz',
    codes: ['hmc'],
    title: 'x\n[y]',
    sampleSheet: 's',
    group: 'g',
    groupNames: ['p', 'q'],
    dmrs: 'd',
    genes: 'f',
  });
  const { title, tracks } = read(formatIni(sections));
  t.same([title, tracks.map(({ kind }) => kind)], ['x\n[y]', ['trace', 'diff', 'dmr', 'genes', 'axis']]);
  t.hasStrict(tracks[1], { data: 'a %(b)s.zarrz', code: 'h', groupNames: ['p', 'q'] });
});

t.test('what each track draws', async (t) => {
  const [trace, , diff, , m, h] = await draw(t, INI);
  // modC is m and h together, and b is below min_coverage.
  t.same(
    rowsWith(trace, 'kind').map(({ kind, y }) => [kind, y]),
    [
      ['TREATED', 0.8],
      ['CONTROL', 0.6],
    ],
  );
  t.match(rowsWith(diff, 'valid'), [{ kind: 'treated − control', y: 0.3, valid: 20, at: 100 }]);
  t.same(
    rowsWith(m.layer[1], 'kind').map(({ x, x2, y, kind, stars }) => [x, x2, y, kind, stars]),
    [[50, 150, -0.4, 'Lower in treated', '**']],
  );
  t.match(m.title.subtitle.join(), 'Bars beyond the axis: 1.');
  t.match(rowsWith(h, 'kind'), [{ kind: 'q > 0.05', stars: /^$/ }]);
});

t.test('bars follow the order of group_names, as the difference does', async (t) => {
  const [panel, axis] = await draw(
    t,
    '[d]\ntype=dmr_bar\nfile=dmrs.bed\nmodification_type=hmc\ngroup_names=TREATED;CONTROL\nuse_qvalues=False',
  );
  t.match(rowsWith(panel, 'kind'), [{ y: -0.3, kind: 'Lower in control', stars: '**' }]);
  t.equal(axis.layer[0].encoding.x.title, 'Position on c (bp)');
  await t.rejects(draw(t, INI.replace('TREATED;', 'SICK;')), /sheet.csv: has no group "SICK"; it has control, treated/);
});

t.test('smoothing weighs by coverage and distance, and does not cross a gap', async (t) => {
  const calls = [
    { position: 0, mod: 9, valid: 9 },
    { position: 20, mod: 0, valid: 1 },
  ];
  const [atFirst, between, far] = smoothed(calls, [0, 10, 41], 10);
  t.strictSame([atFirst, between.toFixed(12), far], [9 / (9 + Math.exp(-2)), (0.9).toFixed(12), NaN]);
});

t.test('bins lose no call', async (t) => {
  const rows = Array.from({ length: 20_000 }, (_, at) => ({
    chrom: 'c',
    start: at,
    end: at + 1,
    name: 'm',
    strand: '.',
    sites: 1,
    counts: [at % 8, 7],
  }));
  const bins = new SiteBins(['a'], 'm', 0);
  for await (const batch of tableFrom({ columns: ['a:mod', 'a:valid'] }, rows).batches) bins.add(batch, false);
  t.equal(bins.binWidth, 8);
  t.equal(
    bins
      .list()
      .map(({ position, counts }) => `${position} ${counts}`)
      .join(),
    Array.from({ length: 2500 }, (_, bin) => `${8 * bin + 4} 28,56`).join(),
  );
});

t.test('genes share a row only if their names clear each other', async (t) => {
  const gene = (name, start) => ({ name, start, end: start + 10, strand: 0 });
  const rowsOf = (...genes) =>
    packGenes(genes, { region: { start: 0, end: 500 }, width: 500 }, true).map(({ row }) => row);
  t.same(rowsOf(gene('A', 100), gene('B', 150)), [0, 0]);
  t.same(rowsOf(gene('A long name of a gene', 100), gene('B', 150)), [0, 1]);
});

t.test('the tool', async (t) => {
  const files = Object.fromEntries(
    Object.entries({ ...FILES, 't.ini': INI }).map(([name, text]) => [`in/${name}`, text]),
  );
  const { run, refuses } = workspace(t, files);
  const texts = textsOf(await run('plot-tracks -tf in/t.ini -r c:90-110 -p 1000'));
  t.ok(texts.includes('c:0-1,110') && texts.includes('100% sure; #1'), 'paths beside the file, and padding');

  const flags = '-r c:0-200 -s in/sheet.csv -c kind --genes in/genes.gtf';
  const fromTable = await run(`plot-tracks ${flags} < in/sites.tsv`);
  t.ok(textsOf(fromTable).includes('← G&1'));
  t.equal(
    await run(`zarr-write s.zarrz < in/sites.tsv && plot-tracks ${flags} s.zarrz`),
    fromTable,
    'a store draws as its table',
  );
  await refuses('plot-tracks -tf in/t.ini -r c in/sites.tsv', /names its own data/, 2);
});
