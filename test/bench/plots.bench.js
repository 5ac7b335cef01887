// plot-dmr on 3 million rows, and sample-qc on six samples of 1 million sites.
import { join } from 'node:path';
import { fs } from 'zx';
import { writeLines } from '../../examples/simulate/files.js';
import { Random } from '../../examples/simulate/random.js';
import { atMost, dataFolder, race, ratio, SCALE } from './measure.js';

const ANNOTATIONS = ['promoter', 'exon', 'gene', 'island', 'shore', 'shelf', '.'];
const ROWS_ON_EACH = 3e6;
const random = new Random('plots');

function* dmrLines(count) {
  yield '#chrom start end name sites strand group_1 group_2 mean_coverage mod_difference dmr_pvalue dmr_qvalue Annotation Name'.replaceAll(
    ' ',
    '\t',
  );
  for (let row = 0; row < count; row++) {
    const z = random.normal() * (random.chance(0.02) ? 4 : 1);
    const [start, p] = [1000 * Math.floor((row % ROWS_ON_EACH) / 6), Math.exp((-z * z) / 2) / (1 + Math.abs(z))];
    const results = [12.5, Math.tanh(z * 0.06 * random.uniform()).toFixed(6), p, Math.min(1, 20 * p)];
    const contrast = [['A', 'B'], ['A', 'C'], ['B', 'C']][row % 3]; // prettier-ignore
    yield [
      `chr${1 + Math.floor(row / ROWS_ON_EACH)}`,
      start,
      start + 1000,
      'hm'[row % 2],
      9,
      '.',
      ...contrast,
      ...results,
      random.pick(ANNOTATIONS),
      `GENE${start}`,
    ].join('\t');
  }
}

function* siteLines(count, samples) {
  const columns = Array.from({ length: samples }, (_, sample) => `s${sample}:mod\ts${sample}:valid`);
  yield `##sitepipe=1\n##rows=sites\n#chrom\tstart\tend\tname\tsites\tstrand\t${columns.join('\t')}`;
  for (let row = 0; row < count; row++) {
    const level = random.uniform();
    const counts = columns
      .map(() => random.integer(0, 20))
      .map((valid) => `${random.binomial(valid, level)}\t${valid}`);
    yield `chr1\t${100 * row}\t${100 * row + 1}\tm\t1\t.\t${counts.join('\t')}`;
  }
}

const folder = await dataFolder('plots', async (target) => {
  await writeLines(join(target, 'dmrs.bed'), dmrLines(ROWS_ON_EACH * SCALE));
  await writeLines(join(target, 'sites.tsv'), siteLines(1e6 * SCALE, 6));
});

const [report, , qc, windows] = await race(folder, [
  { label: 'plot-dmr, six contrasts and codes', command: 'plot-dmr dmrs.bed > dmrs.html' },
  { label: 'awk, summing one column', needs: ['awk'], command: "awk '{ sum += $11 } END { print sum }' dmrs.bed" },
  { label: 'sample-qc', command: 'sample-qc sites.tsv' },
  { label: 'bed-window on the same table', command: 'bed-window sites.tsv > /dev/null' },
]);
atMost('the DMR report, MB', fs.statSync(join(folder, 'dmrs.html')).size / 1e6, 5);
atMost("plot-dmr's memory, MB", report.megabytes, 400);
atMost('sample-qc against bed-window', ratio(qc, windows), 3);
