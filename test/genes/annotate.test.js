import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Overlaps, SpanIndex } from '#lib/table/span-index.js';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from '../support/paths.js';
import { rowsOf, tsv, workspace } from '../support/shell.js';

const GENES = tsv(
  '#chrom start end gene_id gene_name strand',
  'c 5000 6000 plus P +',
  'c 2000 3000 minus M -',
  'c 0 10000 long L +',
);
// ALPHA is on + at 1000-2000 and BETA on - at 5000-6000. Their parts are in read-gff.test.js.
const GFF = readFileSync(join(ROOT, 'test/fixtures/annotation/gencode.gff3'));

t.test('overlaps agree with counting base by base', async (t) => {
  const random = new Random('spans');
  const spanOf = (longest, start = random.integer(0, 400)) => ({ start, end: start + random.integer(0, longest) });
  const owners = Array.from({ length: 40 }, () => Array.from({ length: 3 }, () => spanOf(random.pick([5, 30, 300]))));
  const index = new SpanIndex();
  owners.forEach((spans, owner) => index.add(owner, 'c', spans));
  const overlaps = new Overlaps(owners.length);
  const queries = Array.from({ length: 300 }, () => spanOf(60));
  const found = queries.map(({ start, end }) => {
    overlaps.find(index.on('c'), start, end);
    return [...overlaps.owners.subarray(0, overlaps.count)].map((owner) => `${owner}:${overlaps.bases[owner]}`).join();
  });
  const expected = queries.map(({ start, end }) => {
    const bases = Array.from({ length: end - start }, (_, offset) => start + offset);
    const count = (spans) => bases.filter((base) => spans.some((span) => span.start <= base && base < span.end)).length;
    return owners.flatMap((spans, owner) => (count(spans) > 0 ? `${owner}:${count(spans)}` : [])).join();
  });
  t.same(found, expected);
});

t.test('--genes', async (t) => {
  const regions = tsv(
    'c 4000 4001 a',
    'other 1 2 b',
    'c 1999 3001 c',
    'c 5999 6001 d',
    'c 10999 11000 e',
    'c 11000 11001 f',
  );
  const { rows, attempt } = workspace(t, { 'genes.tsv': GENES, 'in.bed': regions });
  t.same(await rows('bed-annotate --genes genes.tsv in.bed'), [
    'c 4000 4001 a plus long .',
    'other 1 2 b . . .',
    'c 1999 3001 c minus minus,long minus',
    'c 5999 6001 d . plus,long plus',
    'c 10999 11000 e . . long',
    'c 11000 11001 f . . .',
  ]);
  const flags = '--ignore-strand --promoter-size 10 --enhancer-size 2000';
  t.same(await rows(`printf 'c\\t1980\\t1991\\nc\\t4980\\t4990\\n' | bed-annotate --genes genes.tsv ${flags}`), [
    'c 1980 1991 minus long .',
    'c 4980 4990 . long minus',
  ]);
  const { stderr } = await attempt("printf '1\\t1\\t2\\n' | bed-annotate --genes genes.tsv");
  t.match(stderr, 'warning: genes.tsv names no contig of the input: it has c, and the input has 1');
});

t.test("anyone's table keeps its head and its text", async (t) => {
  const table = '# a remark\r\nChromosome\tStart\tEnd\tnote\r\nc\t4e+03\t4001\t"x" 007\r\n';
  const { run, refuses } = workspace(t, { 'genes.tsv': GENES, 'in.tsv': table, 'ragged.bed': tsv('c 1 2 a', 'c 1 2') });
  t.equal(
    await run('bed-annotate --genes genes.tsv in.tsv | tee out.tsv'),
    '# a remark\nChromosome\tStart\tEnd\tnote\tpromoter\tbody\tenhancer\nc\t4e+03\t4001\t"x" 007\tplus\tlong\t.\n',
  );
  await refuses('bed-annotate --genes genes.tsv out.tsv', /already has a column "promoter"/);
  await refuses('bed-annotate --genes genes.tsv ragged.bed', /ragged.bed:2: this row has 3 columns/);
  await refuses('bed-annotate in.tsv', /give --genes/, 2);
});

