// The main pipeline on six bgzipped bedMethyls of 2 million sites each.
import { join } from 'node:path';
import { $, fs, quote } from 'zx';
import { bedMethylLine, writeLines } from '../../examples/simulate/files.js';
import { callsOf, cohortOf, sampleSheetOf } from '../../examples/simulate/methylome.js';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from '../support/paths.js';
import { atMost, dataFolder, race, ratio, SCALE } from './measure.js';

const CONTIGS = Array.from({ length: 4 * SCALE }, (_, index) => ({ name: `chr${index + 1}`, length: 53_500_000 }));
const SAMPLES = cohortOf(6);

const folder = await dataFolder('pipeline', async (target) => {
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
const [ours, unpiped, floor, peer] = await race(folder, [
  {
    label: 'sitepipe, files to adjusted DMRs',
    command: 'pileup-merge *.bed.gz | bed-window -w 1000 | dmr-test -s samples.csv -c condition | bh-adjust > dmrs.bed',
  },
  {
    label: 'the same, with pileup-merge -w',
    command: 'pileup-merge -w 1000 *.bed.gz | dmr-test -s samples.csv -c condition | bh-adjust > unpiped.bed',
  },
  {
    label: 'bgzip -dc, each file in turn',
    needs: ['bgzip'],
    command: 'for f in *.bed.gz; do bgzip -dc $f; done > /dev/null',
  },
  {
    label: 'bedtools map, then DSS',
    needs: ['bedtools', hasDss ? 'Rscript' : 'R with DSS'],
    rounds: 1,
    command: `bedtools makewindows -g genome.sizes -w 1000 > windows.bed &&
      for f in *.bed.gz; do bedtools map -g genome.sizes -a windows.bed -b $f -c 12,10 -o sum -null 0 > \${f%.bed.gz}.sums; done &&
      Rscript ${quote(join(ROOT, 'test/bench/dss.R'))}`,
  },
]);
atMost('time against bgzip -dc', ratio(ours, floor), 4);
atMost('the same, with pileup-merge -w', ratio(unpiped, floor), 4);
atMost('time against bedtools and DSS', ratio(ours, peer), 1);
atMost('largest process, MB', ours.megabytes, 300);
