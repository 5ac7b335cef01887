import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { partOf } from '#lib/formats/gene-tables/gene.js';
import t from 'tap';
import { readAnnotation } from '#lib/formats/gene-tables/read-genes.js';
import { InputError } from '#lib/io/errors.js';
import { Random } from '../../../examples/simulate/random.js';
import { ROOT } from '../../support/paths.js';
import { listener } from '../../support/reports.js';
import { tsv, workspace } from '../../support/shell.js';

const fixture = (name) => readFileSync(join(ROOT, 'test/fixtures/annotation', name), 'utf8');
const { write, path } = workspace(t);

async function read(content, wanted = { parts: true }, report = listener()) {
  write('genes', content);
  return (await readAnnotation(path('genes'), wanted, report)).genes;
}

const spans = (list) => list.map(({ start, end }) => `${start}-${end}`).join(',');
const shapeOf = (gene) =>
  [
    gene.name,
    '+-.'[gene.strand],
    ...[[gene], ...['exons', 'utr5', 'utr3'].map((part) => partOf(gene, part))].map(spans),
  ].join(' ');
const row = (type, start, end, strand, attributes, chrom = 'c') => [
  chrom,
  '.',
  type,
  start,
  end,
  '.',
  strand,
  '.',
  attributes,
];

// Every fixture holds these two genes, and a lncRNA.
const SHAPES = [
  'ALPHA + 1000-2000 1000-1200,1500-2000 1000-1100 1700-2000',
  'BETA - 5000-6000 5000-5300,5800-6000 5900-6000 5000-5200',
];
const KINASE = 'kinase; type 1, putative';
const DIALECTS = {
  'gencode.gff3': ['chr1', 'ENSG90000000001.4', ''],
  'gencode.gtf': ['chr1', 'ENSG90000000001.4', ''],
  'ensembl.gff3': ['1', 'ENSG90000000001', `${KINASE} [Source:none;Acc:1]`],
  'ensembl.gtf': ['1', 'ENSG90000000001', ''],
  'refseq.gff3': ['NC_900001.1', 'ALPHA', KINASE],
  'refseq.gtf': ['NC_900001.1', 'ALPHA', KINASE],
  'veupathdb.gff3': ['SimT.01', 'SimT.01.0010', KINASE],
  'ucsc.gtf': ['chr1', 'ALPHA', ''],
};

for (const [name, [chrom, id, description]] of Object.entries(DIALECTS)) {
  t.test(name, async (t) => {
    const text = fixture(name);
    const report = listener();
    const genes = await read(text, { parts: true }, report);
    t.same(genes.map(shapeOf), SHAPES);
    t.has(genes[0], { chrom, id, description, biotype: 'protein_coding' });
    t.equal(report.said(), 'skipped 1 genes that are not protein_coding');
    const names = async (wanted) => (await read(text, wanted)).map((gene) => gene.name);
    t.same(await names({}), ['ALPHA', 'BETA'], 'without parts');
    t.same(await names({ biotypes: ['all'] }), ['ALPHA', 'BETA', 'GAMMA'], 'of every biotype');

    const rows = text.split('##FASTA')[0].split('\n');
    const shuffled = `${new Random(name).shuffled(rows).join('\n')}\n`;
    t.same((await read(shuffled)).map(shapeOf).sort(), SHAPES, 'in any order');
    t.same(await read(gzipSync(`\ufeff${text.replaceAll('\n', '\r\n')}`)), genes, 'gzipped, from Windows');
  });
}

t.test('transcripts are united, and a part may have several parents', async (t) => {
  const text = tsv(
    row('gene', 1, 900, '+', 'ID=g'),
    row('mRNA', 1, 900, '+', 'ID=a;Parent=g'),
    row('mRNA', 1, 900, '+', 'ID=b;Parent=g'),
    row('exon', 1, 100, '+', 'Parent=a,b'),
    row('exon', 301, 500, '+', 'Parent=a'),
    row('exon', 401, 900, '+', 'Parent=b'),
    row('CDS', 51, 100, '+', 'Parent=a'),
    row('CDS', 451, 800, '+', 'Parent=b'),
    row('exon', 1, 9, '+', 'Parent=lost'),
  );
  const report = listener();
  t.same((await read(text, { parts: true }, report)).map(shapeOf), [
    'g + 0-900 0-100,300-900 0-100,400-450 300-500,800-900',
  ]);
  t.match(report.said(), /skipped 1 transcripts .* that belong to no gene/);
});

t.test('an id may recur on another contig, and in a GTF on the other strand', async (t) => {
  const copies = (chrom, start) => [
    row('gene', start, start + 9, '+', 'ID=g;biotype=protein_coding', chrom),
    row('exon', start, start + 4, '+', 'Parent=g', chrom),
  ];
  t.same((await read(tsv(...copies('X', 1), ...copies('Y', 101)))).map(shapeOf), [
    'g + 0-10 0-5  ',
    'g + 100-110 100-105  ',
  ]);
  const ids = 'gene_id "g"; transcript_id "t";';
  t.same((await read(tsv(row('CDS', 1, 9, '+', ids), row('CDS', 91, 99, '-', ids)))).map(shapeOf), [
    'g + 0-9 0-9  ',
    'g - 90-99 90-99  ',
  ]);
});

