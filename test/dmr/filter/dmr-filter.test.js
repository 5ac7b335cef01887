import t from 'tap';
import { labelCriteria, limitCriteria } from '#lib/dmr/filter/criteria.js';
import { filterDmrs, unchanged } from '#lib/dmr/filter/filter.js';
import { RegionMerger } from '#lib/dmr/filter/merge.js';
import { readDelimited } from '#lib/formats/any-table/delimited.js';
import { columnsOf } from '#lib/formats/dmr/columns.js';
import { MODKIT_WIDTHS, modkitRow, testedTable } from '../../support/dmr-tables.js';
import { listener } from '../../support/reports.js';
import { rowsOf, tsv, workspace } from '../../support/shell.js';

const { write, path, attempt, rows, refuses } = workspace(t);

async function filter(text, criteria = {}, report = listener()) {
  write('dmrs', text);
  const table = await readDelimited([path('dmrs')], report);
  const columns = columnsOf(table);
  const tests = [...labelCriteria(columns, criteria, 'dmrs'), ...limitCriteria(columns, criteria, 'dmrs', report)];
  const writer = criteria.gap === undefined ? unchanged : new RegionMerger(columns, criteria.gap, 'dmrs', report);
  let output = '';
  for await (const chunk of filterDmrs(table, columns, tests, writer, report)) output += chunk;
  return rowsOf(output);
}
const starts = async (...args) => (await filter(...args)).map((row) => Number(row.split(' ')[1]));

t.test("modalysis's defaults apply to each column that a layout of modkit's has", async (t) => {
  const changes = [{}, { score: 4.99 }, { a: 4 }, { b: 4 }, { p: 0.051 }, { pctA: 49 }, { pctB: 49 }];
  const passing = { 14: [0, 4, 5, 6], 18: [0, 4, 5, 6], 16: [0, 5, 6], 19: [0, 5, 6] };
  for (const width of MODKIT_WIDTHS) {
    const text = tsv(...changes.map((change, start) => modkitRow(width, start, change)));
    t.same(await starts(text), passing[width] ?? [0], `${width} columns`);
    t.same(await starts(text, { minScore: 0, minReads: 4, minDifference: 0.25 }), [
      0,
      1,
      2,
      3,
      ...(passing[width] ?? [0]).slice(1),
    ]);
    t.same(await starts(text, { minDifference: 0.26 }), []);
  }
});

t.test('the names of dmr multi, and segments', async (t) => {
  const header = `chrom start end name score strand x_counts x_total y_counts y_total x_mod_percentages y_mod_percentages x_pct_modified y_pct_modified`;
  t.same(await starts(tsv(header, modkitRow(14, 1), modkitRow(14, 2, { b: 4 }))), [1]);
  const segment = (start, state) => `c ${start} 90 ${state} 50 20 m:1 m:9 m:10.00 m:90.00 0.1 0.9 -0.8`;
  t.same(await starts(tsv(segment(1, 'same'), segment(2, 'different'))), [2]);
});

t.test("dmr-test's table", async (t) => {
  const table = testedTable(
    '0 10 m a b 0.3 0.001 0.05',
    '10 20 m a b -0.2 0.01 0.051',
    '20 30 h a b NA NA NA',
    '30 40 m a c 0.1 1e-300 1e-298',
  );
  t.same(await starts(table), [0, 10, 20, 30], 'has no defaults');
  t.same(await starts(table, { maxQvalue: 0.05 }), [0, 30]);
  t.same(await starts(table, { maxPValue: 0.01, minDifference: 0.2 }), [0, 10]);
  t.same(await starts(table, { codes: ['m'], groups: ['b', 'a'] }), [0, 10]);
  t.same(await starts(table, { minCoverage: 31 }), []);
  await t.rejects(filter(table, { minScore: 5 }), /has no column for --min-score/);
  await t.rejects(filter(table.replace('0.051', '0,051'), { maxQvalue: 1 }), /:5: column 12 is "0,051"/);
  const report = listener();
  await filter(table, { allowedContigs: new Set(['chr1']) }, report);
  t.match(report.said(), '--allowed-chromosomes matches no row: it has chr1, and column 1 has c');
});

