import t from 'tap';
import { readGenes } from '#lib/formats/gene-tables/read-genes.js';
import { modkitRow, testedTable } from '../../support/dmr-tables.js';
import { listener } from '../../support/reports.js';
import { siteTable, tsv, workspace } from '../../support/shell.js';

const PILEUP = 'CHROMOSOME START END MODIFICATION N_VALID_COV N_MOD';
const { write, path, run, rows, refuses } = workspace(t, {
  'cohort.tsv': siteTable(
    { columns: 'a:mod a:valid b:mod b:valid c:mod c:valid d:mod d:valid' },
    'c 1 2 m 1 + 1 3 0 2 0 0 0 0',
    'c 2 3 m 1 + 1 2 0 2 0 0 0 0',
    'c 3 4 m 1 + 9 9 0 0 0 0 0 0',
    'c 4 5 m 1 + 1 4 0 0 0 0 0 0',
    'c 4 5 m 1 - 1 1 2 3 0 0 0 0',
    'c 5 6 h 1 + 0 0 1 2 1 2 1 2',
  ),
});

t.test('a pileup, there and back', async (t) => {
  const expected = tsv(PILEUP, 'c 1 2 m 3 1', 'c 2 3 m 2 1', 'c 3 4 m 9 9', 'c 4 5 m 4 1', 'c 4 5 m 1 1');
  t.equal(await run('export-modalysis --sample-ids a cohort.tsv | tee a.modalysis'), expected);
  const sites = ['c 1 2 m 1 . 1 3', 'c 2 3 m 1 . 1 2', 'c 3 4 m 1 . 9 9', 'c 4 5 m 1 . 2 5'];
  const table = await run('pileup-merge a.modalysis');
  t.ok(table.endsWith(tsv('a:mod a:valid', ...sites)), 'the strands of a position are added', { table });
  t.same(await rows('tail -n +2 a.modalysis | site-filter'), sites, 'with no header');
  await refuses('export-modalysis cohort.tsv', /pick one of a, b, c, d/, 2);
});

t.test('a merged pileup, there and back', async (t) => {
  const header = `${PILEUP} TOTAL_FILES N_FILES`;
  t.equal(
    await run('export-modalysis --table merged cohort.tsv | tee all.modalysis'),
    tsv(header, 'c 1 2 m 5 1 4 2', 'c 4 5 m 8 4 4 2', 'c 5 6 h 6 3 4 3'),
  );
  t.same(await rows('site-filter all.modalysis'), ['c 1 2 m 1 . 1 5', 'c 4 5 m 1 . 4 8', 'c 5 6 h 1 . 3 6']);
  t.equal(
    await run('export-modalysis --table merged --min-file-coverage 51 cohort.tsv'),
    tsv(header, 'c 5 6 h 6 3 4 3'),
  );

  write('x/s.modalysis', tsv(PILEUP, 'c 9 10 21839 4 1', 'c 1 2 m 9 1'));
  write('y/s.modalysis', tsv('c 9 10 21839 1 1'));
  t.equal(
    await run('export-modalysis --pileup-paths x/s.modalysis y/s.modalysis'),
    tsv(header, 'c 9 10 21839 5 2 2 2'),
  );
});

t.test('genes, there and back', async (t) => {
  const header = '#chrom start end gene_id gene_name strand biotype description expression_a expression_b';
  write(
    'genes.tsv',
    tsv(header, ['c', 1, 9, 'g', 'G', '-', '.', "5' end; a kinase", 'UP', 'NDE'], 'c 20 30 h H + . . . .'),
  );
  const text = await run('export-modalysis --table genes genes.tsv');
  const body = tsv(['c', 1, 9, 'g', "5' end; a kinase", 'a: UP; b: NDE'], ['c', 20, 30, 'h', '', '']);
  t.equal(text, tsv('CHROMOSOME START END GENE_ID DESCRIPTION EXPRESSION') + body);
  for (const content of [text, body]) {
    write('genes.modalysis', content);
    const { genes, expression } = await readGenes(path('genes.modalysis'), listener());
    t.has(genes, [
      { start: 1, end: 9, id: 'g', description: "5' end; a kinase" },
      { id: 'h', description: '' },
    ]);
    t.same(
      [...expression].map(([label, statuses]) => [label, ...statuses]),
      [
        ['a', ['g', 'UP']],
        ['b', ['g', 'NDE']],
      ],
    );
  }
});

t.test('DMRs', async (t) => {
  const header = 'CHROMOSOME START END SCORE MAP_BASED_P_VALUE EFFECT_SIZE PCT_A_SAMPLES PCT_B_SAMPLES';
  write('modkit.bed', tsv(modkitRow(23, 7, { pctB: 66 })));
  t.equal(
    await run('export-modalysis --table dmrs modkit.bed | dmr-filter --min-score 5'),
    tsv(header, 'c 7 8 5 0.05 -0.25 50 66'),
  );
  write('tested.bed', testedTable('0 10 m a b 0.3 0.001 0.05'));
  write('genes.bed', tsv('c 5 50 g 0 -'));
  t.equal(
    await run('bed-annotate --genes genes.bed tested.bed | export-modalysis --table dmrs'),
    tsv(`${header} PROMOTER BODY ENHANCER`, ['c', 0, 10, 'NA', 0.001, -0.3, 'NA', 'NA', '', 'g', 'g']),
  );
  await refuses('export-modalysis --table dmrs --min-reads 9 modkit.bed', /--min-reads is for --table merged/, 2);
});
