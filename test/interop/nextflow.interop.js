// Real Nextflow runs the pipelines in examples/nextflow, and each result is held against that of a single pipe.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { COVERED } from '../../examples/simulate/sets/reads.js';
import { ROOT } from '../support/paths.js';
import { rowsOf, tsv } from '../support/shell.js';
import { insideCpG, READS_SHEET, simulated, withoutMeta } from '../support/simulated.js';

t.setTimeout(1_800_000);
t.jobs = 2;
const space = await simulated(t, ['cohort', 'genes', 'populations', 'reads', 'stores'], { 'reads.csv': READS_SHEET });
const { path, run, write } = space;
const table = async (command) => withoutMeta(await run(command));
const read = (name) => readFileSync(path(name), 'utf8');

/** Each run has a launch folder of its own, in which the data is at `..` and the results go to `out`. */
function launch(pipeline, folder, words) {
  const nextflow = quote(join(ROOT, 'test/interop/nextflow/nextflow'));
  const main = quote(resolve(ROOT, 'examples/nextflow', pipeline, 'main.nf'));
  return `mkdir -p ${folder} && cd ${folder} && ${nextflow} run ${main} -profile local --output-path out ${words} >&2`;
}

/** How many tasks of each process were run, as opposed to being taken from the cache. */
async function tasksRun(pipeline, folder, words) {
  const { stderr, exitCode } = await space.attempt(launch(pipeline, folder, words));
  if (exitCode !== 0) throw new Error(stderr);
  const counts = {};
  for (const [, name] of stderr.matchAll(/Submitted process > (?:\w+:)*(\w+)/g)) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}

async function sameRows(t, published, pipe) {
  const expected = await table(pipe);
  t.ok(expected.split('\n').length > 3, 'the pipe gives rows');
  t.equal(await table(`gzip -dc ${published}`), expected, published);
}

const dmrTest = (sheet, more = '') => `dmr-test -s ${sheet} -c condition ${more} | bh-adjust`;

t.test('stores, with an edge inside a CpG; and -resume', async (t) => {
  // A shard is a whole number of windows, so the edge that cuts the CpG must be a multiple of the window.
  let edge = insideCpG(space, 401_000);
  while (edge % 200 !== 0 && edge % 201 !== 0 && edge % 202 !== 0) edge = insideCpG(space, edge + 1);
  const window = [200, 201, 202].find((size) => edge % size === 0);
  t.ok(edge > 401_000, 'there is such an edge');
  const samples = ['control_1', 'control_2', 'control_4', 'case_1', 'case_4'];
  const ages = [30, 60, 45, 52, 38];
  write(
    'mixed.tsv',
    `sample_id\tcondition\tage\n${samples.map((id, row) => `${id}\t${id.slice(0, -2)}\t${ages[row]}\n`).join('')}`,
  );
  const words = `--input-path .. --dmr-sample-sheet ../mixed.tsv --tag run --condition condition --mode 6bp \
    --min-depth 4 --merge-strands --window-size ${window} --shard-size ${edge} --genome-sizes ../genome.sizes`;
  const counts = (code) => `zarr-slice run.zarrz topup.zarrz --sample-ids ${samples} -dsm --codes ${code} |
    site-filter --min-depth 4 | site-combine --strands | bed-window -w ${window}`;

  t.has(await tasksRun('dmr', 'stores', words), { ZARR_SLICE: 3, SITE_SELECT: 6, DMR_TEST: 2 });
  for (const code of ['mc', 'hmc'])
    await sameRows(t, `stores/out/run.${code}.tests.tsv.gz`, `${counts(code)} | ${dmrTest('mixed.tsv')}`);
  t.match(read('stores/out/versions.yml'), /"STORE_SITES:ZARR_SLICE":\n {4}sitepipe: \d/);
  t.match(await run('plot-tracks -tf stores/out/DMR_num_hmc_control_case.ini -r chr1:19000-23000'), 'hmc DMRs');

  t.same(await tasksRun('dmr', 'stores', `${words} -resume --covariates age`), {
    INPUT_CHECK: 1,
    DMR_TEST: 2,
    EXPORT_DMR: 2,
    DMR_FILTER: 2,
    PLOT_DMR: 2,
  });
  await run(`${counts('mc')} | ${dmrTest('mixed.tsv', '--covariates age')} | export-dmr --layout call-dmr`);
  t.equal(read('stores/out/DMR_num_mc_control_case.bed'), read('DMR_num_mc_control_case.bed'), 'is published anew');
});

