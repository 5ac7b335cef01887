// The simulated genes are placed so that each planted DMR lies in one known region of one gene.
import t from 'tap';
import { GENES } from '../../examples/simulate/sets/genes.js';
import { simulated } from '../support/simulated.js';

const { run, rows } = await simulated(t, ['cohort', 'genes']);
await run('gff-genes genes.gff3.gz --expression case=expression.tsv > genes.tsv && pileup-merge *.cov.gz > sites.tsv');

const planted = new Map();
for (const { status, planted: dmr } of GENES.filter((gene) => gene.planted)) {
  const key = `case ${status} ${dmr.isGain ? 'NEGATIVE' : 'NON_NEGATIVE'} 5mC ${dmr.region.toUpperCase()}`;
  planted.set(key, (planted.get(key) ?? 0) + 1);
}
const expected = [...planted].map((entry) => entry.join(' ')).sort();

async function countsAfter(dmrs) {
  const counting = 'gene-counts --manifestations case --modifications 5mC --genes genes.tsv';
  const [, ...counts] = await rows(`${dmrs} | bed-annotate --genes genes.tsv | ${counting}`);
  return counts.filter((row) => !row.endsWith(' 0')).sort();
}

t.test('pileups to gene counts', async (t) => {
  t.ok(
    ['NEGATIVE', 'NON_NEGATIVE'].every((sign) => expected.some((row) => row.includes(` ${sign} `))),
    'both signs are planted',
  );
  const tested = 'bed-window --regions planted.bed sites.tsv | dmr-test -s samples.csv -c condition | bh-adjust';
  t.same(await countsAfter(`${tested} | dmr-filter --max-qvalue 0.05`), expected, 'through dmr-test');
  const groups = [1, 2, 3].map((number) => `-a control_${number} -b case_${number}`).join(' ');
  t.same(
    await countsAfter(`dmr-score ${groups} --regions planted.bed < sites.tsv | dmr-filter`),
    expected,
    'through dmr-score',
  );
});
