// Simulates a cohort, runs the main pipeline on it, and scores the result against what was planted.
import { delimiter, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { $, fs } from 'zx';

const root = fileURLToPath(new URL('..', import.meta.url));
const [folder = 'demo'] = process.argv.slice(2);
await $`node ${resolve(root, 'examples/simulate.js')} ${folder}`;
console.log(`Simulated data is in ${folder}/. There, running:\n`);

const PATH = resolve(root, 'bin') + delimiter + process.env.PATH;
async function run(pipeline) {
  console.log(`  ${pipeline}`);
  await $({ cwd: folder, env: { ...process.env, PATH }, stdio: 'inherit' })`bash -o pipefail -c ${pipeline}`;
}

function rowsOf(file) {
  const lines = fs.readFileSync(resolve(folder, file), 'utf8').trim().split('\n');
  return lines.filter((line) => !line.startsWith('#')).map((line) => line.split('\t'));
}

await run('pileup-merge *.cov.gz | bed-window -w 1000 | dmr-test -s samples.csv -c condition | bh-adjust > dmrs.bed');

await run('pileup-merge *.cov.gz | bed-window -w 1000 | sample-qc | plot-qc -s samples.csv -og condition > qc.html');
await run('plot-dmr dmrs.bed > dmrs.html');
const [chrom, start, end] = rowsOf('dmrs.bed').reduce((best, row) =>
  Number(row.at(-1)) < Number(best.at(-1)) ? row : best,
);
await run(
  `pileup-merge *.cov.gz | plot-tracks -r ${chrom}:${start}-${end} -p 8000 -s samples.csv -c condition --dmrs dmrs.bed --genes genes.gff3.gz -o tracks.png`,
);

const planted = new Set(rowsOf('planted.bed').map(([chrom, start]) => `${chrom}:${start}`));
const windows = rowsOf('dmrs.bed');
const calls = windows.filter((row) => Number(row.at(-1)) < 0.05);
const recovered = calls.filter(([chrom, start]) => planted.has(`${chrom}:${start}`)).length;
console.log(`\nRecovered ${recovered} of ${planted.size} planted DMRs at q < 0.05 (simulated data).`);
console.log(`False calls: ${calls.length - recovered} in ${windows.length} windows. The table is ${folder}/dmrs.bed.`);
console.log(
  `\nQC report:     ${folder}/qc.html\nDMR report:    ${folder}/dmrs.html\nTrack figure:  ${folder}/tracks.png`,
);
