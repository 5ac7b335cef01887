// Simulated resequencing of diverged populations: read depth, and genotypes that are missing where it is low.
import { Random } from './random.js';

const READ_LENGTH = 150;
const STRETCH = 1000;

/** `size` diploid samples from each of the populations named. */
export function individualsOf(populations, size) {
  return populations.flatMap((population) =>
    Array.from({ length: size }, (_, index) => ({ id: `${population}_${index + 1}`, population })),
  );
}

export const populationFileOf = (samples) => samples.map(({ id, population }) => `${id}\t${population}\n`).join('');

/** Reads fall at random, so depth wanders from base to base. All samples share the gaps and the collapsed repeats. */
export function depthsOf({ name, length }, id) {
  const genome = new Random(`mappability ${name}`);
  const random = new Random(`reads ${id} ${name}`);
  const coverage = 12 + 12 * new Random(`coverage ${id}`).uniform();
  const depths = new Int32Array(length + READ_LENGTH);
  for (let from = 0; from < length; from += STRETCH) {
    const kind = genome.uniform();
    const bias = kind < 0.04 ? 0.02 : kind < 0.05 ? 5 : Math.exp(0.2 * genome.normal());
    const gap = () => (-Math.log(random.uniform()) * READ_LENGTH) / (coverage * bias);
    for (let start = from + gap(); start < Math.min(from + STRETCH, length); start += gap()) {
      depths[Math.floor(start)]++;
      depths[Math.floor(start) + READ_LENGTH]--;
    }
  }
  for (let base = 1; base < length; base++) depths[base] += depths[base - 1];
  return depths.subarray(0, length);
}

/**
 * The lines of a variants-only VCF, with a SNP every `spacing` bases on average. `driftAt(chrom, position)` is how far
 * the populations' log odds lie apart, and `isCalled(sample, chrom, position, random)` whether a genotype is known.
 */
export function* vcfLinesOf(contigs, samples, { spacing, isCalled, driftAt = () => 0.6 }) {
  yield '##fileformat=VCFv4.2';
  yield '##source=simulated';
  for (const { name, length } of contigs) yield `##contig=<ID=${name},length=${length}>`;
  yield '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">';
  yield ['#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT', ...samples.map(({ id }) => id)].join('\t');
  const populations = [...new Set(samples.map(({ population }) => population))];
  for (const { name, length } of contigs) {
    const random = new Random(`variants ${name}`);
    const step = () => random.integer(1, 2 * spacing - 1);
    for (let position = step() - 1; position < length; position += step()) {
      const ancestral = -1.5 + 1.5 * random.normal();
      const drifted = () => 1 / (1 + Math.exp(-ancestral - driftAt(name, position) * random.normal()));
      const frequencies = new Map(populations.map((population) => [population, drifted()]));
      const genotypes = samples.map(({ population }, sample) =>
        isCalled(sample, name, position, random)
          ? ['0/0', '0/1', '1/1'][random.binomial(2, frequencies.get(population))]
          : './.',
      );
      yield `${name}\t${position + 1}\t.\tA\tG\t.\tPASS\t.\tGT\t${genotypes.join('\t')}`;
    }
  }
}
