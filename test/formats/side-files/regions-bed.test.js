import t from 'tap';
import { readRegions } from '#lib/formats/side-files/regions-bed.js';
import { listener } from '../../support/reports.js';
import { tsv, workspace } from '../../support/shell.js';
import { formsOf } from './forms.js';

const { write, path } = workspace(t);
const HEADER = ['chrom', 'start', 'end', 'name', 'score', 'strand'];
const ROWS = [['chr2', 100000, 250000, 'CpG: 47', 0, '-'], ['chr1', 0, 30000, 'ré', 5, '+']]; // prettier-ignore
const CLEAN = ['chr2 100000 250000 - CpG: 47', 'chr1 0 30000 + ré'];
const BED = tsv(...ROWS);

async function read(content, report = listener()) {
  write('regions', content);
  const regions = await readRegions(path('regions'), report);
  const names = regions.extras[regions.extraColumns.indexOf('name')];
  return names.map((name, at) =>
    [regions.chromOf(at), regions.start[at], regions.end[at], '+-.'[regions.strand[at]], name].join(' '),
  );
}

t.test('every form gives the clean result', async (t) => {
  const forms = [
    ...formsOf(ROWS),
    ...formsOf([HEADER, ...ROWS]).map(([name, content]) => [`a header and ${name}`, content]),
    ['a title and a track line', `My regions\ntrack name=x\n#${tsv(HEADER)}${BED}`],
    ['other column order', tsv(...[HEADER, ...ROWS].map((cells) => cells.toReversed()))],
    ["R's row names", [['""', ...HEADER], ...ROWS.map((cells, at) => [`"${at + 1}"`, ...cells])].join('\n')],
    ["R's round numbers", BED.replace('100000', '1e+05')],
    ["pandas's floats", BED.replace('30000', '30000.0')],
    ['an exponent that keeps all digits', BED.replace('250000', '2.50000E+05').replace('\t0\t3', '\t0E+00\t3')],
    ["BioMart's strands", tsv(HEADER) + BED.replace('-', '-1').replace('+', '1')],
    ['spaces between the first three', BED.replace('chr1\t0\t', 'chr1 0 ')],
  ];
  for (const [name, content] of forms) t.same(await read(content), CLEAN, name);
  t.same(await read('chrom start end name strand\nchr1 1 2 a -'), ['chr1 1 2 - a'], 'spaces throughout');
});

t.test('a number that could be misread is refused', async (t) => {
  for (const end of ['30 000', '30\u00a0000', '30,000', '30.000', '3.00E+04', '-5', 'NA', '4294967296'])
    await t.rejects(read(BED.replace('30000', end)), `:2: the end "${end}" is not a plain whole number`, end);
  await t.rejects(read(BED.replace('100000\t250000', '100,000\t250,000')), /:1: the start "100,000"/);
});

t.test('what else is wrong is named', async (t) => {
  await t.rejects(read(BED.replace('250000', '5')), /:1: the region ends at 5, before its start/);
  await t.rejects(read(`chr1\tx\ty\n${BED}`), /:1: "chr1 x y" is neither a region nor a header/);
  await t.rejects(read(tsv(HEADER) + BED.replace('+', 'up')), /:3: the strand "up" is not/);
  await t.rejects(read('# none\n'), /has no regions/);
  const report = listener();
  await read(tsv('seqnames start end width name', 'chr1 11 20 10 a'), report);
  t.match(report.said(), /widths show 1-based starts/);
});

t.test("islands are a BED or UCSC's table", async (t) => {
  const header = ['#bin', 'chrom', 'chromStart', 'chromEnd', 'name', 'length'];
  const row = [585, 'chr1', 100, 900, 'CpG: 80', 800];
  for (const text of [tsv(header, row), tsv(row), tsv(row.slice(1))])
    t.same(await read(text), ['chr1 100 900 . CpG: 80']);
  t.same(await read(tsv('1 100 900 a')), ['1 100 900 . a'], 'a numbered contig is not a bin');
});

t.test("R's write.table, whose header is one name short", async (t) => {
  const named = ROWS.map((cells, at) => [7 - at, ...cells]);
  const quoted = (cells) => cells.map((cell, at) => (at === 0 || isNaN(cell) ? `"${cell}"` : cell)).join(' ');
  t.same(await read(tsv(HEADER, ...named)), CLEAN);
  t.same(await read([HEADER, ...named].map(quoted).join('\n')), CLEAN, 'with spaces and quotes, as by default');
  t.same(await read(tsv('chr start end name', '1 1 100 200 a', '2 1 300 400 b')), ['1 100 200 . a', '1 300 400 . b']);
  const unnamedLast = tsv('chr start end name', '1 100 200 300 x', '1 400 500 600 y');
  t.same(await read(unnamedLast), ['1 100 200 . 300', '1 400 500 . 600'], 'row names are never repeated');
});

t.test('tables joined with cat', async (t) => {
  t.same(await read(tsv(HEADER, ROWS[0], HEADER, ROWS[1])), CLEAN);
});
