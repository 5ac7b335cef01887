import t from 'tap';
import { testedTable } from '../support/dmr-tables.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

t.test('export-bedgraph', async (t) => {
  const { rows, refuses } = workspace(t, {
    't.tsv': siteTable(
      { columns: 'a:mod a:valid b:mod b:valid' },
      ...['c 1 2 h 1 + 1 8 1 2', 'c 1 2 m,CG,0 1 + 2 8 1 3', 'c 1 2 m,CGCG,2 1 + 2 8 1 3', 'c 1 2 m 1 - 8 8 0 0'],
      ...['c 2 3 m 1 + 1 2 0 0', 'c 2 3 m 1 - 1 4 0 0', 'c 3 4 m 1 - 0 4 0 0', 'c 4 5 m 1 . 1 2 0 0'],
    ),
  });
  t.same(await rows('export-bedgraph --sample-ids a -m h,m --negative-strand-values t.tsv'), [
    'c 1 2 37.5',
    'c 2 3 -25',
    'c 3 4 0',
    'c 4 5 50',
  ]);
  t.same(await rows('export-bedgraph --sample-ids b -m m t.tsv'), ['c 1 2 33.333336']);
  await refuses('export-bedgraph -m m t.tsv', /--sample-ids/, 2);
  await refuses('export-bedgraph --sample-ids a t.tsv', /--mod-codes/, 2);
  await refuses('export-bedgraph --sample-ids a -m a,m t.tsv', /different bases/, 2);
  await refuses('export-bedgraph --sample-ids b -m h,m t.tsv', /not from the same reads/);
  await refuses('export-bedgraph --sample-ids a -m f t.tsv', /no row has the code f/);
});

t.test('export-bedgraph --column', async (t) => {
  const { rows, refuses, attempt } = workspace(t, {
    'dmrs.bed': testedTable('0 10 m a b -0.25 1e-250 0.5', '10 20 m a b NA NA NA', '20 30 m a b 0.125 0.5 1'),
    'two.bed': testedTable('0 10 m a b 0.1 1 1', '10 20 m a c 0.2 1 1'),
    'fst.tsv': tsv(
      'chrom start end population1 population2 fst',
      'c 1 100 A B 0.5',
      'c 101 200 A B 0.1',
      'c 101 200 A C 0',
    ),
  });
  t.same(await rows('export-bedgraph --column mod_difference dmrs.bed'), ['c 0 10 -0.25', 'c 20 30 0.125']);
  t.same(await rows('export-bedgraph --column dmr_pvalue --region c:0-15 dmrs.bed'), ['c 0 10 1e-250']);
  t.match((await attempt('export-bedgraph --column 10 dmrs.bed')).stderr, 'skipped 1 rows with no finite value');
  t.same(await rows('head -n 3 fst.tsv | export-bedgraph --column fst'), ['c 0 100 0.5', 'c 100 200 0.1'], 'from 1');
  t.match(await attempt('export-bedgraph --column fst fst.tsv'), {
    exitCode: 1,
    stderr: /:4: this row has the same place/,
  });
  await refuses('export-bedgraph --column mod_difference two.bed', /two.bed:5: a second code or contrast/);
  await refuses('export-bedgraph --column group_1 dmrs.bed', /a number, or NA/);
  await refuses('export-bedgraph dmrs.bed', /--column: group_1/);
  await refuses('grep ^# dmrs.bed | export-bigwig --column 10 -g <(echo c 99)', /a bigWig cannot be empty/);
});
