import t from 'tap';
import { readRegions } from '#lib/formats/side-files/regions-bed.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { dropRegions, keepRegions } from '#lib/sites/filter.js';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, tsv, workspace } from '../support/shell.js';
import { compareRows, linesOf, randomRuns, rowsFrom, tableFrom } from '../support/tables.js';

const byBase = (rows) =>
  rows.flatMap((row) =>
    Array.from({ length: row.sites }, (_, base) => ({
      ...row,
      start: row.start + base,
      end: row.start + base + 1,
      sites: 1,
    })),
  );

t.test('BED filters keep exactly the right bases, in order', async (t) => {
  const { path, write } = workspace(t);
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['x', 'y'], 200);
    const lines = Array.from({ length: 8 }, () => random.integer(0, 200)).map((start) => [
      'x',
      start,
      start + random.integer(1, 30),
      '.',
      0,
      random.pick('+-.'),
    ]);
    write('r.bed', tsv(...lines));
    const regions = await readRegions(path('r.bed'), report);
    const isListed = ({ chrom, start, strand }) =>
      lines.some(
        (line) =>
          line[0] === chrom &&
          line[1] <= start &&
          start < line[2] &&
          (strand === '.' || ['.', strand].includes(line[5])),
      );
    for (const [filter, isKept] of [
      [keepRegions, true],
      [dropRegions, false],
    ]) {
      const kept = await rowsFrom(filter(tableFrom({ columns: ['a:mod', 'a:valid'] }, rows, random), regions, report));
      t.equal(
        linesOf(byBase(kept)).sort().join(),
        linesOf(byBase(rows).filter((base) => isListed(base) === isKept))
          .sort()
          .join(),
      );
      t.ok(
        kept.every(
          (row, index) => index === 0 || row.chrom !== kept[index - 1].chrom || compareRows(kept[index - 1], row) < 0,
        ),
      );
    }
  }
});

t.test('site-filter', async (t) => {
  const lines = [
    'c 1 2 h 1 + 1 10 x 0 0',
    'c 1 2 m,CG,0 1 + 2 10 y 0 0',
    'c 5 6 m 1 + 1 4 z 2 5',
    'd 5 6 m 1 + 0 1 w 1 1',
  ];
  const { rows, run, attempt, refuses } = workspace(t, {
    't.tsv': siteTable({ columns: 'a:mod a:valid note b:mod b:valid' }, ...lines),
    contigs: 'd\n',
  });
  const kept = async (flags) => (await rows(`site-filter ${flags} t.tsv`)).map((line) => lines.indexOf(line));
  t.same(await kept('--min-coverage 5'), [0, 1], 'a mean of 5 passes, and 4.5 does not');
  t.same(await kept('--min-depth 4'), [0, 1, 2], 'one sample above the depth is enough');
  t.same(await kept('--min-depth 5'), [0, 1]);
  t.same(await kept('--codes mC'), [1, 2, 3]);
  t.same(await kept('--region c:2-6'), [2]);
  t.same(await kept('--allowed-chromosomes contigs'), [3]);
  t.match(
    await run('site-filter --sample-ids b,a --region d t.tsv'),
    tsv('b:mod b:valid a:mod a:valid note', 'd 5 6 m 1 + 1 1 0 1 w'),
  );
  t.same(await rows('site-filter --sample-ids b --min-coverage 5 t.tsv'), ['c 5 6 m 1 + 2 5 z']);
  t.match((await attempt('site-filter --min-depth 5 t.tsv')).stderr, /skipped 2 rows/);
  t.match((await attempt('site-filter --codes a t.tsv')).stderr, /no row has the code a; the input has h, m/);
  await refuses('site-filter --sample-ids q t.tsv', /sample "q" is not in the table; its samples are a, b/);
});
