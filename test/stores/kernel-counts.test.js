// Batches long enough for the kernel to move their counts, from a store to Arrow and back.
import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { writeTable } from '#lib/formats/write-table.js';
import { LEAST_KERNEL_ROWS } from '#lib/io/kernel.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { Random } from '../../examples/simulate/random.js';
import { workspace } from '../support/shell.js';
import { columnsOf, parseLines, plainStore, sliced, writeFolder } from '../support/stores.js';
import { linesOf, rowsFrom, tableFrom, times } from '../support/tables.js';

const { path, rows } = workspace(t);
const random = new Random('kernel counts');
const samplesOf = (count) => times(count, (sample) => `s${sample}`);
let stores = 0;

/** Some CpGs lack a strand. Each strand has each sample's h, m and valid. */
function randomCpgs(samples, largest, length = LEAST_KERNEL_ROWS + random.integer(0, 7)) {
  const counts = () => {
    const valid = random.pick([0, 9, largest]);
    return [random.integer(0, valid), random.integer(0, valid), valid];
  };
  return times(length, (cpg) =>
    Array.from(random.pick(['+-', '+-', '+', '-']), (strand) => ({
      position: 10 * cpg + Number(strand === '-'),
      strand,
      counts: times(samples, counts),
    })),
  );
}

function storeOf(cpgs, dtype) {
  const rows = cpgs.flat();
  const [num_hmc, num_mc, num_total_c] = times(3, (kind) => rows.map(({ counts }) => counts.map((all) => all[kind])));
  const arrays = {
    sample_id: samplesOf(rows[0].counts.length),
    contig: rows.map(() => 'c'),
    ref_position: rows.map(({ position }) => position),
    strand: rows.map(({ strand }) => strand),
    ...{ num_hmc, num_mc, num_total_c },
  };
  const details = { num_hmc: { dtype }, num_mc: { dtype }, num_total_c: { dtype } };
  return writeFolder(path(`${stores++}.zarr`), plainStore(arrays, { context: 'CG' }, details));
}

function summed(cpgs, order) {
  return cpgs.flatMap((strands, cpg) =>
    ['h', 'm'].map((name, kind) => {
      const total = (sample, which) => strands.reduce((sum, { counts }) => sum + counts[sample][which], 0);
      const counts = order.flatMap((sample) => [total(sample, kind), total(sample, 2)]);
      return `c ${10 * cpg} ${10 * cpg + 1} ${name} 1 . ${counts.join(' ')}`;
    }),
  );
}

async function throughArrow(samples, lines) {
  const table = tableFrom({ columns: columnsOf(samplesOf(samples)) }, parseLines(...lines));
  await writeTable(table, { path: path('a.arrows'), binary: true }, 'uint32');
  return linesOf(await rowsFrom(await readTable([path('a.arrows')], { report })));
}

t.test('counts of any size arrive, for any number and order of samples', async (t) => {
  for (let samples = 1; samples <= 9; samples++) {
    for (const [dtype, largest] of [
      ['<u2', 65_535],
      ['<i4', 2 ** 30 - 1],
      ['<i4', 2 ** 31 - 1],
    ]) {
      // prettier-ignore
      const cpgs = randomCpgs(samples, largest);
      const order = times(samples, (place) => (place + 3) % samples);
      const expected = summed(cpgs, order);
      const label = `${samples} samples up to ${largest}`;
      t.same(await sliced(storeOf(cpgs, dtype), { sampleIds: order.map((sample) => `s${sample}`) }), expected, label);
      t.same(await throughArrow(samples, expected), expected, `${label}, as Arrow`);
    }
  }
});

t.test('one bad count is found wherever it is', async (t) => {
  for (let round = 0; round < 30; round++) {
    const samples = random.integer(1, 6);
    const cpgs = randomCpgs(samples, 100);
    const cpg = [0, cpgs.length - 1, random.integer(1, cpgs.length - 2)][round % 3];
    const sample = random.integer(0, samples - 1);
    const mod = random.pick([-1, 1000]);
    random.pick(cpgs[cpg]).counts[sample][random.integer(0, 1)] = mod;
    await t.rejects(sliced(storeOf(cpgs, '<i4')), new RegExp(`at c:${10 * cpg}, sample "s${sample}" has mod ${mod} `));
    if (mod > 0)
      await t.rejects(
        throughArrow(samples, summed(cpgs, times(samples, Number))),
        new RegExp(`"s${sample}" has mod 1`),
      );
  }
});

t.test('the tool, which fills the same few batches over and over, gives them too', async (t) => {
  const cpgs = randomCpgs(201, 65_535, 500);
  const store = storeOf(cpgs, '<u2');
  const expected = summed(cpgs, times(201, Number));
  t.equal((await rows(`zarr-slice ${store}`)).join('\n'), expected.join('\n'));
  t.equal((await rows(`zarr-slice -w 1 ${store}`)).join('\n'), expected.join('\n'));
  t.equal((await rows(`zarr-slice --binary ${store} | site-filter`)).join('\n'), expected.join('\n'));
});

t.test('windows are summed from the stored counts, however large those are and wherever batches end', async (t) => {
  for (const [samples, dtype, largest, length] of [
    [201, '<u2', 65_535, 1500],
    [3, '<i4', 2 ** 30 - 1, 300],
  ]) {
    const cpgs = randomCpgs(samples, largest, length);
    const store = storeOf(cpgs, dtype);
    for (const size of [35, 1000, 1_000_000]) {
      const windows = new Map();
      for (const row of summed(cpgs, times(samples, Number))) {
        const [chrom, start, , name, sites, , ...counts] = row.split(' ');
        const key = `${chrom} ${start - (start % size)} ${start - (start % size) + size} ${name}`;
        windows.set(
          key,
          [sites, ...counts].map((count, at) => Number(count) + (windows.get(key)?.[at] ?? 0)),
        );
      }
      const expected = [...windows].map(([key, [sites, ...counts]]) => [key, sites, '.', ...counts].join(' '));
      t.equal((await rows(`zarr-slice -w ${size} ${store}`)).join('\n'), expected.join('\n'), `${samples} by ${size}`);
    }
  }
});
