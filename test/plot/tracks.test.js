import { standardSections } from '#lib/formats/tracks-file/standard.js';
import { Look } from '#lib/plot/look.js';
import { Annotations } from '#lib/plot/tracks/annotations.js';
import { SiteSources } from '#lib/plot/tracks/read-sites.js';
import t from 'tap';
import { formatIni, parseIni } from '#lib/formats/tracks-file/ini.js';
import { tracksOf } from '#lib/formats/tracks-file/tracks-file.js';
import { InputError } from '#lib/io/errors.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { tracksPlot } from '#lib/plot/tracks/figure.js';
import { packGenes } from '#lib/plot/tracks/genes.js';
import { SiteBins } from '#lib/plot/tracks/site-bins.js';
import { bandwidthFor, smoothed } from '#lib/plot/tracks/smooth.js';
import { parseRegion } from '#lib/table/region.js';
import { Random } from '../../examples/simulate/random.js';
import { rowsWith, textsOf } from '../support/figures.js';
import { samText } from '../support/modbam.js';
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
  'segments.bed': tsv(
    'c 0 100 same 1 9 m:1 m:2 m:10 m:20 0.1 0.2 -0.1',
    'c 100 200 different 9 9 m:1 m:9 m:10 m:19 0.1 0.19 -0.09',
  ),
  'marks.bed': tsv('c 10 20 first', 'c 500 600 far'),
  'reads.sam': samText({ c: 1000 }, [
    'one 0 c 11 60 6M * 0 0 CGCGCG * MM:Z:C+m?,0,0,0; ML:B:C,255,0,140 HP:i:1',
    'two 16 c 11 60 2M2D2M * 0 0 CGCG * MM:Z:C+m?,0,0;C+h?,0,0; ML:B:C,255,0,0,255 HP:i:2',
    'three 0 c 31 60 2M * 0 0 CG * MM:Z:C+m?,0; ML:B:C,0',
    'far 0 c 501 60 2M * 0 0 CG * MM:Z:C+m?,0; ML:B:C,0',
  ]),
  'implicit.sam': samText({ c: 1000 }, [
    'cpgs 0 c 11 60 7M * 0 0 CCGACGC * MM:Z:C+m,1; ML:B:C,255',
    'reverse 16 c 21 60 4M * 0 0 GCGG * MM:Z:C+m,1; ML:B:C,255',
    'plant 0 c 31 60 4M * 0 0 CACA * MM:Z:C+m,0; ML:B:C,255',
  ]),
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
  const tracks = read(text.replace(/\w+\.(tsv|csv|bed|gtf|sam)/g, path), report);
  const region = parseRegion('c:0-200');
  const sources = { region, sites: new SiteSources(region, report), annotations: new Annotations(report), report };
  return (await tracksPlot(tracks, sources))(new Look()).vconcat;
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
    rowsWith(trace.layer[1], 'kind').map(({ kind, y }) => [kind, y]),
    [
      ['TREATED', 0.8],
      ['CONTROL', 0.6],
    ],
  );
  t.match(rowsWith(diff, 'valid'), [{ kind: 'treated − control', y: 0.3, valid: 20, at: 100 }]);
  t.same(
    rowsWith(m.layer[2], 'kind').map(({ x, x2, y, kind, stars }) => [x, x2, y, kind, stars]),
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

t.test(
  'single reads are grouped by haplotype, with a mark for each sure call at its place on the reference',
  async (t) => {
    const [panel] = await draw(t, '[r]\ntype=reads\nfile=reads.sam');
    t.same(
      rowsWith(panel, 'text').map(({ text }) => text),
      ['Haplotype 1 (1 read)', 'Haplotype 2 (1 read)', 'Unphased (1 read)'],
    );
    const readAt = new Map(rowsWith(panel, 'name').map(({ y, name }) => [y, name]));
    const marks = rowsWith(panel, 'kind').map(
      ({ x, y, kind }) => `${readAt.get(y)} ${x} ${['m', 'other', 'none'][kind]}`,
    );
    // The reverse read's first C lies at its right end, beyond the deletion.
    t.same(marks.sort(), ['one 10 m', 'one 12 none', 'three 30 none', 'two 11 other', 'two 15 m']);
    t.match(panel.title.subtitle.join(' '), '1 call of 6 ');
    const [together] = await draw(t, '[r]\ntype=reads\nfile=reads.sam\ngroup_by=none');
    t.match(rowsWith(together, 'text'), [{ text: 'reads (3 reads)' }]);
  },
);

t.test('a read that lists only CpGs gets no marks at the cytosines that its tag merely implies', async (t) => {
  const [panel] = await draw(t, '[r]\ntype=reads\nfile=implicit.sam');
  const marks = rowsWith(panel, 'kind').map(({ x, kind }) => `${x} ${kind === 0 ? 'm' : 'none'}`);
  t.same(marks.sort(), ['11 m', '14 none', '22 m', '30 m', '32 none']);
});

t.test('coverage, BED and highlight tracks, fitted axes, and segments that are the same', async (t) => {
  const [depth, bed, bars] = await draw(
    t,
    `[c]\ntype=coverage\nzarr=sites.tsv\nmetadata=sheet.csv\ngroup=kind\nmodification_type=mc
[b]\ntype=bed\nfile=marks.bed\n[h]\ntype=vhighlight\nregions=c:50-60\nfile=marks.bed
[d]\ntype=dmr_bar\nfile=segments.bed\nymin=auto\nymax=auto`,
  );
  t.match(rowsWith(depth, 'valid'), [
    { kind: 'control', y: 5.5 },
    { kind: 'treated', y: 10 },
  ]);
  t.same(
    rowsWith(bed.layer[1], 'name').map(({ x, x2, name }) => [x, x2, name]),
    [[10, 20, 'first']],
  );
  for (const panel of [depth, bed, bars])
    t.same(panel.layer[0].data.values, [
      { x: 50, x2: 60 },
      { x: 10, x2: 20 },
    ]);
  t.same(
    rowsWith(bars, 'kind')
      .map(({ x, kind }) => `${x} ${kind}`)
      .sort(),
    ['0 No difference', '100 Higher in b'],
  );
  t.same(bars.layer[2].encoding.y.scale.domain, [0, 0.1]);
  const colors = (panel, channel) => panel.layer[2].encoding[channel].scale.range;
  t.same(
    colors(depth, 'color').filter((color) => colors(bars, 'fill').includes(color)),
    [],
    'a colour means one thing',
  );
});

t.test('lines cross the gaps between clusters of sites', async (t) => {
  const bins = Array.from({ length: 200 }, (_, at) => ({
    position: 1000 * Math.floor(at / 20) + (at % 20),
    mod: 1,
    valid: 2,
  }));
  const bandwidth = bandwidthFor(bins, { start: 0, end: 10_000 });
  t.same(smoothed(bins, [510, 4510], bandwidth), [0.5, 0.5]);
});

t.test('the tool finds a gene by name, and draws the codes that are there', async (t) => {
  const { run, refuses } = workspace(t, { ...FILES, 'a.bed': tsv('c 5 6 a 4 + 5 6 0 4 50 2 2 0 0 0 0 0') });
  const texts = textsOf(await run("plot-tracks sites.tsv -r 'g&1' -p 5 --genes genes.gtf --smooth 7"));
  t.same(
    ['G&1', 'c:15-125', '5mC', '5hmC'].filter((text) => !texts.includes(text)),
    [],
  );
  t.match(texts.join(), 'σ = 7 bp');
  t.equal(await run('plot-tracks a.bed -r c'), await run('plot-tracks a.bed -r c --codes a'));
  const fromFlags = await run(
    'plot-tracks reads.sam -r c:0-99 --bed marks.bed --highlight c:1-5 --save-tracks-file t.ini',
  );
  t.equal(await run('plot-tracks -tf t.ini -r c:0-99'), fromFlags);
  await refuses('plot-tracks a.bed sites.tsv -r c', /pileup-merge/, 2);
  t.match(await run('plot-tracks sites.tsv -r BRCA9 --genes genes.gtf 2>&1 || true'), /"BRCA9" is neither a gene/);
});
