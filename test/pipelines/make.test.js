// The analyses in examples/make.
import { existsSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { quote } from 'zx/core';
import { ROOT } from '../support/paths.js';
import { rowsOf } from '../support/shell.js';
import { READS_SHEET, simulated, withoutMeta } from '../support/simulated.js';

const space = await simulated(t, ['cohort', 'genes', 'populations', 'reads', 'stores'], { 'reads.csv': READS_SHEET });
const { path, run } = space;
const table = async (command) => withoutMeta(await run(command));
// These tests may themselves run under a make, whose flags would be inherited.
const make = (analysis, words = '') =>
  `env -u MAKEFLAGS -u MAKELEVEL make -f ${quote(join(ROOT, `examples/make/${analysis}.mk`))} ${words}`;
const TEST = 'dmr-test -s samples.csv -c condition | bh-adjust';

/** The results that make would write, apart from its own records. */
async function planned(analysis, words = '') {
  const recipes = await run(make(analysis, `-n ${words}`));
  const targets = [...recipes.matchAll(/(?: -o|^mv \S+) \w+\/([^\s;]+)/gm)].map(([, target]) => target);
  return [...new Set(targets)].filter((target) => !/^\.|^analysis/.test(target)).sort();
}

/** Edits a file, as far as make can tell, for the length of `work`. */
async function whileTouched(name, work) {
  const { atime, mtime } = statSync(path(name));
  utimesSync(path(name), atime, new Date(Date.now() + 1000));
  await work().finally(() => utimesSync(path(name), atime, mtime));
}

t.test('methylation, from pileups', async (t) => {
  await run(`WINDOW=3 ${make('methylation', '-j 8')}`);
  const pipe =
    'pileup-merge -g genome.sizes control_?.cov.gz case_?.cov.gz | site-combine --codes --strands --ref genome.fa';
  t.equal(await table('gzip -dc methylation/tests.tsv.gz'), await table(`${pipe} | bed-window | ${TEST}`));
  const place = (row) => row.split(' ', 3);
  const planted = rowsOf(readFileSync(path('planted.bed'), 'utf8')).map(place);
  const found = (await space.rows('cat methylation/dmr-genes.tsv')).map(place);
  const isFound = ([chrom, start, end]) =>
    found.some((call) => call[0] === chrom && Math.abs(call[1] - start) < 1000 && Math.abs(call[2] - end) < 1000);
  t.ok(planted.filter(isFound).length > planted.length / 2, 'finds most planted DMRs, to the nearest window');
  t.equal(readdirSync(path('methylation/browser')).length, 6);
  t.match(await run('plot-tracks --tracks-file methylation/contrasts/*.ini -r chr1:19000-23000'), 'case vs control');

  t.same(await planned('methylation'), [], 'a second run has nothing to do');
  const fromLimits = ['dmr-genes.tsv', 'dmrs.bed', 'dmrs.xlsx'];
  const fromTests = ['contrasts', ...fromLimits, 'dmrs.html', 'tests.tsv.gz', 'top-dmr.svg'].sort();
  const fromCounts = [...fromTests, 'counts.tsv.gz'];
  t.same(await planned('methylation', 'MAX_Q=0.01'), fromLimits);
  t.same(await planned('methylation', 'COVARIATES=age'), fromTests);
  t.same(await planned('methylation', 'WINDOW=500'), fromCounts.sort());
  await whileTouched('samples.csv', async () => t.same(await planned('methylation'), [...fromTests, 'qc.html'].sort()));
  await whileTouched('case_2.cov.gz', async () => {
    const own = ['browser/case_2.bw', 'samples/case_2.tsv.gz', 'sites.tsv.gz', 'qc.html', 'qc.tsv'];
    t.same(await planned('methylation'), [...fromCounts, ...own].sort());
  });
  await run(make('methylation', 'MAX_Q=0.01'));
  t.same(await planned('methylation'), fromLimits, 'going back to an earlier setting is a change too');
});

t.test('regions of dmr-find, with nothing but a sheet and a folder', async (t) => {
  await run('mkdir -p bare/counts && cp c*_[1-3].cov.gz bare/counts && cp samples.csv bare');
  await run(`cd bare && ${make('methylation', '-j 4 INPUT=counts METHOD=find')}`);
  t.equal(
    await table('gzip -dc bare/methylation/tests.tsv.gz'),
    await table(
      'pileup-merge control_?.cov.gz case_?.cov.gz | site-combine --codes | dmr-find --min-difference 0.1 -s samples.csv -c condition',
    ),
  );
  t.match(readdirSync(path('bare/methylation/browser')), { length: 6, 0: 'case_1.bedgraph.gz' });
  const record = readFileSync(path('bare/methylation/analysis.txt'), 'utf8');
  t.match(record, await run('cd bare && sha256sum counts/case_2.cov.gz'));
  t.match(record, /^sitepipe \d[^]*dmr-find --min-difference 0.1 -s samples.csv/m);
});

t.test('a mistake stops make before it reads a sample', async (t) => {
  const mistakes = {
    'INPUT=elsewhere': 'cannot find elsewhere/control_1.cov.gz',
    'COVARIATES=height': 'has no column "height"',
    'GENES=samples.csv': 'gff-genes: samples.csv:1',
    'ENDING=bam SHEET=reads.csv REF=': 'reads need their reference',
  };
  for (const [words, message] of Object.entries(mistakes)) {
    t.match((await space.attempt(make('methylation', `-j 4 OUT=wrong ${words}`))).stderr, message);
    t.notOk(existsSync(path('wrong/samples')));
  }
  for (const analysis of ['methylation', 'store', 'popgen'])
    t.match(await run(`cd / && ${make(analysis, 'help')}`), /\n {2}WINDOW = 1/, 'help needs no input');
});

t.test('methylation, from modBAMs', async (t) => {
  await run(make('methylation', '-j 4 OUT=bams ENDING=bam SHEET=reads.csv MODIFICATION=mc bams/counts.tsv.gz'));
  const ids = ['control_1', 'control_2', 'case_1', 'case_2'];
  const pileups = ids.map((id) => `<(modbam-pileup ${id}.bam --cpg --ref genome.fa)`).join(' ');
  t.equal(
    await table('gzip -dc bams/counts.tsv.gz'),
    await table(`pileup-merge --names ${ids} ${pileups} | site-filter --codes m | site-combine --strands | bed-window`),
  );
});

t.test('stores', async (t) => {
  await run(make('store', '-j 8 REGIONS=islands.bed MODIFICATIONS=mc,hmc'));
  const expected = await table(`zarr-slice run.zarrz --codes m,h | bed-window --regions islands.bed | ${TEST}`);
  t.equal(await table('gzip -dc store/tests.tsv.gz'), expected);
  t.same(
    readdirSync(path('store/contrasts')).filter((name) => name.endsWith('.bed')),
    ['dmr_control_case_hmc_bedfile.bed', 'dmr_control_case_mc_bedfile.bed'],
  );
  t.same(await planned('store', 'REGIONS=islands.bed MODIFICATIONS=mc,hmc'), []);
});

t.test('populations', async (t) => {
  await run(make('popgen', '-j 8'));
  const pipe =
    'vcf-diversity calls.vcf.gz --callable <(depth-merge depth/*.d4 -m 10 -p pops.tsv) | bed-window -w 10000';
  t.equal(readFileSync(path('popgen/dxy.tsv'), 'utf8'), await run(`${pipe} | pop-dxy`));
  t.same(await planned('popgen'), []);
  t.notMatch((await planned('popgen', 'WINDOW=5000')).join(), 'mask');
  t.match((await planned('popgen', 'MIN_DEPTH=5')).join(), 'mask');
  await run(make('popgen', "-j 2 STATS='pbs sfs' PROJECTION=6 MIN_SITES=20"));
  t.match(readFileSync(path('popgen/pbs.tsv'), 'utf8'), /400500\tisland\tcoast\tforest\tNaN/, 'the short last window');
  t.match(readFileSync(path('popgen/sfs.svg'), 'utf8'), 'rarer allele, in 6');
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  t.test(`${signal} in the middle of a target leaves none, and the next run makes it`, async (t) => {
    const out = signal.toLowerCase();
    const target = `${out}/counts.tsv.gz`;
    // This site-filter sends all but the end of its table and then stalls, so that the signal is sure to come in the middle.
    const real = quote(join(ROOT, 'bin/site-filter'));
    space.write(
      'stalling/site-filter',
      `#!/bin/sh\n${real} "$@" > sent\nhead -c $(($(wc -c < sent) - 100)) sent\nexec sleep 60\n`,
    );
    const command = make('store', `OUT=${out} ${target}`);
    // Job control gives make a process group of its own, as a terminal does.
    const job = space.start(`chmod +x stalling/*; set -m; PATH=$PWD/stalling:$PATH ${command} & echo $! > pid; wait`);
    const partials = () => (existsSync(path(out)) ? readdirSync(path(out)).filter((name) => /\.part$/.test(name)) : []);
    while (partials().length === 0) await Promise.race([sleep(20), job.then(({ stderr }) => Promise.reject(stderr))]);
    process.kill(-Number(readFileSync(path('pid'), 'utf8')), signal);
    await job;
    t.notOk(existsSync(path(target)));
    if (signal === 'SIGINT') t.same(partials(), []);
    await run(command);
    t.equal(await table(`gzip -dc ${target}`), await table('zarr-slice run.zarrz | bed-window'));
  });
}

t.test('a sample id never reaches the shell as code', async (t) => {
  space.write('odd.csv', 'sample_id,condition\na;touch ran,x\n');
  t.match((await space.attempt(make('store', 'SHEET=odd.csv'))).stderr, /a sample id in odd.csv has more than letters/);
  t.notOk(existsSync(path('ran')));
});
