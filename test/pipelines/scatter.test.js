// The ways of scattering that sitepipe-workflows(7) gives, without a workflow manager. test/interop runs Nextflow's.
import t from 'tap';
import { insideCpG, simulated, withoutMeta } from '../support/simulated.js';

const space = await simulated(t, ['cohort', 'populations', 'reads']);
const table = async (command) => withoutMeta(await space.run(command));
const edge = insideCpG(space, 20_400);
const SHARDS = [`chr1:0-${edge}`, `chr1:${edge}-`, 'chr2'];
const gather = (commandFor) => SHARDS.map((region) => `<(${commandFor(region)})`).join(' ');
space.write('regions.bed', `chr2\t0\t9000\tz\nchr1\t${edge - 700}\t${edge + 900}\tcut\nchr1\t100\t${edge}\tleft\n`);

t.test('an edge inside a CpG and inside a region', async (t) => {
  await space.run('pileup-merge *.cov.gz -o cohort.tsv.gz --tabix');
  const merged = (region) =>
    `site-filter cohort.tsv.gz ${region} --min-depth 2 | site-combine --strands --ref genome.fa`;
  const test = 'dmr-test -s samples.csv -c condition | bh-adjust';
  const whole = await table(`${merged('')} | bed-window --regions regions.bed | ${test}`);
  t.match(whole, '\tcut\t');
  const withReach = (reach) =>
    gather(
      (region) =>
        `${merged(`--region ${region.replace(/\d+$(?<=-\d+)/, edge + reach)}`)} | site-filter --region ${region}`,
    );
  t.equal(await table(`bed-window --regions regions.bed ${withReach(1)} | ${test}`), whole);
  t.not(await table(`bed-window --regions regions.bed ${withReach(0)} | ${test}`), whole, 'the extra base matters');
});

t.test('an edge inside reads, with thresholds estimated once', async (t) => {
  const pileup = 'modbam-pileup case_1.bam --cpg --ref genome.fa';
  const thresholds = (await space.run(`${pileup} --print-thresholds`)).trim();
  const whole = await space.run(pileup);
  t.match(whole, `chr1\t${edge - 1}\t${edge}\t`);
  const shards = gather((region) => `${pileup} --region ${region} --filter-threshold ${thresholds}`);
  t.ok((await space.run(`cat ${shards}`)) === whole);
});

t.test('an edge inside a run of callable bases and inside a window', async (t) => {
  const diversity = (region) =>
    `vcf-diversity calls.vcf.gz ${region} --binary --callable <(depth-merge depth/*.d4 -m 10 -p pops.tsv ${region})`;
  const whole = await table(`${diversity('')} | bed-window -w 50000`);
  t.match(whole, 'chr2\t400000\t400500');
  t.equal(await table(`bed-window -w 50000 ${gather((region) => diversity(`--region ${region}`))}`), whole);
});
