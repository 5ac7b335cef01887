import { gzipSync } from 'node:zlib';
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { callsOf, fourTables, naiveTables, randomRecord, recordLine } from '../support/naive-diversity.js';
import { referenceCalls, SAMPLES, SIDE_FILES } from '../support/naive-diversity.js';
import { inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

// w has no records, and z no intervals. x has more intervals than a batch holds.
const CONTIGS = { w: 30, x: 30_000, y: 90, z: 41 };
const PLOIDIES = [2, 2, 4, 1, 3];
const random = new Random('BED mask');

const BASES = Object.entries(CONTIGS).flatMap(([chrom, length]) =>
  Array.from({ length }, (_, position) => {
    const count = chrom === 'w' ? 0 : random.pick([0, 0, 0, 1, 2]);
    return { chrom, position, records: Array.from({ length: count }, () => randomRecord(random, PLOIDIES)) };
  }),
);
/** They overlap, abut and come in no order. */
const INTERVALS = Array.from({ length: 9000 }, (_, at) => {
  const chrom = at % 900 === 0 ? 'w' : at % 400 === 0 ? 'y' : 'x';
  const start = random.integer(0, CONTIGS[chrom] - 1);
  return [chrom, start, Math.min(CONTIGS[chrom], start + random.integer(1, 3))];
});
const inside = new Set(
  INTERVALS.flatMap(([chrom, start, end]) => Array.from({ length: end - start }, (_, at) => `${chrom} ${start + at}`)),
);
const isCallable = ({ chrom, position }) => inside.has(`${chrom} ${position}`);
const lines = BASES.flatMap(({ chrom, position, records }) =>
  records.map((record) => recordLine(random, chrom, position, record)),
);
const FILES = { 'v.vcf': vcf(CONTIGS, SAMPLES.join(' '), lines, 'GT:DP'), 'm.bed': tsv(...INTERVALS), ...SIDE_FILES };
const RUN = 'vcf-diversity v.vcf -c m.bed -p p.tsv --roh roh.bed --per-sample';

t.test('every sample is callable inside the intervals, and nothing counts outside', async (t) => {
  const { rows, pipe } = inProcess(t, FILES);
  const { said } = await pipe(`${RUN} -w 250 -o w.tsv`);
  const sitesAt = (base) =>
    !isCallable(base) ? [] : base.records.length > 0 ? base.records.map(callsOf) : [referenceCalls(PLOIDIES)];
  t.same(await fourTables(rows, 'w.tsv'), naiveTables(BASES, sitesAt, 250));
  const outside = BASES.flatMap((base) => (isCallable(base) ? [] : base.records));
  t.match(said, new RegExp(`^${outside.length} records outside the intervals`, 'm'));
});

t.test('every route gives the same sums', async (t) => {
  const { rows, run } = inProcess(t, { ...FILES, 'm.bed.gz': gzipSync(FILES['m.bed']) });
  const expected = await rows(`${RUN} -w 700`);
  t.same(await rows(`${RUN} | bed-window -w 700`), expected);
  const regions = ['w', 'x:0-333', 'x:333-29001', 'x:29001-30000', 'y', 'z'];
  for (const [at, region] of regions.entries()) await rows(`${RUN} --region ${region} -o shard${at}.tsv`);
  t.same(await rows(`bed-window -w 700 ${regions.map((_, at) => `shard${at}.tsv`).join(' ')}`), expected);
  await run(`${RUN.replace('m.bed', '<(cat m.bed.gz)')} -w 700 -t 2 > piped.tsv`);
  t.same(await rows('bed-window -w 700 piped.tsv'), expected);
});

t.test('a BED that does not fit, or lists uncallable bases too, does not pass in silence', async (t) => {
  const { pipe, fails, write } = inProcess(t, { 'v.vcf': vcf({ x: 9, y: 9 }, 'a b', ['x 2 G 0/1 0/0']) });
  const command = 'vcf-diversity v.vcf -c m.bed -i x -w 9 | pop-het';
  const given = (...rows) => (write('m.bed', tsv(...rows)), command);
  t.same(
    await pipe(given('#chrom start end name', 'x 0 4 gene1', 'x 6 7 gene2')).then(({ rows, said }) => [rows, said]),
    [['x 1 9  default 1 10 0.1   '], ''],
  );
  await fails(given('chrx 0 4'), /names no contig of the input/);
  await fails(given('x 0 10'), /an interval ends at x:10, and that contig has 9 bases .* --genome-sizes/);
  for (const label of ['0', '0:1', 'NO_COVERAGE']) {
    await fails(given('x 0 4 7', `x 4 9 ${label}`), /in column 4, but a BED is callable throughout/);
  }
  await fails(given('x 0 4 . 4 . 2', 'x 4 9 . 5 . 0'), /is a site table without its header line/);
  t.match((await pipe(given('x 0 4 7', 'x 4 9 1'))).said, 'column 4 is not read');
  t.match((await pipe(given('x 0 4', 'v 0 4'))).said, /1 regions on contigs that the input lacks \(v\)/);
  t.match((await pipe(given('x 5 9'))).said, /1 of the 1 records .* left out, as records outside the intervals/);
});
