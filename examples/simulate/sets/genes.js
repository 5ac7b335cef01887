// Genes on the cohort's genome, placed so that each planted DMR lies in a known part of one. With them go a table of
// expression and the cohort's 5hmC.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { geneIdOf, gff3Lines } from '../annotation.js';
import { bedMethylLine, writeLines } from '../files.js';
import { callsOf, dmrsOf } from '../methylome.js';
import { Random } from '../random.js';
import { CONTIGS, SAMPLES } from './cohort.js';

const LENGTH = 6000;
/** The bases between a gene and a DMR in its flank. */
const GAP = 500;
const REGIONS = ['promoter', 'body', 'promoter', 'enhancer', 'body'];
const STATUSES = ['DOWN', 'UP', 'NDE'];

function* placeGenes() {
  let planted = 0;
  for (const contig of CONTIGS) {
    for (const dmr of dmrsOf(contig)) {
      const [region, strand] = [REGIONS[planted % REGIONS.length], '+-'[planted++ % 2]];
      const isAfter = (region === 'promoter') === (strand === '+');
      const start = region === 'body' ? dmr.start - 1000 : isAfter ? dmr.end + GAP : dmr.start - GAP - LENGTH;
      const coding = { chrom: contig.name, biotype: 'protein_coding' };
      yield { ...coding, start: dmr.start - 16_000, strand: '+-'[(planted >> 1) % 2] };
      yield { ...coding, start, strand, planted: { region, isGain: dmr.shift > 0 } };
      if (planted % 3 === 0) yield { ...coding, start: dmr.start + 11_000, strand, biotype: 'lncRNA' };
    }
  }
}

/** `planted` says which region of a gene has a DMR, and whether the cases are the more modified there. */
export const GENES = [...placeGenes()].map((gene, index) => ({
  ...gene,
  number: index + 1,
  end: gene.start + LENGTH,
  transcripts: 2,
  exons: 3 + (index % 3),
  status: STATUSES[index % STATUSES.length],
}));

export default async function simulateGenes(folder) {
  await writeLines(join(folder, 'genes.gff3.gz'), gff3Lines(GENES));
  const coding = GENES.filter(({ biotype }) => biotype === 'protein_coding');
  await writeLines(join(folder, 'expression.tsv'), coding, ({ number, status }) => `${geneIdOf(number)}\t${status}`);

  await mkdir(join(folder, 'hmc'), { recursive: true });
  for (const sample of SAMPLES) {
    const random = new Random(`5hmC of ${sample.id}`);
    await writeLines(
      join(folder, 'hmc', `${sample.id}.bed`),
      callsOf(CONTIGS, { ...sample, id: `5hmC ${sample.id}`, depth: 20, merged: true }),
      (call) => bedMethylLine({ ...call, code: 'h', mod: random.binomial(call.mod, 0.3) }),
    );
  }
}
