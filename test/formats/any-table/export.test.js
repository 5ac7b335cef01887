import { readFileSync } from 'node:fs';
import readWorkbook from 'read-excel-file/node';
import t from 'tap';
import { cellsOf } from '#lib/formats/any-table/cells.js';
import { readDelimited } from '#lib/formats/any-table/delimited.js';
import { writeCells } from '#lib/formats/any-table/export.js';
import { silentReporter } from '#lib/io/reporter.js';
import { siteTable, tsv, workspace } from '../../support/shell.js';

const { path, run, rows, refuses } = workspace(t, {
  't.tsv': tsv('##a=b', '#chrom strand n p id note', '1 - 3 1e-300 007 =1+1', '2 + NA -Inf 8 a,"b"<&>'),
  'empty.tsv': tsv('#a b'),
  'ragged.tsv': tsv('#a b', '1 2', '3'),
  'sites.bed': siteTable({ columns: 's:mod s:valid' }, '1 4 5 21839 1 + 1 2', '2 0 1 21839 1 - 0 0'),
});

async function convert(name, format) {
  await writeCells(cellsOf(await readDelimited([path(name)], silentReporter), silentReporter), format, path('out'));
  return readFileSync(path('out'), 'utf8');
}

const OBJECTS = [
  { chrom: '1', strand: '-', n: 3, p: 1e-300, id: '007', note: '=1+1' },
  { chrom: '2', strand: '+', n: null, p: '-Inf', id: '8', note: 'a,"b"<&>' },
];

t.test('names stay text, numbers stay numbers, and nothing becomes a formula', async (t) => {
  t.equal(
    await convert('t.tsv', 'csv'),
    `chrom,strand,n,p,id,note\n1,-,3,1e-300,007,'=1+1\n2,+,NA,-Inf,8,"a,""b""<&>"\n`,
  );
  t.strictSame(JSON.parse(await convert('t.tsv', 'json')), OBJECTS);
  t.equal(await convert('t.tsv', 'ndjson'), OBJECTS.map((object) => `${JSON.stringify(object)}\n`).join(''));
  await convert('t.tsv', 'xlsx');
  t.strictSame((await readWorkbook(readFileSync(path('out'))))[0].data, [
    Object.keys(OBJECTS[0]),
    ...OBJECTS.map(Object.values),
  ]);
  t.strictSame(JSON.parse(await convert('empty.tsv', 'json')), []);
  await t.rejects(convert('ragged.tsv', 'csv'), /ragged.tsv:3: this row has 1 column/);
});

t.test('an Arrow file of a site table reads back as one', async (t) => {
  await run('site-filter sites.bed --binary | export-table -o sites.arrow');
  t.same(await rows('site-filter sites.arrow'), ['1 4 5 21839 1 + 1 2', '2 0 1 21839 1 - 0 0']);
});

t.test("one row past Excel's limit is an error", async () => {
  await refuses('(echo n; seq 1048576) | export-table -o big.xlsx', /larger than a workbook's 1048576 rows/);
});

t.test('a bigWig needs sizes that fit, and rows that do not overlap', async (t) => {
  const { refuses } = workspace(t, {
    'a.bed': siteTable({ rows: 'regions', columns: 's:mod s:valid' }, 'c 0 9 m 2 . 1 2', 'c 5 14 m 2 . 1 2'),
  });
  await refuses('export-bigwig a.bed -o a.bw', /give --sizes/, 2);
  await refuses(
    'export-bigwig a.bed -g <(echo chrc 99) -o a.bw',
    /the contig "c" has no length; the sizes are of chrc/,
  );
  await refuses('export-bigwig a.bed -g <(echo c 3) -o a.bw', /c:5 is past the contig's length, 3/);
  await refuses('export-bigwig a.bed -g <(echo c 99) -o a.bw', /c:5-14 .* overlaps another/);
});

t.test("a bigWig's sizes are held against those that the table declares", async (t) => {
  const { attempt } = workspace(t, {
    a: siteTable({ meta: ['contig=c:50'], columns: 's:mod s:valid' }, 'c 0 1 m 1 . 1 2'),
  });
  t.match(
    (await attempt('export-bigwig a -g <(echo c 99) -o a.bw')).stderr,
    /c has 50 bases in the table and 99 in --sizes/,
  );
  t.equal((await attempt('export-bigwig a -g <(echo c 50) -o a.bw')).stderr, '');
});
