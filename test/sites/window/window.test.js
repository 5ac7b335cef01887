import t from 'tap';
import { readRegions } from '#lib/formats/side-files/regions-bed.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { withEmptyWindows } from '#lib/sites/window/empty-windows.js';
import { sumRegions } from '#lib/sites/window/sum-regions.js';
import { sumWindows } from '#lib/sites/window/sum-windows.js';
import { Random } from '../../../examples/simulate/random.js';
import { siteTable, tsv, workspace } from '../../support/shell.js';
import { compareRows, linesOf, randomRuns, rowsFrom, tableFrom } from '../../support/tables.js';

const LENGTH = 301;
const header = {
  columns: ['a:mod', 'a:valid'],
  meta: ['w', 'x', 'y', 'z'].map((chrom) => ['contig', `${chrom}:${LENGTH}`]),
};

/** Base by base. */
function naiveSums(rows, intervals, { stranded, keepEmpty }) {
  const agrees = (strand, interval) =>
    !stranded || strand === '.' || [undefined, '.', strand].includes(interval.strand);
  const kindOf = ({ name, strand }) => ({ name, strand: stranded ? strand : '.', start: 0 });
  const basesIn = (row, interval) => {
    let bases = 0;
    for (let base = row.start; row.chrom === interval.chrom && base < row.end; base++)
      if (base >= interval.start && base < interval.end) bases++;
    return agrees(row.strand, interval) ? bases : 0;
  };
  const used = rows.filter((row) => intervals.some((interval) => basesIn(row, interval) > 0));
  const kinds = [...new Map(used.map((row) => [JSON.stringify(kindOf(row)), kindOf(row)])).values()].sort(compareRows);
  return intervals.flatMap((interval) =>
    kinds.flatMap((kind) => {
      const own = used.filter((row) => compareRows(kindOf(row), kind) === 0);
      const total = (value) => own.reduce((sum, row) => sum + basesIn(row, interval) * value(row), 0);
      const sum = {
        ...kind,
        ...interval,
        strand: kind.strand,
        sites: total(() => 1),
        counts: [0, 1].map((at) => total((row) => row.counts[at])),
      };
      return sum.sites > 0 || (keepEmpty && agrees(kind.strand, interval)) ? [sum] : [];
    }),
  );
}

function tilesOf({ size, step = size }) {
  const starts = Array.from({ length: Math.ceil(LENGTH / step) }, (_, index) => index * step);
  return ['w', 'x', 'y', 'z'].flatMap((chrom) =>
    starts.map((start) => ({ chrom, start, end: Math.min(start + size, LENGTH) })),
  );
}

const assertRows = async (t, table, expected, seed) =>
  t.equal(linesOf(await rowsFrom(table)).join('\n'), linesOf(expected).join('\n'), `seed ${seed}`);

t.test('windows agree with a base-by-base sum, wherever batches are cut', async (t) => {
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['w', 'y'], LENGTH);
    const tiling = { size: random.pick([1, 7, 50, 1000]), step: random.pick([undefined, undefined, 5, 60]) };
    const options = { stranded: random.chance(0.5), keepEmpty: random.chance(0.3) };
    const sums = sumWindows(tableFrom(header, rows, random), tiling, options.stranded);
    await assertRows(
      t,
      options.keepEmpty ? withEmptyWindows(sums, tiling) : sums,
      naiveSums(rows, tilesOf(tiling), options),
      seed,
    );
  }
});

t.test('so do windows that overlap many times', async (t) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['w', 'y'], LENGTH).filter(({ start }) => seed % 2 || start < 40 || start > 250);
    const tiling = { size: random.pick([41, 60, 64, 400]), step: random.pick([1, 4, 5]) };
    const stranded = random.chance(0.5);
    const sums = sumWindows(tableFrom(header, rows, random), tiling, stranded);
    await assertRows(t, sums, naiveSums(rows, tilesOf(tiling), { stranded }), seed);
  }
});

