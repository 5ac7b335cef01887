import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { segmentSites } from '#lib/sites/cpg-segments.js';
import { Random } from '../../examples/simulate/random.js';
import { listener } from '../support/reports.js';
import { rowsOf, siteTable, tsv, workspace } from '../support/shell.js';

const { write, path, rows, refuses } = workspace(t);

async function segment(text, spacing) {
  write('sites', text);
  const report = listener();
  const table = await readTable([path('sites')], { report, needsNoCounts: true });
  let output = '';
  for await (const chunk of segmentSites(table, spacing, report)) output += chunk;
  return rowsOf(output);
}

function naiveRegions(chrom, starts, width, { maxSize, splitGap, minSites }) {
  const groups = [];
  for (const start of starts) {
    const group = groups.at(-1);
    if (group && start - group.at(-1) <= splitGap && start + width - group[0] <= maxSize) group.push(start);
    else groups.push([start]);
  }
  return groups
    .filter(({ length }) => length >= minSites)
    .map((group) => `${chrom} ${group[0]} ${group.at(-1) + width} ${group.length}`);
}

t.test('a CpG is one site in every form of input', async (t) => {
  const random = new Random('cpgs');
  let position = 0;
  const cpgs = Array.from({ length: 3000 }, () => (position += random.pick([2, 2, 3, 10, 20, 21])));
  const spacing = { maxSize: 60, splitGap: 20, minSites: 3 };
  const lines = (linesOf) => ['b', 'a'].flatMap((chrom) => cpgs.flatMap((at) => linesOf(chrom, at)));
  const expected = (width) => ['b', 'a'].flatMap((chrom) => naiveRegions(chrom, cpgs, width, spacing));
  const site = (chrom, at, code, strand) => `${chrom} ${at} ${at + 1} ${code} 1 ${strand} 0 0`;
  const columns = 's:mod s:valid';

  const motifs = lines((chrom, at) => [`${chrom} ${at} ${at + 1} . . +`, `${chrom} ${at + 1} ${at + 2} . . -`]);
  t.same(await segment(tsv(...motifs), spacing), expected(2), "motif-bed's");
  const bismark = lines((chrom, at) => [1, 2].map((step) => `${chrom} ${at + step} ${at + step} 50 1 1`));
  t.same(await segment(tsv(...bismark), spacing), expected(2), 'with no strands');
  const codes = lines((chrom, at) =>
    ['+', '-'].flatMap((strand, step) => ['h', 'm'].map((code) => site(chrom, at + step, code, strand))),
  );
  t.same(await segment(siteTable({ columns }, ...codes), spacing), expected(2), 'with two codes');
  const merged = siteTable({ columns, meta: ['strands=merged'] }, ...lines((chrom, at) => site(chrom, at, 'm', '.')));
  t.same(await segment(merged, spacing), expected(1), 'merged');

  const cytosines = cpgs.flatMap((at) => [at, at + 1]);
  t.same(
    await segment(tsv(...motifs), { ...spacing, stranded: true }),
    ['b', 'a'].flatMap((chrom) => naiveRegions(chrom, cytosines, 1, spacing)),
    '--stranded',
  );
});

t.test('a run is a site at each base', async (t) => {
  const table = siteTable({ columns: 's:depth' }, 'c 10 35 . 25 . 7');
  t.same(await segment(table, { maxSize: 10, splitGap: 1, minSites: 6 }), ['c 10 20 10', 'c 20 30 10']);
});

t.test('the command', async (t) => {
  write('motifs.bed', tsv(...[0, 10, 20, 100, 110].map((at) => `c ${at} ${at + 1} . . +`)));
  t.same(await rows('cpg-segment motifs.bed'), ['c 0 111 5']);
  t.same(await rows('cpg-segment -cpgmxs 20 -cpgmxd 50 -cpgminc 2 < motifs.bed'), ['c 0 11 2', 'c 100 111 2']);
  write(
    's.tsv',
    siteTable({ columns: 's:mod s:valid' }, 'c 10 11 m 1 + 1 2', 'c 11 12 m 1 - 1 2', 'c 30 31 m 1 + 1 2'),
  );
  const fromStore = 'zarr-write s.zarrz < s.tsv && cpg-segment -z s.zarrz -cpgminc 1 -otd out && cat out/regions.bed';
  t.same(await rows(fromStore), ['c 10 31 2']);
  await refuses('bed-window motifs.bed', /is a BED6 with no read counts/);
  write('windows.tsv', siteTable({ rows: 'regions', columns: 's:valid' }, 'c 0 100 m 3 . 7'));
  await refuses('cpg-segment windows.tsv', /the rows are regions/);
});
