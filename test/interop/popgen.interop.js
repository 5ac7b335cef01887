import { createHash } from 'node:crypto';
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { depthsOf, individualsOf } from '../../examples/simulate/populations.js';
import { CONTIGS } from '../../examples/simulate/sets/cohort.js';
import simulatePopulations from '../../examples/simulate/sets/populations.js';
import { ROOT } from '../support/paths.js';
import { workspace } from '../support/shell.js';

const { folder, run, rows } = workspace(t);
await simulatePopulations(folder);
const python = async (words) =>
  JSON.parse(await run(`python3 ${quote(join(ROOT, 'test/interop/popgen.py'))} ${words}`));

t.test('pi, dxy and Fst agree with scikit-allel, with missing calls', async (t) => {
  const expected = await python('statistics calls.vcf.gz pops.tsv 50000');
  t.ok(expected.missing > 1000, 'calls are missing');
  await run('bcftools view calls.vcf.gz | vcf-diversity -p pops.tsv | bed-window -w 50000 > windows.tsv');
  for (const [statistic, tool, labels] of [
    ['pi', 'pop-pi', 1],
    ['dxy', 'pop-dxy', 2],
    ['fst', 'fst-hudson', 2],
  ]) {
    const lines = (await rows(`${tool} windows.tsv`)).slice(1);
    const wrong = lines.filter((line) => {
      const [chrom, start, , ...cells] = line.split(' ');
      const theirs = expected[statistic][[chrom, start, ...cells.slice(0, labels)].join(' ')];
      return !(Math.abs(cells[labels] - theirs) < 1e-12);
    });
    t.equal(lines.length, Object.keys(expected[statistic]).length, `the windows of ${statistic}`);
    t.same(wrong, [], statistic);
  }
});

t.test('zarr-python reads the three stores', async (t) => {
  const samples = individualsOf(['coast', 'forest'], 2).map(({ id }) => id);
  const bases = CONTIGS.flatMap((contig) => {
    const tracks = samples.map((id) => depthsOf(contig, id));
    return Array.from(tracks[0], (_, base) => tracks.map((track) => track[base]));
  });
  const callable = (depths) => depths.map((depth) => Number(depth >= 10));
  const stores = [
    { flags: '', type: 'uint32', columns: samples, cells: (depths) => depths },
    { flags: '-m 10 --per-sample', type: 'uint8', columns: samples, cells: callable },
    {
      flags: '-m 10',
      type: 'uint16',
      columns: ['coast', 'forest', 'island'],
      cells: (depths) =>
        [depths.slice(0, 2), depths.slice(2), []].map((group) => callable(group).filter(Boolean).length),
    },
  ];
  for (const { flags, type, columns, cells } of stores) {
    const files = samples.map((id) => `depth/${id}.d4`).join(' ');
    await run(`depth-merge ${files} -p pops.tsv ${flags} --binary | zarr-write s.zarr --force --chunk-size 250001`);
    const digest = createHash('sha256')
      .update(Uint32Array.from(bases.flatMap(cells)))
      .digest('hex');
    t.match(
      await python('store s.zarr'),
      { type, digest, metadata: { contigs: CONTIGS, column_names: columns } },
      type,
    );
  }
});
