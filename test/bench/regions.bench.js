// dmr-find on the six files of the pipeline's benchmark, and dmr-test with pairs and covariates at size.
import { join } from 'node:path';
import { fs, quote } from 'zx';
import { writeLines } from '../../examples/simulate/files.js';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from '../support/paths.js';
import { cohortFolder, DSS_NEEDS } from './cohort.js';
import { atMost, dataFolder, race, ratio } from './measure.js';

/** About 100,000 sites. */
const PART = 'chr1:0-10700000';
const FIND = 'dmr-find -s samples.csv -c condition';
const cohort = await cohortFolder();
const [ours, floor] = await race(cohort, [
  { label: 'pileup-merge | dmr-find', command: `pileup-merge *.bed.gz | ${FIND} > regions.bed` },
  {
    label: 'bgzip -dc, each file in turn',
    needs: ['bgzip'],
    command: 'for f in *.bed.gz; do bgzip -dc $f; done > /dev/null',
  },
]);
atMost('time against bgzip -dc', ratio(ours, floor), 8);
atMost('largest process, MB', ours.megabytes, 300);

const [, part, peer] = await race(cohort, [
  {
    label: 'cutting out a part',
    rounds: 1,
    command: `pileup-merge *.bed.gz | site-filter --region ${PART} > part.tsv`,
  },
  { label: 'dmr-find on that part', command: `${FIND} part.tsv > part.bed` },
  {
    label: 'DSS with smoothing on that part',
    needs: DSS_NEEDS,
    rounds: 1,
    command: `Rscript ${quote(join(ROOT, 'test/bench/dss-regions.R'))}`,
  },
]);
atMost('time against DSS', ratio(part, peer), 1);

const SAMPLES = [...Array(500).keys()];
const wide = await dataFolder('designs', async (target) => {
  const random = new Random('designs');
  const covariates = () => Array.from({ length: 5 }, () => random.normal().toFixed(3));
  const sheet = SAMPLES.map((sample) => [`s${sample}`, 'ab'[sample % 2], `p${sample >> 1}`, ...covariates()]);
  await fs.writeFile(join(target, 'samples.csv'), ['sample_id,condition,subject,v,w,x,y,z', ...sheet, ''].join('\n'));
  const header = [
    '#chrom\tstart\tend\tname\tsites\tstrand',
    ...SAMPLES.map((sample) => `s${sample}:mod\ts${sample}:valid`),
  ];
  await writeLines(join(target, 'sites.tsv'), Array(2001).keys(), (row) => {
    const level = random.uniform();
    const counts = SAMPLES.map(() => random.integer(0, 40)).flatMap((valid) => [random.binomial(valid, level), valid]);
    return (row === 0 ? header : ['chr1', row, row + 1, 'm', 1, '.', ...counts]).join('\t');
  });
});
const test = (label, flags) => ({
  label,
  command: `dmr-test -s samples.csv -c condition ${flags} sites.tsv > /dev/null`,
});
const [plain, adjusted] = await race(wide, [
  test('dmr-test, 500 samples by 2,000 sites', ''),
  test('the same with five covariates', '--covariates v,w,x,y,z'),
  test('the same as 250 pairs', '--covariates subject'),
]);
atMost('five covariates against none', ratio(adjusted, plain), 6);