t.test('a gene with no biotype, appended to genes that have one, is judged by its CDS', async (t) => {
  const gff3 = tsv(row('gene', 1, 90, '+', 'ID=GFP'), row('CDS', 1, 90, '+', 'Parent=GFP'));
  const gtf = tsv(row('CDS', 1, 90, '+', 'gene_id GFP; transcript_id t'));
  for (const text of [fixture('gencode.gff3') + gff3, fixture('gencode.gtf') + gtf])
    t.same(
      (await read(text, {})).map(({ name }) => name),
      ['ALPHA', 'BETA', 'GFP'],
    );
});

t.test('escapes', async (t) => {
  const [gene] = await read(tsv(row('protein_coding_gene', 1, 9, '?', 'ID=g; description=50% %CE%B2%09"chain";')));
  t.has(gene, { description: '50% β "chain"', strand: 2 });
});

t.test('bad input', async (t) => {
  const refused = (cells, message) => t.rejects(read(`##gff-version 3\n${tsv(cells)}`), message);
  await refused(row('gene', 0, 9, '+', 'ID=g'), /:2: column 4 is "0", which is not a 1-based position/);
  await refused(row('gene', 9, 5, '+', 'ID=g'), /ends at 5, before its start/);
  await refused(row('gene', 1, 9, 'x', 'ID=g'), /not a strand/);
  await refused(row('gene', 1, 9, '+', 'Note=x'), /neither an ID nor a gene_id/);
  await refused([row('gene', 1, 9, '+', 'ID=g').join(' ')], /1 column where GFF3 or GTF, separated by tabs, has 9/);
  await refused(row('match', 1, 9, '+', 'ID=m'), /has no genes/);
  await refused(
    row('gene', 1, 9, '+', 'ID=g;biotype=tRNA'),
    /no gene of the biotype protein_coding \(it states tRNA\)/,
  );
});

t.test('damage is an InputError, and a cut inside a line is never silent', async (t) => {
  const random = new Random('damage');
  for (const name of ['gencode.gtf', 'ensembl.gff3']) {
    const bytes = Buffer.from(fixture(name));
    const outcomes = new Set();
    for (let trial = 0; trial < 120; trial++) {
      const at = random.integer(1, bytes.length - 1);
      const isCut = trial % 2 === 0;
      const damaged = isCut
        ? bytes.subarray(0, at)
        : Buffer.from(bytes).fill(random.pick('\t\n";=% 09x\xff'), at, at + 1, 'latin1');
      const report = listener();
      const error = await read(damaged, { parts: true }, report).then(
        () => undefined,
        (failure) => failure,
      );
      if (error) outcomes.add(error instanceof InputError ? 'refused' : error.stack);
      else if (isCut && bytes[at - 1] !== 10)
        outcomes.add(/may be cut off/.test(report.said()) ? 'warned' : `silent at ${at}`);
    }
    t.same([...outcomes].sort(), ['refused', 'warned'], name);
  }
});

t.test('a feature with no parent is a gene', async (t) => {
  const prokka = tsv(
    row('region', 1, 9000, '+', 'ID=c'),
    row('CDS', 101, 400, '+', 'ID=P_1;product=hypothetical protein'),
    row('tRNA', 451, 520, '+', 'ID=P_2'),
    row('CDS', 601, 900, '-', 'ID=P_3;Name=dnaA;gene=dnaA'),
  );
  const genes = await read(prokka, { biotypes: ['all'] });
  t.same(
    genes.map(({ id, name, start, end, biotype, description }) => [id, name, start, end, biotype, description]),
    [
      ['P_1', 'P_1', 100, 400, 'protein_coding', 'hypothetical protein'],
      ['P_2', 'P_2', 450, 520, 'tRNA', ''],
      ['P_3', 'dnaA', 600, 900, 'protein_coding', ''],
    ],
  );
  t.same((await read(prokka)).map(shapeOf), ['P_1 + 100-400 100-400  ', 'dnaA - 600-900 600-900  ']);

  const mixed = tsv(row('gene', 101, 400, '+', 'ID=G;gene_biotype=protein_coding')) + prokka;
  for (const wanted of [{}, { parts: true }])
    t.same(
      (await read(mixed, wanted)).map(({ id }) => id),
      ['G', 'P_3'],
      'but not one that lies within a gene',
    );
});

t.test('transcripts that share a gene are one', async (t) => {
  for (const link of ['geneID', 'Parent']) {
    const gffread = tsv(
      row('transcript', 101, 500, '+', `ID=t1;${link}=g;Name=ONE-201;gene_name=ONE`),
      row('exon', 101, 200, '+', 'Parent=t1'),
      row('exon', 401, 500, '+', 'Parent=t1'),
      row('CDS', 151, 200, '+', 'Parent=t1'),
      row('transcript', 301, 700, '+', `ID=t2;${link}=g;gene_name=ONE`),
      row('exon', 301, 700, '+', 'Parent=t2'),
    );
    t.same((await read(gffread)).map(shapeOf), ['ONE + 100-700 100-200,300-700 100-150 400-500'], link);
    t.match(await read(gffread, {}), [{ id: 'g', biotype: 'protein_coding' }]);
  }
});
