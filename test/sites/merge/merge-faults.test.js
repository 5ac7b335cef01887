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

t.test('a sample that is too shallow at a site neither counts there nor adds to it', async (t) => {
  const { rows } = workspace(t, {
    x: pileup('c 1 + 10 m:4', 'c 2 + 4 m:4', 'c 3 + 4 m:1', 'c 4 + 9 m:1'),
    y: pileup('c 1 + 5 m:1', 'c 2 + 7 m:2', 'c 3 + 1 m:1'),
  });
  const merged = async (flags) => cut(await rows(`pileup-merge --sum x y ${flags}`), 2, 10, 12, 13);
  t.same(await merged('--min-samples all'), ['1 15 5 10', '2 11 6 5', '3 5 2 3']);
  t.same(await merged('--min-sample-coverage 5'), ['1 15 5 10', '2 7 2 5', '4 9 1 8']);
  t.same(await merged('--min-sample-coverage 5 --min-samples 2'), ['1 15 5 10']);
  t.same(cut(await rows('pileup-merge x y --min-sample-coverage 5'), 2, 7, 8, 9, 10), [
    '1 4 10 1 5',
    '2 0 0 2 7',
    '4 1 9 0 0',
  ]);
});