t.test('pileups, with an edge inside a region, small contigs, and names that need quoting', async (t) => {
  const samples = { 'control 1': 'control_1', control_2: 'control_2', "case's 1": 'case_1', case_2: 'case_2' };
  const scaffolds = ['HLA-A*01:01', 'empty', 'scaffold|2'];
  for (const [index, [id, source]] of Object.entries(samples).entries()) {
    const small = [scaffolds[0], scaffolds[2]].map((name) => `${name}\t11\t11\t50\t${index + 1}\t${index + 1}\n`);
    write(`pileups/${id}.cov`, (await run(`gzip -dc ${source}.cov.gz`)) + small.join(''));
  }
  write('odd.csv', READS_SHEET.replace('control_1', 'control 1').replace('case_1', "case's 1"));
  write('more.sizes', read('genome.sizes') + scaffolds.map((name) => `${name}\t900\n`).join(''));
  const extra = [`chr1\t449000\t452000\tcut`, ...scaffolds.map((name) => `${name}\t0\t900\tsmall`)];
  write('regions.bed', `${extra.join('\n')}\n${read('islands.bed')}`);

  const words = `--input-path ../pileups --dmr-sample-sheet ../odd.csv --tag odd --condition condition --test lrt \
    --dmr-bed-path ../regions.bed --genome-sizes ../more.sizes --shard-size 450000`;
  t.has(await tasksRun('dmr', 'regions', words), { PILEUP_INDEX: 4, PILEUP_MERGE: 3 });
  const pipe = `pileup-merge pileups/* | site-combine --codes | site-filter --min-depth 0 | bed-window -b regions.bed`;
  await sameRows(t, 'regions/out/odd.modc.tests.tsv.gz', `${pipe} | ${dmrTest('odd.csv', '--test lrt')}`);
  t.match(read('regions/out/DMR_num_modc_control_case.bed'), /\tcut\n.*\tsmall\n.*\tsmall\n/);
  t.match(read('regions/out/messages.txt'), 'regions with no sites');
});

t.test('dmr-find on shards, with genes, reports and the record of the analysis', async (t) => {
  await run('mkdir coverage && cp c*_[1-3].cov.gz coverage');
  const planted = rowsOf(read('planted.bed')).map((row) => row.split(' '));
  const [, start, end] = planted.find(([chrom, start]) => chrom === 'chr1' && start > 300_000);
  const edge = insideCpG(space, Number(start) + 50);
  t.ok(edge < end, 'the edge cuts a planted region');
  const words = `--input-path ../coverage --dmr-sample-sheet ../samples.csv --tag found --condition condition --find \
    --merge-strands --ref ../genome.fa --genome-sizes ../genome.sizes --genes ../genes.gff3.gz --shard-size ${edge}`;
  t.has(await tasksRun('dmr', 'find', words), { DMR_FIND: 1, PLOT_QC: 1, PLOT_DMR: 1 });
  const found = `pileup-merge coverage/control* coverage/case* | site-combine --codes --strands --ref genome.fa |
    dmr-find -s samples.csv -c condition`;
  await sameRows(t, 'find/out/found.modc.tests.tsv.gz', found);
  await sameRows(
    t,
    'find/out/found.modc.dmrs.genes.tsv.gz',
    `${found} | dmr-filter --max-qvalue 0.05 | bed-annotate --gff3 genes.gff3.gz --nearest`,
  );
  t.match(read('find/out/found.modc.qc.html'), 'control_3');
  t.match(read('find/out/found.modc.dmrs.html'), /SIM\d/);
  const record = read('find/out/analysis.txt');
  t.match(record, (await run('sha256sum < case_2.cov.gz')).slice(0, 64));
  t.match(record, /--tag found[^]*sitepipe: \d[^]*dmr-find .*--condition 'condition'/);
});

