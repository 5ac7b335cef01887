import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { matchExpression } from '#lib/genes/expression.js';
import { ROOT } from '../support/paths.js';
import { listener } from '../support/reports.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const { run, rows, attempt, refuses } = workspace(t, {
  'genes.gtf': readFileSync(join(ROOT, 'test/fixtures/annotation/gencode.gtf')),
  'a.tsv': tsv('ENSG90000000001 UP', 'ENSG90000000002.4 DOWN'),
  'b.csv': 'gene_id,status\nENSG90000000002.1,NDE\n',
  'contigs.txt': '1\n2\n',
  'sites.tsv': siteTable({ columns: 's:mod s:valid' }, 'chr1 999 1000 m 1 + 1 2', 'chr1 6000 6001 m 1 + 3 4'),
});

t.test('the gene table', async (t) => {
  const table = tsv(
    '#chrom start end gene_id gene_name strand biotype description expression_a expression_b',
    'chr1 1000 2000 ENSG90000000001.4 ALPHA + protein_coding . UP .',
    'chr1 5000 6000 ENSG90000000002.4 BETA - protein_coding . DOWN NDE',
  );
  t.equal(await run('gff-genes genes.gtf --expression a=a.tsv --expression b=b.csv'), table);
  const asModalysis = `gff-genes --input-path genes.gtf --output-path . --output-name plain --port 8000 &&
    gff-genes --gff-path plain.modalysis --expression-paths a.tsv b.csv --expression-labels a b`;
  const withoutStrands = await run(`${asModalysis} --output-name both && cut -f 1-4,6 both.modalysis`);
  const expected = [
    ['CHROMOSOME', 'START', 'END', 'GENE_ID', 'EXPRESSION'],
    ['chr1', 1000, 2000, 'ENSG90000000001.4', 'a: UP'],
    ['chr1', 5000, 6000, 'ENSG90000000002.4', 'a: DOWN; b: NDE'],
  ];
  t.equal(withoutStrands, tsv(...expected), "in two steps, with modalysis's flags and its columns");
});

t.test('--feature', async (t) => {
  const spans = (flags) => rows(`gff-genes genes.gtf --feature ${flags} | cut -f 1-3,5-7`);
  t.same(await spans('promoter --promoter-size 1500'), [
    'chr1 0 1000 ALPHA + promoter',
    'chr1 6000 7500 BETA - promoter',
  ]);
  t.same(await spans('tss'), ['chr1 800 1200 ALPHA + tss', 'chr1 5800 6200 BETA - tss']);
  t.same(await spans('3utr'), ['chr1 1700 2000 ALPHA + 3utr', 'chr1 5000 5200 BETA - 3utr']);
  t.same(await spans('exon --biotypes lncRNA'), ['chr1 8000 8500 GAMMA + exon']);
  t.same(await rows('bed-window sites.tsv --regions <(gff-genes genes.gtf --feature promoter)'), [
    'chr1 0 1000 m 1 . 1 2 ENSG90000000001.4 ALPHA + promoter',
    'chr1 6000 7000 m 1 . 3 4 ENSG90000000002.4 BETA - promoter',
  ]);
});

t.test('a last part that tells genes apart is no version', async (t) => {
  const ids = ['F1.1', 'F1.2', 'F2.1', 'G3.7'].map((id) => ({ id }));
  const statuses = new Map(Object.entries({ F1: 'UP', 'F2.2': 'UP', G3: 'DOWN' }));
  t.same([...matchExpression(ids, statuses, 'de.tsv', listener())], [['G3.7', 'DOWN']]);
  const report = listener();
  const genes = [{ id: 'SimT.01.0010' }, { id: 'SimT.01.0020' }];
  t.same([...matchExpression(genes, new Map([['SimT.01', 'UP']]), 'de.tsv', report)], []);
  t.match(
    report.said(),
    "de.tsv names no gene: it has SimT.01, and the genes' ids are like SimT.01.0010, SimT.01.0020",
  );
});

t.test('mismatches', async (t) => {
  const { stderr } = await attempt('gff-genes genes.gtf --allowed-chromosomes contigs.txt');
  t.match(stderr, 'warning: --allowed-chromosomes names no contig of the input: it has 1, 2, and the input has chr1');
  await refuses('gff-genes genes.gtf --expression-paths a.tsv,b.csv --expression-labels a', /unequal length/, 2);
  await refuses('gff-genes genes.gtf --expression a.tsv', /takes LABEL=FILE/, 2);
  await refuses('gff-genes genes.gtf --expression a=a.tsv -o a.tsv', /both an input and an output/, 2);
});
