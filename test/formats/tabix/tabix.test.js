import { existsSync, utimesSync } from 'node:fs';
import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { parseRegion } from '#lib/table/region.js';
import { writeIndexedTable } from '../../support/indexed-table.js';
import { rowsOf, tsv, workspace } from '../../support/shell.js';
import { linesOf, rowsFrom } from '../../support/tables.js';

for (const [suffix, firstPosition] of [
  ['tbi', 0],
  ['csi', 2 ** 31 - 200_000],
]) {
  t.test(`a region through a .${suffix} has the rows that a scan finds`, async (t) => {
    const file = workspace(t).path('a.tsv.gz');
    const { rows, regions } = await writeIndexedTable(file, firstPosition);
    const query = async (text) => {
      const report = new RecordingReporter();
      const found = linesOf(await rowsFrom(await readTable([file], { region: parseRegion(text), report })));
      return { found: found.join('\n'), said: report.reports.map(({ message }) => message).join('\n') };
    };
    const scan = ({ chrom, start: from = 0, end: to = Infinity }) =>
      linesOf(
        rows.flatMap((row) => {
          const [start, end] = [Math.max(row.start, from), Math.min(row.end, to)];
          return row.chrom === chrom && start < end ? [{ ...row, start, end, sites: end - start }] : [];
        }),
      ).join('\n');

    for (const region of regions)
      t.equal((await query(`${region.chrom}:${region.start}-${region.end}`)).found, scan(region));
    const whole = await query('HLA:1-2');
    t.equal(whole.found, scan({ chrom: 'HLA:1-2' }), 'a name that looks like a region');
    t.match(whole.said, `through ${file}.${suffix}`);
    t.match((await query('1')).said, /names no contig of the input/);

    utimesSync(`${file}.${suffix}`, 0, 0);
    const stale = await query('chr2');
    t.equal(stale.found, scan({ chrom: 'chr2' }));
    t.match(stale.said, /older than its file/);
  });
}

t.test('rows that cannot be indexed leave no file', async (t) => {
  const { refuses, path } = workspace(t, {
    'a.cov': tsv('c 5 5 50 1 1', 'c 50 50 50 1 1'),
    'r.bed': tsv('c 40 60', 'c 0 10'),
  });
  await refuses('bed-window --regions r.bed a.cov -o out.gz --tabix', /cannot be indexed, as rows are not sorted/);
  t.notOk(existsSync(path('out.gz')));
  await refuses('bed-window a.cov -o out.tsv --tabix', /--tabix needs -o FILE.gz/, 2);
});

const covOf = (first, count) =>
  tsv(...Array.from({ length: count }, (_, at) => `c ${first + at} ${first + at} 50 1 1`));

t.test('an output takes the indexes of the file that it replaces with it', async (t) => {
  const { run, path } = workspace(t, {
    'a.cov': covOf(1, 3),
    'a.sam': '@SQ\tSN:c\tLN:9\n',
    'x.bai': '',
    'x.bam.csi': '',
  });
  await run(
    'site-filter a.cov -o x.gz --tabix && test -e x.gz.tbi && ln -s x.gz link.gz && site-filter a.cov -o link.gz',
  );
  await run('modbam-retag a.sam -o x.bam');
  t.same(
    ['x.gz.tbi', 'x.bai', 'x.bam.csi'].filter((name) => existsSync(path(name))),
    [],
  );
});

t.test("another file's index is not believed, whatever its date", async (t) => {
  const { run, attempt } = workspace(t, { 'short.cov': covOf(1, 9), 'long.cov': covOf(70_001, 9000) });
  await run('pileup-merge short.cov -o short.gz --tabix && pileup-merge long.cov -o long.gz --tabix');
  for (const [file, index, region] of [
    ['long', 'short', 'c:75000-75002'],
    ['short', 'long', 'c:3-5'],
  ]) {
    const { stdout, stderr } = await attempt(
      `cp ${file}.gz x.gz; cp ${index}.gz.tbi x.gz.tbi; site-filter x.gz --region ${region}`,
    );
    t.equal(rowsOf(stdout).length, 2);
    t.match(stderr, /x.gz.tbi: does not end where its file does/);
  }
});
