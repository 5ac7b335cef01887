import t from 'tap';
import { siteTable, workspace } from '../support/shell.js';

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
