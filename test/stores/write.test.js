import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { writeStore } from '#lib/formats/zarr/writer.js';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, tsv, workspace } from '../support/shell.js';
import { parseLines, sliced, storeFrom } from '../support/stores.js';
import { linesOf } from '../support/tables.js';

t.test('slicing gives back the rows, across chunks, with codes that come late or lack reads', async (t) => {
  const { path } = workspace(t);
  const random = new Random('rows');
  // So many samples make a chunk of 512 sites.
  const samples = Array.from({ length: 1024 }, (_, index) => `s:${index}`);
  const rows = [];
  for (let site = 0; site < 1100; site++) {
    const names = site < 600 ? ['m'] : site < 1050 ? ['h', 'm'] : random.pick([['a'], ['m,CG,0', '21839'], ['h', 'm']]);
    const valid = random.pick([0, 9, 70_000, 2 ** 32 - 2]);
    for (const name of names) {
      const pair = [random.integer(0, valid), valid];
      const counts = [
        ...(name === 'h' && site > 1000 ? [0, 0] : pair),
        ...Array(2 * samples.length - 4).fill(0),
        ...pair,
      ];
      rows.push({
        chrom: site < 512 ? '../b' : 'a#1',
        start: site >> 1,
        end: (site >> 1) + 1,
        name,
        strand: '+-'[site & 1],
        sites: 1,
        counts,
      });
    }
  }
  const ends = rows.map((row) => ({ ...row, counts: [...row.counts.slice(0, 2), ...row.counts.slice(-2)] }));
  const sampleIds = [samples[0], samples.at(-1)];
  for (const name of ['s.zarr', 's.zarrz']) {
    await storeFrom(path(name), samples, rows);
    t.same(await sliced(path(name), { sampleIds }), linesOf(ends), name);
    t.same(
      await sliced(path(name), { sampleIds, region: 'a#1:500-530' }),
      linesOf(ends.filter(({ start }) => start >= 500 && start < 530)),
    );
  }
  await storeFrom(path('again.zarrz'), samples, rows);
  t.ok(readFileSync(path('again.zarrz')).equals(readFileSync(path('s.zarrz'))), 'the same bytes');
  rmSync(path('s.zarr/num_mc/1.0'));
  await t.rejects(sliced(path('s.zarr')), /chunk 1.0 of "num_mc" \(it is missing\)/);
});

t.test('a contig may start at the position and strand where the one before it ends', async (t) => {
  const { path } = workspace(t);
  const lines = ['a 5 6 m 1 + 1 2', 'b 5 6 m 1 + 3 4', 'c 5 6 m 1 + 5 6', 'c 9 10 m 1 + 7 8'];
  await storeFrom(path('s.zarrz'), ['s'], parseLines(...lines));
  t.same(await sliced(path('s.zarrz')), lines);
  t.same(await sliced(path('s.zarrz'), { region: 'b' }), [lines[1]]);
});

t.test('counts never wrap', async (t) => {
  const { path, folder } = workspace(t);
  const write = (...lines) => storeFrom(path('s.zarrz'), ['s'], parseLines(...lines), [['context', 'CG']]);
  await t.rejects(write('c 0 1 m 1 + 1 4294967296'), /is 4294967296; a store holds whole numbers/);
  await t.rejects(write('c 0 1 m 1 + 0.5 1'), /is 0.5/);
  await t.rejects(write('c 0 5 m 5 + 1 1'), /is a run/);
  t.same(readdirSync(folder), []);
  await write('c 0 1 m 1 + 1 4294967294', 'c 1 2 m 1 - 2 4294967294');
  t.same(await sliced(path('s.zarrz')), ['c 0 1 m 1 . 3 8589934588']);
});

t.test('a table with no rows', async (t) => {
  const { path } = workspace(t);
  await storeFrom(path('s.zarrz'), ['s'], []);
  t.same(await sliced(path('s.zarrz')), []);
});

t.test("an array's name cannot lead outside", async (t) => {
  const { path, folder } = workspace(t);
  for (const name of ['s.zarr', 's.zarrz']) {
    const fill = (store) => store.array('../out', { type: 'uint8', chunkShape: [1] }).finish([1]);
    await t.rejects(writeStore({ path: path(name) }, 3, fill), /could lead outside the store/);
  }
  t.same(readdirSync(folder), []);
});

t.test('an old store stays whole until the new one is', async (t) => {
  const columns = 's:mod s:valid';
  const many = Array.from({ length: 150_000 }, (_, start) => tsv(`c ${start} ${start + 1} m 1 + 1 2`));
  const { folder, path, run, refuses, start } = workspace(t, {
    'long.bed': siteTable({ columns }) + many.join(''),
    'new.bed': siteTable({ columns }, 'c 7 8 m 1 . 2 2'),
    'notes/keep.txt': 'kept',
  });
  const old = ['c 0 1 m 1 . 1 2'];
  const hidden = () => readdirSync(folder).filter((name) => name.startsWith('.'));
  for (const [name, signal] of [
    ['s.zarr', 'SIGTERM'],
    ['s.zarrz', 'SIGKILL'],
  ]) {
    // prettier-ignore
    await storeFrom(path(name), ['s'], parseLines(...old));
    await refuses(`zarr-write ${name} new.bed`, /exists; give --force/);
    await refuses(`(cat long.bed; echo bad) | zarr-write ${name} --force`, /stdin:\d+:/);
    t.same(hidden(), []);

    await run('rm -f fifo; mkfifo fifo');
    const writer = start(`exec 3<>fifo; cat long.bed >&3 2>&- & exec zarr-write ${name} --force fifo`);
    while (hidden().length === 0) await sleep(20);
    process.kill(writer.pid, signal);
    await run('timeout 0.3 cat 0<>fifo >/dev/null || true');
    await writer;
    t.same(await sliced(path(name)), old, `after ${signal}`);
    if (signal === 'SIGTERM') t.same(hidden(), []);

    await run(`zarr-write ${name} --force new.bed`);
    t.same(await sliced(path(name)), ['c 7 8 m 1 . 2 2']);
  }
  await refuses('zarr-write notes --force new.bed', /is not a store, so it is never replaced/);
  await refuses('zarr-write long.bed --force new.bed', /is not a store/);
  t.ok(existsSync(path('notes/keep.txt')));
});