t.test('a huge real leaves no trace in the sliding windows after it', async (t) => {
  const { rows } = workspace(t, { a: siteTable({ columns: 'a:x' }, 'c 0 1 . 1 . 1e20', 'c 30 31 . 1 . 0.25') });
  t.same(await rows(`bed-window -w 40 --step 1 a | awk '$2 == 1 { print $7 }'`), ['0.25']);
});

t.test('windows of windows agree with a base-by-base sum', async (t) => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['w', 'y'], LENGTH);
    const small = tableFrom(
      { ...header, rows: 'regions' },
      naiveSums(rows, tilesOf({ size: 10 }), { stranded: true }),
      random,
    );
    const tiling = { size: 50, step: random.pick([20, 50]) };
    await assertRows(t, sumWindows(small, tiling), naiveSums(rows, tilesOf(tiling), {}), seed);
  }
});

t.test('so do regions that overlap and are unsorted', async (t) => {
  const { path, write } = workspace(t);
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['w', 'y'], LENGTH);
    const regions = Array.from({ length: 30 }, () => {
      const start = random.integer(0, LENGTH);
      return {
        chrom: random.pick('wxy'),
        start,
        end: start + random.pick([0, 1, 10, 250]),
        strand: random.pick('+-.'),
      };
    });
    write('r.bed', tsv(...regions.map(({ chrom, start, end, strand }) => [chrom, start, end, '.', 0, strand])));
    const options = { stranded: random.chance(0.5), keepEmpty: random.chance(0.5) };
    const sums = sumRegions(tableFrom(header, rows, random), await readRegions(path('r.bed'), report), {
      ...options,
      report,
    });
    await assertRows(t, sums, naiveSums(rows, regions, options), seed);
  }
});

t.test('bed-window', async (t) => {
  const columns = 'a:mod a:valid b:mod b:valid';
  const { run, rows, refuses, attempt } = workspace(t, {
    't.tsv': siteTable({ columns }, 'c 1 2 m 1 + 1 4 0 0', 'c 2 3 m 1 - 2 4 0 0', 'c 1500 1501 m 1 + 1 1 3 3'),
    'named.bed': 'Chromosome\tStart\tEnd\tAnnotation\tname\nc\t1000\t2000\tCpG island\tA:1\nc\t0\t10\tPromoter\tB\n',
    'other.bed': tsv('chrc 0 10'),
    'short.sizes': tsv('c 1000'),
    's.csv': 'sample_id,group\na,x\nb,y\n',
  });
  const values = (flags) => rows(`bed-window ${flags} t.tsv | grep -v ^# | cut -f 7-`);
  t.same(await values(''), ['3 8 0 0', '1 1 3 3']);
  t.same(await values('--num-contexts 2'), ['3 8 0 0']);
  t.same(await values('--stat frac'), ['0.375 NA', '1 1']);
  t.same(await values('--stat mean'), ['1.5 4 0 0', '1 1 3 3']);
  t.same(await values('--stat count'), ['2 2', '1 1']);
  t.match(await run('bed-window --stat frac t.tsv'), '\tstrand\ta_frac\tb_frac\n');

  const carried = await run(
    'bed-window -b named.bed t.tsv | dmr-test -s s.csv -c group | bh-adjust | grep -v "^##" | cut -f 2,16-',
  );
  t.equal(carried, 'start\tAnnotation\tregion_name\tdmr_qvalue\n1000\tCpG island\tA:1\t1\n0\tPromoter\tB\t1\n');

  t.match(
    (await attempt('bed-window -b other.bed t.tsv')).stderr,
    /other.bed names no contig of the input: it has chrc, and the input has c/,
  );
  await refuses('bed-window -w 1000 t.tsv | bed-window -w 1500', /the row c:1000-2000 straddles the edge of c:0-1500/);
  await refuses('bed-window -w 1000 --step 500 t.tsv | bed-window -w 5000', /sites would count twice/);
  await refuses('bed-window -g short.sizes t.tsv', /past the declared length of 1000/);
  await refuses('bed-window -w 10 -b named.bed t.tsv', /--regions cannot be used with --window-size/, 2);
});