t.test('a trait in place of groups', async (t) => {
  const words = '--input-path .. --dmr-sample-sheet ../samples.csv --tag age --trait age --covariates condition';
  await tasksRun('dmr', 'trait', words);
  const pipe = `zarr-slice run.zarrz -dsm --codes modc | site-filter --min-depth 0 | bed-window |
    dmr-test -s samples.csv --trait age --covariates condition | bh-adjust`;
  await sameRows(t, 'trait/out/age.modc.tests.tsv.gz', pipe);
});

t.test('modBAMs, with an edge inside reads and inside a CpG', async (t) => {
  const ids = ['control_1', 'control_2', 'case_1', 'case_2'];
  const edge = insideCpG(space, 40_000);
  // The reads cover only the start of each contig. A genome that ends there keeps the shards few.
  await run(`samtools faidx genome.fa chr{1,2}:1-${COVERED} | sed 's/:.*//' > short.fa && samtools faidx short.fa`);
  await run(`mkdir bams && for id in ${ids.join(' ')}; do
    samtools view -h $id.bam | sed -E '/^@SQ/s/LN:[0-9]+/LN:${COVERED}/' | samtools view --write-index -o bams/$id.bam
  done`);
  const tiles = [[edge - 500, edge + 500], [0, edge], [edge, COVERED]]; // prettier-ignore
  write('tiles.bed', tsv(...tiles.map((span) => ['chr1', ...span]), ['chr2', 0, COVERED]));

  const words = `--input-path ../bams --dmr-sample-sheet ../reads.csv --tag reads --condition condition --ref ../short.fa \
    --mode 6bp --evoc-modifications mc --merge-strands --dmr-bed-path ../tiles.bed --shard-size ${edge}`;
  t.has(await tasksRun('dmr', 'reads', words), { MODBAM_THRESHOLDS: 4, MODBAM_PILEUP: 16 });
  const pileups = ids.map((id) => `<(modbam-pileup bams/${id}.bam --cpg --ref short.fa)`).join(' ');
  const pipe = `pileup-merge --names ${ids} ${pileups} | site-filter --codes m | site-combine --strands | bed-window -b tiles.bed`;
  await sameRows(t, 'reads/out/reads.mc.counts.tsv.gz', pipe);
  await sameRows(t, 'reads/out/reads.mc.tests.tsv.gz', `${pipe} | ${dmrTest('reads.csv')}`);
});

t.test('populations, in windows and then in regions', async (t) => {
  await run('tabix -p vcf calls.vcf.gz');
  const words = `--vcf ../calls.vcf.gz --population-file ../pops.tsv --depths '../depth/*.d4' --min-depth 10 \
    --per-sample --roh ../roh.bed`;
  const sites = `vcf-diversity calls.vcf.gz --roh roh.bed --binary \
    --callable <(depth-merge depth/*.d4 -m 10 -p pops.tsv --per-sample)`;
  t.has(await tasksRun('popgen', 'popgen', `${words} --shard-size 405001`), { DEPTH_MERGE: 3, VCF_DIVERSITY: 3 });
  await run(`${sites} | bed-window -w 10000 > windows.tsv`);
  for (const [name, tool] of Object.entries({ pi: 'pop-pi', dxy: 'pop-dxy', fst: 'fst-hudson', het: 'pop-het' }))
    t.equal(read(`popgen/out/${name}.tsv`), await run(`${tool} windows.tsv`), name);
  t.equal(readdirSync(path('popgen/out')).filter((name) => name.endsWith('.svg')).length, 4);

  write('genes.bed', 'chr2\t100\t9000\nchr1\t400000\t420000\n');
  const again = await tasksRun('popgen', 'popgen', `${words} --shard-size 410000 --regions-file ../genes.bed -resume`);
  t.notOk(again.DEPTH_MERGE, 'the masks are kept');
  await sameRows(t, 'popgen/out/diversity.counts.tsv.gz', `${sites} | bed-window --regions genes.bed`);
});

