// Six simulated, bgzipped bedMethyls of 2 million sites each, which two benchmarks share.
import { join } from 'node:path';
import { $, fs } from 'zx';
import { bedMethylLine, writeLines } from '../../examples/simulate/files.js';
import { callsOf, cohortOf, sampleSheetOf } from '../../examples/simulate/methylome.js';
import { Random } from '../../examples/simulate/random.js';
import { dataFolder, SCALE } from './measure.js';

const CONTIGS = Array.from({ length: 4 * SCALE }, (_, index) => ({ name: `chr${index + 1}`, length: 53_500_000 }));
const SAMPLES = cohortOf(6);

export const cohortFolder = () =>
  dataFolder('cohort', async (target) => {
    await fs.writeFile(join(target, 'samples.csv'), sampleSheetOf(SAMPLES));
    await writeLines(join(target, 'genome.sizes'), CONTIGS, ({ name, length }) => `${name}\t${length}`);
    const random = new Random('failed calls');
    for (const sample of SAMPLES) {
      await writeLines(
        join(target, `${sample.id}.bed.gz`),
        callsOf(CONTIGS, { ...sample, depth: 20, merged: true }),
        (call) => bedMethylLine({ ...call, failed: random.binomial(4, 0.3), noCall: random.binomial(2, 0.2) }),
      );
    }
  });

const hasDss = (await $({ nothrow: true, quiet: true })`Rscript -e 'library(DSS)'`).ok;
export const DSS_NEEDS = [hasDss ? 'Rscript' : 'R with DSS'];
