import t from 'tap';
import { silentReporter } from '#lib/io/reporter.js';
import { Spool } from '#lib/io/spool.js';
import { mergeContigOrders } from '#lib/sites/merge/contig-order.js';
import { mergePileups } from '#lib/sites/merge/merge.js';
import { RunJoin } from '#lib/sites/merge/run-join.js';
import { RunSorter } from '#lib/sites/merge/run-sorter.js';
import { RunReader } from '#lib/sites/merge/run-readers.js';
import { compareNames } from '#lib/table/names.js';
import { bedMethylLine } from '../../../examples/simulate/files.js';
import { Random } from '../../../examples/simulate/random.js';
import { workspace } from '../../support/shell.js';
import { compareRows, linesOf, NAMES, rowsFrom, tableFrom } from '../../support/tables.js';

const CONTIGS = ['chr1', 'chr10', 'chr2', 'chrX'];
const keyOf = ({ chrom, start, strand, name }) => `${chrom} ${start} ${strand} ${name}`;

/** A file's rows: some contigs in some order, and sorted, sorted but for one row, or shuffled. */
function randomFile(random, count) {
  const contigs = random.shuffled(CONTIGS).slice(0, random.integer(1, 4));
  const deepest = random.pick([9, 300, 1e10]);
  const rows = new Map();
  for (let index = 0; index < count; index++) {
    const start = random.integer(0, count / 4);
    const valid = random.integer(1, deepest);
    const site = {
      chrom: random.pick(contigs),
      start,
      end: start + 1,
      name: random.pick(NAMES),
      strand: random.pick('+-.'),
    };
    rows.set(keyOf(site), { ...site, sites: 1, counts: [random.integer(0, valid), valid] });
  }
  const sorted = [...rows.values()].sort(
    (a, b) => contigs.indexOf(a.chrom) - contigs.indexOf(b.chrom) || compareRows(a, b),
  );
  return random.pick([sorted, sorted, [...sorted.slice(1), sorted[0]], random.shuffled(sorted)]);
}

const bedMethylOf = (rows) =>
  rows
    .map(
      ({ chrom, start, strand, name, counts: [mod, valid] }) =>
        `${bedMethylLine({ chrom, position: start, strand, code: name, mod, valid })}\n`,
    )
    .join('');

function naiveJoin(files, { pool, minFiles = 0, minReads = 0 }) {
  const joined = new Map();
  files.forEach((rows, file) => {
    for (const row of rows) {
      if (!joined.has(keyOf(row))) joined.set(keyOf(row), { ...row, pairs: files.map(() => [0, 0]) });
      joined.get(keyOf(row)).pairs[file] = row.counts;
    }
  });
  const total = (pairs, field) => pairs.reduce((sum, pair) => sum + pair[field], 0);
  return [...joined.values()]
    .filter(({ pairs }) => pairs.filter(([, valid]) => valid > 0).length >= minFiles && total(pairs, 1) >= minReads)
    .map((row) => ({ ...row, counts: pool ? [total(row.pairs, 0), total(row.pairs, 1)] : row.pairs.flat() }));
}

/** The order of contigs is free, so long as each one's rows are together. */
function assertJoin(t, rows, expected, label) {
  const order = [...new Set(rows.map(({ chrom }) => chrom))];
  expected.sort((a, b) => order.indexOf(a.chrom) - order.indexOf(b.chrom) || compareRows(a, b));
  t.ok(linesOf(rows).join('\n') === linesOf(expected).join('\n'), label);
}

async function checkMerge(t, random, sizes, threads, label) {
  const { path, write } = workspace(t);
  const files = sizes.map((size) => randomFile(random, size));
  files.forEach((rows, index) => write(`${index}.bed`, bedMethylOf(rows)));
  const options = { pool: random.chance(0.3), ...random.pick([{}, {}, { minFiles: 2 }, { minReads: 12 }]) };
  for (const count of threads) {
    const table = await mergePileups(
      files.map((_, index) => path(`${index}.bed`)),
      { ...options, threads: count, report: silentReporter },
    );
    assertJoin(t, await rowsFrom(table), naiveJoin(files, options), `${label}, ${count} threads`);
  }
}

t.test('the join agrees with a naive one', async (t) => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const sizes = Array.from({ length: random.pick([1, 2, 5, 40]) }, () => random.pick([1, 20, 600]));
    await checkMerge(t, random, sizes, [1], `seed ${seed}`);
  }
});

t.test('so it does on files large enough for workers', (t) =>
  checkMerge(t, new Random('large'), [30_000, 30_000, 20_000, 20_000], [1, 2, 4], 'large'),
);

async function sortThroughSpool(rows, random) {
  const spool = new Spool();
  const sorter = new RunSorter(spool, 2, 'file', {
    blockRows: random.pick([1, 7, 1000]),
    bufferNumbers: random.pick([6, 60, 6000]),
  });
  for await (const batch of tableFrom({ columns: ['a:mod', 'a:valid'] }, rows, random).batches) sorter.add(batch);
  const runs = sorter.finish();
  const join = new RunJoin(2, sorter.names.list.toSorted(compareNames));
  const batches = [];
  for (const [chrom, run] of runs) {
    const sides = [{ reader: new RunReader(spool, 2, sorter.names.ranks).open(run), targets: Int32Array.of(0, 1) }];
    for (let batch; (batch = join.next(chrom, sides));) batches.push(batch);
  }
  return rowsFrom({ batches });
}

t.test('rows in any order are sorted through a buffer of any size, and a repeat is always found', async (t) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const rows = randomFile(random, 300);
    assertJoin(t, await sortThroughSpool(rows, random), [...rows], `seed ${seed}`);
    await t.rejects(
      sortThroughSpool(rows.toSpliced(random.integer(0, rows.length), 0, random.pick(rows)), random),
      /twice/,
    );
  }
});

t.test('a contig that the first file lacks lands in its place', async (t) => {
  t.same(
    mergeContigOrders([
      ['1', '3'],
      ['1', '2', '3', '4'],
      ['3', '1'],
    ]),
    ['1', '2', '3', '4'],
  );
});
