// Windowed Fst against vcftools, and depth to callable sites to statistics against clam.
import { join } from 'node:path';
import { $, fs, which } from 'zx';
import { d4File } from '../../examples/simulate/d4.js';
import { writeLines } from '../../examples/simulate/files.js';
import { depthsOf, individualsOf, populationFileOf, vcfLinesOf } from '../../examples/simulate/populations.js';
import { atMost, dataFolder, race, ratio, SCALE } from './measure.js';

const contigsOf = (count, length) =>
  Array.from({ length: count * SCALE }, (_, index) => ({ name: `chr${index + 1}`, length }));
const isCalled = (sample, chrom, position, random) => random.chance(0.95);

const genotypes = await dataFolder('popgen-fst', async (target) => {
  const samples = individualsOf(['east', 'west'], 50);
  await fs.writeFile(join(target, 'pops.tsv'), populationFileOf(samples));
  for (const name of ['east', 'west']) {
    const members = samples.filter(({ population }) => population === name);
    await writeLines(join(target, `${name}.txt`), members, ({ id }) => id);
  }
  await writeLines(join(target, 'calls.vcf.gz'), vcfLinesOf(contigsOf(3, 1e7), samples, { spacing: 100, isCalled }));
});

const depths = await dataFolder('popgen-depth', async (target) => {
  const samples = individualsOf(['east', 'west'], 10);
  const contigs = contigsOf(2, 1e7);
  await fs.writeFile(join(target, 'pops.tsv'), populationFileOf(samples));
  for (const { id } of samples) {
    const tracks = contigs.map((contig) => ({ name: contig.name, depths: depthsOf(contig, id) }));
    await fs.writeFile(join(target, `${id}.d4`), d4File(tracks));
  }
  await writeLines(join(target, 'calls.vcf.gz'), vcfLinesOf(contigs, samples, { spacing: 100, isCalled }));
  if (await which('tabix', { nothrow: true })) await $({ cwd: target })`tabix calls.vcf.gz`;
});

console.log(`${300_000 * SCALE} sites by 100 samples`);
const ALL = '--stats pi,dxy,fst,het,theta,wc,sfs,variants --projection 20';
const piped = (flags, tool) =>
  `vcf-diversity calls.vcf.gz -p pops.tsv ${flags} | bed-window -w 10000 | ${tool} > fst.tsv`;
const [fst, plain, vcftools, wc, asText, all, allSummed] = await race(genotypes, [
  {
    label: 'vcf-diversity -w 10000 | fst-hudson',
    command: 'vcf-diversity calls.vcf.gz -p pops.tsv -w 10000 | fst-hudson > fst.tsv',
  },
  {
    label: 'vcf-diversity | bed-window | fst-hudson',
    command: piped('', 'fst-hudson'),
  },
  {
    label: 'vcftools --weir-fst-pop',
    needs: ['vcftools'],
    command: 'vcftools --gzvcf calls.vcf.gz --weir-fst-pop east.txt --weir-fst-pop west.txt --fst-window-size 10000',
  },
  { label: '--stats wc | bed-window | fst-wc', command: piped('--stats wc', 'fst-wc') },
  { label: 'all statistics, through a pipe as text', command: piped(ALL, 'fst-wc') },
  { label: 'all statistics, with --binary', command: piped(`${ALL} --binary`, 'fst-wc') },
  {
    label: 'all statistics, with -w',
    command: `vcf-diversity calls.vcf.gz -p pops.tsv ${ALL} -w 10000 | fst-wc > fst.tsv`,
  },
]);
atMost('time against vcftools', ratio(fst, vcftools), 0.5);
atMost('the same through the pipe', ratio(plain, vcftools), 0.45);
atMost("Weir and Cockerham's Fst through the pipe, against vcftools", ratio(wc, vcftools), 0.5);
atMost('all statistics against the default, through a pipe with --binary', ratio(all, plain), 2);
atMost('the same with -w', ratio(allSummed, fst), 2);
atMost('largest process with all statistics, MB', Math.max(asText.megabytes, all.megabytes, allSummed.megabytes), 300);

console.log(`20 samples by ${20 * SCALE} Mb of depth`);
const [loci, clamLoci, stat, clamStat] = await race(depths, [
  {
    label: 'depth-merge -m 10 | zarr-write',
    command: 'depth-merge *.d4 -m 10 -p pops.tsv --binary | zarr-write --force mask.zarr',
  },
  {
    label: 'clam loci -t 2',
    needs: ['clam'],
    command: 'rm -rf clam.zarr && clam loci -t 2 -m 10 -p pops.tsv -o clam.zarr *.d4',
  },
  {
    label: 'vcf-diversity -w 10000 | fst-hudson',
    command: 'vcf-diversity calls.vcf.gz -p pops.tsv --callable mask.zarr -w 10000 | fst-hudson > fst.tsv',
  },
  {
    label: 'clam stat -t 2',
    needs: ['clam', 'tabix'],
    command: 'clam stat -t 2 -w 10000 -p pops.tsv -c clam.zarr -o clam calls.vcf.gz',
  },
]);
atMost('time against clam loci', ratio(loci, clamLoci), 1);
atMost('time against clam stat', ratio(stat, clamStat), 1);
atMost('largest process, MB', Math.max(fst.megabytes, loci.megabytes, stat.megabytes), 500);
