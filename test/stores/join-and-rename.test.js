import { existsSync, readFileSync } from 'node:fs';
import t from 'tap';
import { readRenamings, renamingTemplate } from '#lib/formats/side-files/renaming.js';
import { RecordingReporter, silentReporter } from '#lib/io/reporter.js';
import { joinStores } from '#lib/stores/methylation/join.js';
import { renamed } from '#lib/stores/methylation/rename.js';
import { openMethylationStore } from '#lib/stores/methylation/store.js';
import { openStores } from '#lib/stores/slice.js';
import { workspace } from '../support/shell.js';
import { parseLines, plainStore, SIX_BASE, sliced, storeFrom, writeFolder } from '../support/stores.js';

const { path, write, run, refuses } = workspace(t);
const store = (name, changes, context = 'CG', details = {}) =>
  writeFolder(path(name), plainStore({ ...SIX_BASE, ...changes }, { context }, details));
const join = async (names, target, report = silentReporter) =>
  joinStores(await openStores(names.map(path), report, openMethylationStore), { path: path(target) }, report);
const CD = { sample_id: ['c', 'd'] };
store('ab', {}, 'CG', { num_total_c: { dtype: '<u2' } });

t.test('joining puts samples side by side, in a type that holds them', async (t) => {
  store('cd', { ...CD, num_total: null, num_total_c: SIX_BASE.num_total_c.map(([c, d]) => [c, d + 70_000]) });
  const report = new RecordingReporter();
  await join(['ab', 'cd'], 'all.zarrz', report);
  t.same(await sliced(path('all.zarrz'), { region: '2:20-21', codes: ['C', 'h'] }), [
    '2 20 21 C 1 . 11 17 7 9 11 17 7 140009',
    '2 20 21 h 1 . 2 17 2 9 2 17 2 140009',
  ]);
  t.match(report.reports, [{ kind: 'warn', message: /left out the arrays num_total,/ }]);

  await storeFrom(
    path('x'),
    ['x'],
    parseLines('c 0 1 h 1 . 1 5', 'c 0 1 m 1 . 2 5', 'c 3 4 h 1 . 0 4', 'c 3 4 m 1 . 4 4'),
  );
  await storeFrom(path('y'), ['y'], parseLines('c 0 1 h 1 . 1 2', 'c 0 1 m 1 . 3 7', 'c 3 4 m 1 . 1 1'));
  await join(['x', 'y'], 'xy');
  t.same(await sliced(path('xy')), [
    'c 0 1 h 1 . 1 5 1 2',
    'c 0 1 m 1 . 2 5 3 7',
    'c 3 4 h 1 . 0 4 0 0',
    'c 3 4 m 1 . 4 4 1 1',
  ]);
});

t.test('joining refuses, and says which', async (t) => {
  store('five', { ...CD, num_mc: null, num_hmc: null });
  store('chh', CD, 'CHH');
  store('moved', { ...CD, ref_position: [4, 5, 20, 21, 6, 7] });
  store('other', { ...CD, contig: ['2', '2', '2', '2', 'X', 'X'] });
  store('bc', { sample_id: ['b', 'c'] });
  await t.rejects(join(['ab', 'five'], 'no'), /five: is 5-base .*ab is 6-base/);
  await t.rejects(join(['ab', 'chh'], 'no'), /chh: has the context CHH, but .*ab has the context CG/);
  await t.rejects(
    join(['ab', 'moved'], 'no'),
    /moved: its positions differ .* it has 10:6\(\+\) where that has 10:0\(\+\)/,
  );
  await t.rejects(join(['ab', 'other'], 'no'), /it has X:0/);
  await refuses('zarr-join -z ab bc -otp no', /^zarr-join: bc: the sample "b" is in ab too/);
  t.notOk(existsSync(path('no')));
});

t.test('mappings', async (t) => {
  const samples = ['007', 'a:b', '=1'];
  const namesBy = async (mapping) => renamed(samples, await readRenamings(mapping, samples, silentReporter));
  const namesIn = (name, text) => (write(name, text), namesBy(path(name)));
  t.same(await namesBy('007:a:b, a:b:007'), ['a:b', '007', '=1'], 'a swap');
  t.same(await namesIn('m.csv', 'new_id;current_id\r\nx;007\r\n;a:b\r\n'), ['x', 'a:b', '=1']);
  t.same(await namesIn('m.json', '{"007": " x "}'), ['x', 'a:b', '=1']);
  t.same(await namesIn('m.json', '[{"new_id": "y", "current_id": "=1"}]'), ['007', 'a:b', 'y']);
  for (const name of ['t.csv', 't.json'])
    t.same(await namesIn(name, await renamingTemplate(samples, name)), samples, name);
  t.notMatch(readFileSync(path('t.csv'), 'utf8'), /(^|,)=/m, 'no formula');

  await t.rejects(namesBy('007:=1'), /"007" and "=1" would both be named "=1"/);
  await t.rejects(namesBy('7:x'), /sample "7" is not in the store/);
  await t.rejects(namesBy('007:x,y'), /write each pair as OLD:NEW/);
  await t.rejects(namesIn('m.json', '{"007": "x", "007": "y"}'), /given two new names/);
  await t.rejects(namesBy('007:\x1b[32mx'), /cannot name a sample/);
  await t.rejects(namesIn('m.json', '{"007": 8}'), /is not a name in quotes/);
  await t.rejects(namesIn('m.json', '{"007": "x\\ty"}'), /cannot name a sample/);
  await t.rejects(namesIn('m.json', '{"007": "x"'), /is not valid JSON/);
});

t.test('renaming copies everything else unchanged', async (t) => {
  write('ab/notes/readme.txt', 'kept');
  await refuses('zarr-rename ab --mapping a:x', /give -o NEW, or --overwrite/, 2);
  await run('zarr-rename ab --mapping a:a_much_longer_näme -o new.zarr && diff -r -x sample_id ab new.zarr');
  await run('zarr-rename new.zarr --mapping b:z --overwrite');
  t.equal(await run('zarr-rename new.zarr --list-samples'), 'a_much_longer_näme\nz\n');
  t.same(await sliced(path('new.zarr'), { sampleIds: ['z'] }), await sliced(path('ab'), { sampleIds: ['b'] }));
});
