// Six bisulfite samples and one nanopore pileup of a two-contig genome, with planted DMRs.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bedMethylLine, bismarkLine, fastaRecord, writeLines } from '../files.js';
import { callsOf, cohortOf, dmrsOf, sampleSheetOf, sequenceOf, windowsOf } from '../methylome.js';
import { Random } from '../random.js';

export const CONTIGS = [
  { name: 'chr1', length: 600_000 },
  { name: 'chr2', length: 400_500 },
];
export const SAMPLES = cohortOf(6);

export default async function simulateCohort(folder) {
  const path = (name) => join(folder, name);
  await writeFile(path('samples.csv'), sampleSheetOf(SAMPLES));
  for (const sample of SAMPLES) {
    await writeLines(path(`${sample.id}.cov.gz`), callsOf(CONTIGS, { ...sample, depth: 10 }), bismarkLine);
  }

  const random = new Random('hydroxymethylation');
  await writeLines(path('nanopore.bed.gz'), callsOf(CONTIGS, { id: 'nanopore', depth: 12 }), (call) => {
    const h = random.binomial(call.mod, 0.08);
    const m = call.mod - h;
    return `${bedMethylLine({ ...call, code: 'h', mod: h, other: m })}\n${bedMethylLine({ ...call, mod: m, other: h })}`;
  });

  await writeLines(path('genome.fa'), CONTIGS, (contig) => fastaRecord(contig.name, sequenceOf(contig)));
  await writeLines(path('genome.sizes'), CONTIGS, ({ name, length }) => `${name}\t${length}`);
  const writeBed = (name, label, spansOf) => {
    let count = 0;
    return writeLines(
      path(name),
      CONTIGS.flatMap((contig) => spansOf(contig).map((span) => ({ chrom: contig.name, ...span }))),
      ({ chrom, start, end }) => `${chrom}\t${start}\t${end}\t${label}_${++count}`,
    );
  };
  await writeBed('planted.bed', 'planted', dmrsOf);
  await writeBed('islands.bed', 'island', (contig) => [...windowsOf(contig)].filter(({ isIsland }) => isIsland));
}