t.test('populations, with the other statistics', async (t) => {
  const words = '--vcf ../calls.vcf.gz --population-file ../pops.tsv --stats theta,wc,pbs,sfs --projection 6,4,8';
  await tasksRun('popgen', 'scan', `${words} --min-sites 100 --snps-only`);
  await run(
    'vcf-diversity calls.vcf.gz -p pops.tsv --stats theta,wc,fst,sfs,variants --projection 6,4,8 -w 10000 > scan.tsv',
  );
  const tools = {
    theta: 'pop-theta',
    wc: 'fst-wc --min-sites 100',
    pbs: 'pop-pbs --min-sites 100',
    sfs: 'pop-sfs --total',
  };
  for (const [name, tool] of Object.entries(tools))
    t.equal(read(`scan/out/${name}.tsv`), await run(`${tool} scan.tsv`), name);
  t.match(read('scan/out/sfs.svg'), 'rarer allele');
});

t.test('help, and mistakes that stop the run before any sample is read', async (t) => {
  t.match((await space.attempt(launch('popgen', 'help', '--help'))).stderr, /--min-depth .*least depth/);
  await t.rejects(tasksRun('dmr', 'typo', '--covariate age'), /--covariate is not a parameter/);
  const words = '--input-path .. --dmr-sample-sheet ../samples.csv --tag t --condition condition --covariates height';
  const { stderr } = await space.attempt(launch('dmr', 'typo', words));
  t.match(stderr, 'has no column "height"');
  t.notMatch(stderr, /Submitted process > \S*ZARR/);
});

t.test("someone else's pipeline, made of the modules", async (t) => {
  await run(`sitepipe examples outside/sitepipe && cp ${quote(join(ROOT, 'test/interop/nextflow/outside'))}/* outside`);
  write('p-values.tsv', tsv('id p', 'a 0.01', 'b 0.5'));
  const results = (folder) => readdirSync(path(`${folder}/out`)).sort();
  await tasksRun(path('outside'), 'real', '');
  for (const id of ['control_1', 'case_1']) {
    const pileup = await run(`modbam-pileup ${id}.bam --cpg --ref genome.fa --no-filtering`);
    t.equal(await run(`gzip -dc real/out/${id}.calls.bed.gz`), pileup, 'no regions means the whole BAM');
  }
  const pipe = 'pileup-merge --names case_1,control_1 real/out/c{ase,ontrol}_1.calls.bed.gz | bed-window -w 5000';
  await sameRows(t, 'real/out/both.counts.tsv.gz', pipe);
  t.notMatch(results('real').join(), 'control_1.bedgraph', 'ext.when turns a task off');
  await sameRows(t, 'real/out/case_1.bedgraph.gz', 'export-bedgraph -m m real/out/case_1.calls.bed.gz');
  t.equal(await run('gzip -dc real/out/own.adjusted.tsv.gz'), tsv('id p dmr_qvalue', 'a 0.01 0.02', 'b 0.5 0.5'));

  // A stub needs no tool.
  const stubbed = await space.attempt(`PATH=\${PATH#*:}; ${launch(path('outside'), 'stub', '-stub-run')}`);
  t.equal(stubbed.exitCode, 0, stubbed.stderr);
  t.same(results('stub'), results('real'));
});

t.test('every module has a stub and a meta.yml that names its inputs and outputs', async (t) => {
  const folder = join(ROOT, 'examples/nextflow/modules');
  for (const name of readdirSync(folder).filter((entry) => !entry.endsWith('.nf'))) {
    const [code, description] = ['main.nf', 'meta.yml'].map((file) => readFileSync(join(folder, name, file), 'utf8'));
    t.match(code, /\n {4}conda [^]*\n {4}container [^]*\n {4}when:[^]*task\.ext\.args[^]*\n {4}stub:/, name);
    const inputs = /input:([^]*)output:/.exec(code)[1].matchAll(/\b(?:val|path)[ (](\w+)/g);
    const names = [...inputs, ...code.matchAll(/emit: (\w+)/g)].map(([, word]) => word);
    t.same(
      names.filter((word) => !description.includes(`- ${word}:`)),
      [],
      name,
    );
  }
});
