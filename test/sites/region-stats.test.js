import t from 'tap';
import { cut, pileup, withOtherScores } from '../support/pileups.js';
import { rowsOf, tsv, workspace } from '../support/shell.js';

const CALLS = pileup('c 1 + 10 m:5 21839:1', 'c 2 - 30 m:5 21839:0', 'c 9 . 2 m:2', 'd 4 + 1 a:1');
const FILES = {
  'x.bed': CALLS,
  'r.bed': tsv(['c', 2, 50, 'two words', 0, '-'], 'z 0 5 . 0 .', 'c 0 9 . 0 .', 'c 0 9 p 0 +', 'd 0 2 e 0 .'),
};

t.test('sums by region, strand and code', async (t) => {
  const { attempt, rows } = workspace(t, FILES);
  const { stdout, stderr } = await attempt('site-stats x.bed --regions r.bed');
  t.same(rowsOf(stdout), [
    'chrom start end name strand count_21839 count_valid_21839 percent_21839 count_m count_valid_m percent_m',
    'c 2 50 two words - 0 30 0 7 32 21.875',
    'c 0 9 . . 1 40 2.5 10 40 25',
    'c 0 9 p + 1 10 10 5 10 50',
    'd 0 2 e . 0 0 0 0 0 0',
  ]);
  t.match(stderr, 'skipped 1 regions on contigs that the input lacks (z)');
  const chosen = await rows('site-stats --regions r.bed -c m,h -m 11 --no-header < x.bed');
  t.same(
    chosen.slice(2),
    ['c 0 9 p + 0 0 0 0 0 0', 'd 0 2 e . 0 0 0 0 0 0'],
    'a contig of shallow rows is still there',
  );
  t.same(cut([chosen[1]], 6, 7, 9, 10), ['0 0 5 30']);
});

t.test('several samples, and another format', async (t) => {
  const { rows } = workspace(t, { ...FILES, 'y.cov': tsv('c 2 2 75 3 1'), 'r.bed': tsv('c 0 2') });
  t.same(await rows('pileup-merge x.bed y.cov | site-stats --regions r.bed -c m'), [
    'chrom start end name strand x_count_m x_count_valid_m x_percent_m y_count_m y_count_valid_m y_percent_m',
    'c 0 2 . . 5 10 50 3 4 75',
  ]);
});

t.test('a site counts once under two motif labels, and regions must share a contig', async (t) => {
  const labelled = pileup('c 1 + 10 m,CG,0:4', 'c 1 + 10 m,CGCG,2:4', 'c 3 + 10 m,CG,0:1');
  const { rows, refuses } = workspace(t, { labelled, 'r.bed': tsv('c 0 9'), 'z.bed': tsv('z 0 9') });
  t.same(await rows('site-stats labelled --regions r.bed --no-header'), ['c 0 9 . . 5 20 25']);
  await refuses('site-stats labelled --regions z.bed', /z.bed names no contig of the input/);
});

t.test("modkit's faults", async (t) => {
  const { rows, refuses } = workspace(t, {
    scored: withOtherScores(CALLS),
    broken: CALLS.replace('\t30\t16.67', '\tthirty\t16.67'),
    'r.bed': `# islands\n${tsv('c 0 9')}# the end\n`,
  });
  t.same(
    await rows('site-stats scored --regions r.bed -c m --no-header'),
    ['c 0 9 . . 10 40 25'],
    'comments are passed over, and coverage is column 10',
  );
  await refuses('site-stats broken --regions r.bed', /broken:3: column 10/);
});
