// Three populations of four, on the cohort's genome, with one planted stretch of high divergence.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { d4File } from '../d4.js';
import { writeLines } from '../files.js';
import { depthsOf, individualsOf, populationFileOf, vcfLinesOf } from '../populations.js';
import { CONTIGS } from './cohort.js';

const SAMPLES = individualsOf(['coast', 'forest', 'island'], 4);
const LEAST_DEPTH = 10;

export default async function simulatePopulations(folder) {
  const path = (name) => join(folder, name);
  await mkdir(path('depth'), { recursive: true });
  await writeFile(path('pops.tsv'), populationFileOf(SAMPLES));
  await writeFile(path('roh.bed'), 'chr1\t100000\t180000\tisland_1\nchr2\t20000\t90000\tisland_3\n');
  const depths = [];
  for (const { id } of SAMPLES) {
    const contigs = CONTIGS.map((contig) => ({ name: contig.name, depths: depthsOf(contig, id) }));
    await writeFile(path(`depth/${id}.d4`), d4File(contigs));
    depths.push(new Map(contigs.map((contig) => [contig.name, contig.depths])));
  }
  const lines = vcfLinesOf(CONTIGS, SAMPLES, {
    spacing: 80,
    isCalled: (sample, chrom, position) => depths[sample].get(chrom)[position] >= LEAST_DEPTH,
    driftAt: (chrom, position) => (chrom === 'chr1' && position >= 300_000 && position < 340_000 ? 4 : 0.6),
  });
  await writeLines(path('calls.vcf.gz'), lines);
}