t.test('merging', async (t) => {
  const table = testedTable(
    '0 100 m a b 0.3 0.01 0.02',
    '0 100 m a c 0.3 0.01 0.02',
    '100 200 m a b 0.4 0.001 0.01',
    '100 200 h a b 0.3 0.01 0.02',
    '200 300 m a b 0.3 0.01 0.02',
    '300 400 m a b -0.3 0.01 0.02',
    '400 500 m a b -0.3 0.9 0.9',
    '500 600 m a b -0.5 0.002 0.02',
  );
  t.same(await filter(table, { maxQvalue: 0.05, gap: 0 }), [
    'c 0 300 m 10 . a b 30 0.4 0.001 0.01 3 100 200 30',
    'c 0 100 m 10 . a c 30 0.3 0.01 0.02 1 0 100 10',
    'c 100 200 h 10 . a b 30 0.3 0.01 0.02 1 100 200 10',
    'c 300 400 m 10 . a b 30 -0.3 0.01 0.02 1 300 400 10',
    'c 500 600 m 10 . a b 30 -0.5 0.002 0.02 1 500 600 10',
  ]);
  t.equal((await filter(table, { maxQvalue: 0.05, gap: 99 })).length, 5);
  t.equal(
    (await filter(table, { maxQvalue: 0.05, gap: 100 }))[3],
    'c 300 600 m 10 . a b 30 -0.5 0.002 0.02 2 500 600 20',
  );

  const sliding = testedTable('0 100 m a b 1 0 0', '50 150 m a b 1 0 0');
  t.match(await filter(sliding, { gap: 0 }), [/^c 0 150 .* 2 0 100 NA$/], 'overlapping windows have no total');
  t.same(await starts(sliding.replace('c\t50', 'd\t50'), { gap: 0 }), [0, 50], 'contigs stay apart');
  await t.rejects(filter(testedTable('50 150 m a b 1 0 0', '0 100 m a b 1 0 0'), { gap: 0 }), /not sorted/);
  await t.rejects(filter(tsv([...modkitRow(16, 1), 'g', '.', '.']), { gap: 0 }), /before bed-annotate/);
});

t.test('the command', async (t) => {
  write('sites.bed', tsv(modkitRow(16, 1), modkitRow(16, 2, { strand: '-', p: 0.01 }), modkitRow(16, 9, { score: 1 })));
  write('genes.bed', tsv('c 0 5 g 0 +'));
  const { stdout, stderr } = await attempt('dmr-filter sites.bed');
  t.equal(stdout, tsv(modkitRow(16, 1), modkitRow(16, 2, { strand: '-', p: 0.01 })));
  t.match(stderr, "using modalysis's defaults: --max-p-value 0.05 --min-score 5 --min-reads 5\n");
  t.match(stderr, 'skipped 1 rows that fail --min-score 5');
  t.same(await rows('dmr-filter sites.bed --merge-gap 0 | dmr-filter | cut -f 1-3,6,15-'), [
    'c 1 3 . 0.01 -0.25 2 2 3',
  ]);
  t.same(await rows('dmr-filter sites.bed --min-score 99 | bed-annotate --genes genes.bed'), [], 'nothing passes');
  await refuses('dmr-filter genes.bed', /6 tab-separated columns are not a layout of modkit dmr/);
});

t.test('a column added to a table with no header is not taken for another layout', async (t) => {
  for (const width of MODKIT_WIDTHS)
    await t.rejects(filter(tsv([...modkitRow(width, 1), 0.03])), /not a layout of modkit dmr/, `${width} and one`);
});

t.test("modality's table is known without its header", async (t) => {
  const row = (start, q) => `c ${start} ${start + 10} 4 20 0.1 0.6 6 0.5 9 0.0001 ${q}`;
  t.same(await starts(tsv(row(0, 0.01), row(10, 0.2), row(20, 0.04)), { maxQvalue: 0.05 }), [0, 20]);
});
