// What `modkit bedmethyl merge` gets wrong, and pileup-merge --sum must not.
import t from 'tap';
import { cut, pileup, withOtherScores } from '../../support/pileups.js';
import { tsv, workspace } from '../../support/shell.js';

t.test("modkit's faults", async (t) => {
  const { rows, run, refuses } = workspace(t, {
    x: pileup('c 1 + 10 m,CG,0:4', 'd 1 + 2 m,CG,0:1'),
    y: withOtherScores(pileup('c 1 + 30 m,CG,0:6')),
    sizes: tsv('c 100'),
  });

  await refuses('pileup-merge --sum x absent y', /absent: no such file/);

  const summed = await rows('pileup-merge --sum x y -g sizes');
  t.same(cut(summed, 1), ['c', 'd'], 'a contig that the sizes file lacks is kept');
  t.same(cut(summed, 4), ['m,CG,0', 'm,CG,0'], 'motif labels are kept');
  t.same(cut(summed, 5, 10, 11, 12)[0], '40 40 25.00 10', 'coverage is column 10');

  const [header, row] = (await run('pileup-merge --sum x y --header --mixed-delim')).split('\n');
  t.match(header, /^chrom\tchromStart\t/, '--header writes one');
  t.equal(row.split('\t')[9], '40 25.00 10 30 0 0 0 0 0', '--mixed-delim puts spaces from column 10 on');
});
