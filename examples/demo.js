// What `sitepipe demo` runs: it simulates a cohort, finds its DMRs in two ways, and scores both against what was planted.
import { readFileSync } from 'node:fs';
import { delimiter, dirname, resolve } from 'node:path';
import { $, quote } from 'zx/core';
import { simulate } from './simulate/all.js';

function rowsIn(folder, file) {
  const lines = readFileSync(resolve(folder, file), 'utf8').trim().split('\n');
  return lines.filter((line) => !line.startsWith('#')).map((line) => line.split('\t'));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const overlap = (a, b) => (a[0] === b[0] ? Math.max(0, Math.min(a[2], b[2]) - Math.max(a[1], b[1])) : 0);
const basesIn = (rows) => sum(rows.map((row) => row[2] - row[1]));

function score(label, folder, file) {
  const [planted, calls] = [rowsIn(folder, 'planted.bed'), rowsIn(folder, file)];
  const recovered = planted.filter((dmr) => calls.some((call) => overlap(dmr, call) > 0)).length;
  const shared = calls.map((call) => sum(planted.map((dmr) => overlap(dmr, call))));
  const wrong = shared.filter((bases) => bases === 0).length;
  const percent = (whole) => Math.round((100 * sum(shared)) / basesIn(whole));
  console.log(`\n${label} (${folder}/${file}):`);
  console.log(`  Recovered ${recovered} of ${planted.length} planted DMRs at q < 0.05 (simulated data).`);
  console.log(`  False regions: ${wrong} of ${calls.length}.`);
  console.log(
    `  Of the bases called, ${percent(calls)}% were planted. Of those planted, ${percent(planted)}% were called.`,
  );
}

/** `tools` is the folder of the executables, which need not be on the PATH. */
export async function demo(folder, tools) {
  await simulate(folder);
  console.log(`Simulated data is in ${folder}/. There, running:\n`);
  const PATH = [tools, dirname(process.execPath), process.env.PATH].join(delimiter);
  const shell = $({
    cwd: folder,
    env: { ...process.env, PATH },
    stdio: 'inherit',
    // zx sets these itself only if bash is on the PATH.
    shell: '/bin/bash',
    quote,
    prefix: 'set -o pipefail;',
  });
  async function run(pipeline) {
    console.log(`  ${pipeline}`);
    if (!(await shell([pipeline]).nothrow()).ok) throw new Error('the command above failed');
  }

  const design = '-s samples.csv -c condition';
  await run('pileup-merge *.cov.gz | site-combine --strands --ref genome.fa > cpgs.tsv');
  await run(`dmr-find ${design} cpgs.tsv | bed-annotate --gff3 genes.gff3.gz --nearest > found.bed`);
  await run('dmr-filter --max-qvalue 0.05 found.bed > regions.bed');
  await run(`bed-window -w 1000 cpgs.tsv | dmr-test ${design} | bh-adjust > dmrs.bed`);
  await run('dmr-filter --max-qvalue 0.05 --merge-gap 0 dmrs.bed > merged-windows.bed');

  await run('sample-qc cpgs.tsv | plot-qc -s samples.csv --color-by condition > qc.html');
  await run('plot-dmr found.bed --sites cpgs.tsv > dmrs.html');
  const P_VALUE = 14;
  const [chrom, start, end] = rowsIn(folder, 'regions.bed').reduce((best, row) =>
    Number(row[P_VALUE]) < Number(best[P_VALUE]) ? row : best,
  );
  await run(
    `plot-tracks cpgs.tsv -r ${chrom}:${start}-${end} -p 8000 ${design} --dmrs regions.bed --genes genes.gff3.gz -o tracks.png`,
  );

  score('dmr-find', folder, 'regions.bed');
  score('Windows of 1 kb, merged', folder, 'merged-windows.bed');
  console.log(
    `\nQC report:     ${folder}/qc.html\nDMR report:    ${folder}/dmrs.html\nTrack figure:  ${folder}/tracks.png`,
  );
}
