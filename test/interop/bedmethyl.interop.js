import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from '../support/paths.js';
import { cut, pileup } from '../support/pileups.js';
import { tsv, workspace } from '../support/shell.js';

t.test('scores and --exact p-values are those of scipy, at any depth', async (t) => {
  const random = new Random('depths');
  const pairs = [
    [0, 100, 9, 100],
    [10, 300, 40, 300],
    [1, 1, 0, 1],
    [500, 500, 0, 2],
    [0, 20_000, 1200, 20_000],
    [30_000, 100_000, 3600, 10_000],
  ];
  while (pairs.length < 100) {
    const depths = [0, 1].map(() => Math.ceil(3000 ** random.uniform()));
    const fraction = random.uniform();
    pairs.push(depths.flatMap((depth, side) => [random.binomial(depth, fraction ** (1 + side)), depth]));
  }
  const side = (at) => pileup(...pairs.map((pair, site) => `c ${site} + ${pair[at + 1]} m:${pair[at]}`));
  const { run } = workspace(t, { a: side(0), b: side(2) });
  for (const prior of ['0.55 0.55', '1 3']) {
    const check = `python3 ${quote(join(ROOT, 'test/interop/dmr-score.py'))} ${prior}`;
    const [rows, scoreError, pError] = (await run(`dmr-score -a a -b b --exact --prior ${prior} | ${check}`))
      .split(' ')
      .map(Number);
    t.equal(rows, pairs.length);
    t.ok(scoreError < 1e-7, `scores are within ${scoreError}`);
    t.ok(pError < 1e-7, `p-values are within a relative ${pError}`);
  }
});

t.test('region sums are those of bedtools, and tabix reads the indexed tables', async (t) => {
  const random = new Random('regions');
  const sites = Array.from(
    { length: 10_000 },
    (_, site) => `c ${3 * site} ${random.pick('+-')} ${random.integer(5, 30)} m:${random.integer(0, 5)}`,
  );
  const starts = Array.from({ length: 300 }, () => random.integer(0, 29_000)).sort((a, b) => a - b);
  const { rows, run } = workspace(t, {
    'x.bed': pileup(...sites),
    'r.bed': tsv(...starts.map((start) => `c ${start} ${start + random.integer(90, 900)} . 0 ${random.pick('+-')}`)),
  });
  const sums = cut(await rows('bedtools map -s -a r.bed -b x.bed -c 12,10 -o sum'), 2, 7, 8);
  await run('site-stats x.bed --regions r.bed -o stats.gz --tabix');
  t.same(cut(await rows('tabix stats.gz c'), 2, 6, 7), sums);
  await run('dmr-score -a x.bed -b x.bed -r r.bed --header -o scores.gz --tabix');
  t.same(cut(await rows('tabix scores.gz c | sed s/m://'), 2, 7, 8), sums);
});