t.test("modality's columns", async (t) => {
  const { run, rows, refuses } = workspace(t, {
    'genes.gff3': GFF,
    'islands.txt': tsv([585, 'chr1', 20000, 21000, 'CpG: 9'], [585, 'chr1', 24000, 25000, 'CpG: 9']),
    'in.bed': tsv(
      '#chrom start end',
      'chr1 900 1300',
      'chr1 5100 6100',
      'chr1 8400 8500',
      'chr1 15000 31000',
      'chr1 29000 29001',
    ),
  });
  const all = await run('bed-annotate --gff3 genes.gff3 --islands islands.txt in.bed');
  t.match(all, /^#chrom\tstart\tend\tName\tAnnotation\tOverlap\tOverlap_fraction\n/);
  t.same(rowsOf(all), [
    'chr1 900 1300 ALPHA;ALPHA;ALPHA;ALPHA promoter;5utr;exon;gene 100;100;200;300 0.25;0.25;0.5;0.75',
    'chr1 5100 6100 BETA;BETA;BETA;BETA;BETA promoter;5utr;3utr;exon;gene 100;100;100;400;900 0.1;0.1;0.1;0.4;0.9',
    'chr1 8400 8500 GAMMA;GAMMA exon;gene 100;100 1;1',
    // The 3000 bases between the islands are all shore.
    'chr1 15000 31000 .;.;. cpg_island;cpg_shore;cpg_shelve 2000;7000;4000 0.125;0.4375;0.25',
    'chr1 29000 29001 . . . .',
  ]);
  const kinds = (flags) => rows(`bed-annotate -gff3 genes.gff3 ${flags} in.bed | cut -f 5 | sed -n 2,4p`);
  t.same(await kinds('--min-overlap 0.5'), ['exon;gene', 'gene', 'exon;gene']);
  t.same(await kinds('-mo 1.0'), ['.', '.', 'exon;gene']);
  t.same(await kinds('-mo 201 --annotate exon,promoter'), ['.', 'exon', '.']);
  await refuses(
    'bed-annotate --gff3 genes.gff3 --annotate cpg_clusters in.bed',
    /needs --cpg-island-annotation-file/,
    2,
  );
  await refuses('bed-annotate --gff3 in.bed /dev/null', /in.bed: is not a GFF3 or GTF/);
});

t.test('--nearest', async (t) => {
  // GAMMA is on + at 8000-8500. ALPHA's intron is 1200-1500, and BETA's 5300-5800.
  const expected = [
    ['chr1 900 1000', 'ALPHA promoter ALPHA -1'],
    ['chr1 999 1100', 'ALPHA promoter ALPHA 0'],
    ['chr1 1190 1300', 'ALPHA exon ALPHA 190'],
    ['chr1 1200 1500', 'ALPHA intron ALPHA 200'],
    ['chr1 3000 3100', '. intergenic ALPHA 2000'],
    ['chr1 4000 4100', '. intergenic BETA 1900'],
    ['chr1 5400 5500', 'BETA intron BETA 500'],
    ['chr1 6000 6010', 'BETA promoter BETA -1'],
    ['chr1 1900 7100', 'ALPHA,BETA,GAMMA promoter BETA 0'],
    ['chr1 9000 9001', '. intergenic GAMMA 1000'],
    ['chrU 0 5', '. intergenic . NA'],
  ];
  const { rows, refuses } = workspace(t, { 'g.gff3': GFF, 'r.bed': tsv(...expected.map(([place]) => place)) });
  const before = await rows('bed-annotate --gff3 g.gff3 r.bed');
  t.same(
    await rows('bed-annotate --gff3 g.gff3 --nearest r.bed'),
    before.map((row, index) => `${row} ${expected[index][1]}`),
  );
  t.same(
    await rows('bed-annotate --genes <(cat g.gff3) --nearest --min-overlap 20 r.bed | sed -n "3p;10p" | cut -f 7-'),
    ['ALPHA intron ALPHA 190', '. intergenic BETA -3001'],
    'only coding genes, and overlaps that are long enough',
  );
  await refuses('bed-annotate --islands r.bed --nearest r.bed', /--nearest needs/, 2);
});
