// A GFF3 the size of GENCODE's, and a million regions against 20,000 genes.
import { join } from 'node:path';
import { gff3Lines } from '../../examples/simulate/annotation.js';
import { writeLines } from '../../examples/simulate/files.js';
import { Random } from '../../examples/simulate/random.js';
import { atMost, dataFolder, race, ratio, SCALE } from './measure.js';

const CONTIGS = Math.ceil(20 * SCALE);
const LENGTH = 150_000_000;
const GENES_ON_EACH = 3000;

/** As in GENCODE, a third are protein-coding, and those have most of the transcripts and exons. */
function* genesOf(random) {
  for (let index = 0; index < CONTIGS * GENES_ON_EACH; index++) {
    const isCoding = index % 3 === 0;
    const start = Math.floor((((index % GENES_ON_EACH) + random.uniform()) * LENGTH) / GENES_ON_EACH);
    yield {
      number: index + 1,
      chrom: `chr${1 + Math.floor(index / GENES_ON_EACH)}`,
      start,
      end: start + 4000 + Math.floor((isCoding ? 25_000 : 4000) * Math.exp(1.2 * random.normal())),
      strand: random.pick('+-'),
      biotype: isCoding ? 'protein_coding' : 'lncRNA',
      transcripts: isCoding ? random.integer(1, 12) : random.integer(1, 3),
      exons: isCoding ? random.integer(3, 17) : random.integer(2, 4),
    };
  }
}

const folder = await dataFolder('genes', async (target) => {
  const random = new Random('annotation');
  const genes = [...genesOf(random)];
  await writeLines(join(target, 'genes.gff3'), gff3Lines(genes));
  await writeLines(
    join(target, 'genes.bed'),
    genes.filter(({ biotype }) => biotype === 'protein_coding'),
    ({ chrom, start, end, number, strand }) => [chrom, start, end, `SIM${number}`, 0, strand].join('\t'),
  );
  await writeLines(join(target, 'regions.bed'), new Array(Math.ceil(1e6 * SCALE)).keys(), (index) => {
    const start = random.integer(0, LENGTH);
    return [`chr${random.integer(1, CONTIGS)}`, start, start + random.integer(100, 2000), `region_${index}`].join('\t');
  });
});

const bedtools = (label, flags) => ({ label, needs: ['bedtools'], command: `bedtools intersect ${flags} > /dev/null` });
const [genes, exons, streamed, annotated, joined, features] = await race(folder, [
  { label: 'gff-genes', command: 'gff-genes genes.gff3 > /dev/null' },
  { label: 'gff-genes --feature exon', command: 'gff-genes genes.gff3 --feature exon > /dev/null' },
  bedtools('bedtools intersect -u, GFF3 against genes', '-u -a genes.gff3 -b genes.bed'),
  { label: 'bed-annotate --genes', command: 'bed-annotate --genes genes.bed regions.bed > /dev/null' },
  bedtools('bedtools intersect -loj, regions with genes', '-loj -a regions.bed -b genes.bed'),
  { label: 'bed-annotate --gff3', rounds: 1, command: 'bed-annotate --gff3 genes.gff3 regions.bed > /dev/null' },
]);
atMost('reading genes, against bedtools', ratio(genes, streamed), 2);
atMost('reading exons too, against bedtools', ratio(exons, streamed), 2);
atMost('annotating, against bedtools', ratio(annotated, joined), 2);
atMost('largest process, MB', Math.max(...[genes, exons, annotated, features].map(({ megabytes }) => megabytes)), 500);
