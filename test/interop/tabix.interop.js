import t from 'tap';
import { writeIndexedTable } from '../support/indexed-table.js';
import { rowsOf, siteTable, tsv, workspace } from '../support/shell.js';
import { linesOf } from '../support/tables.js';

for (const firstPosition of [0, 2 ** 31 - 200_000]) {
  t.test(`htslib reads our BGZF and our index, from position ${firstPosition}`, async (t) => {
    const { path, run, rows: printed } = workspace(t);
    const { rows, regions } = await writeIndexedTable(path('a.tsv.gz'), firstPosition);
    await run('bgzip --test a.tsv.gz');
    t.equal(await run('tabix --list-chroms a.tsv.gz'), 'chr1\nHLA:1-2\nchr2\n');
    for (const { chrom, start, end } of regions) {
      const expected = rows.filter((row) => row.chrom === chrom && row.start < end && row.end > start);
      t.equal((await printed(`tabix a.tsv.gz '{${chrom}}:${start + 1}-${end}'`)).join(), linesOf(expected).join());
    }
  });
}

t.test("we read through tabix's index of a 1-based file", async (t) => {
  const lines = Array.from({ length: 40_000 }, (_, index) => `c ${index + 1} ${index + 1} 50 1 ${index}`);
  const { run, attempt } = workspace(t, { 'a.cov': tsv(...lines) });
  await run('bgzip a.cov && tabix -s 1 -b 2 -e 2 a.cov.gz');
  const { stdout, stderr } = await attempt('pileup-merge -v --region c:16383-16385 a.cov.gz | grep -v "^#"');
  t.equal(stdout, tsv('c 16383 16384 m 1 . 1 16384', 'c 16384 16385 m 1 . 1 16385'));
  t.match(stderr, /through a.cov.gz.tbi/);
});

t.test("a region has all its rows, whatever tabix's options", async (t) => {
  const table = siteTable({ columns: 'a:depth' }, 'c 0 50000 . 50000 . 7', 'c 50000 50001 . 1 . 8', 'd 0 9 . 9 . 1');
  const { run, rows, attempt } = workspace(t, {
    runs: `${table}# the end\n`,
    cov: tsv('c 5 5 50 1 1', 'c 9 9 50 1 1'),
  });
  await run('bgzip runs && bgzip cov');
  for (const options of [
    '-p bed',
    '-C -p bed',
    '-C -m 9 -p bed',
    '-s1 -b2 -e3',
    '-0 -s1 -b2 -e2',
    '-0 -S3 -s1 -b2 -e3',
  ]) {
    const command = `rm -f runs.gz.*; tabix ${options} runs.gz && site-filter runs.gz --region c:40000-40010 -v`;
    const { stdout, stderr } = await attempt(command);
    t.same(rowsOf(stdout), ['c 40000 40010 . 10 . 7'], options);
    t.match(stderr, /through runs.gz/);
  }
  t.same(await rows('tabix -S1 -s1 -b2 -e3 cov.gz && site-filter cov.gz --region c:0-6'), ['c 4 5 m 1 . 1 2']);
});
