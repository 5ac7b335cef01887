import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ZipWriter } from '#lib/formats/zip/writer.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { openFileSink } from '#lib/io/write/file-sink.js';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from '../support/paths.js';
import { workspace } from '../support/shell.js';
import { damagedCopies, plainStore, SIX_BASE, sliced, unlessRefused, writeFolder } from '../support/stores.js';

const { path, write, run, rows, refuses } = workspace(t);
let count = 0;
const store = (changes, attributes = { context: 'CG' }, details = {}, name = `${count++}.zarr`) =>
  writeFolder(path(name), plainStore({ ...SIX_BASE, ...changes }, attributes, details));
const FIVE_BASE = { num_mc: null, num_hmc: null };
const MERGED_C = ['2 4 5 C 1 . 7 9 1 4', '2 20 21 C 1 . 11 17 7 9', '10 0 1 C 1 . 0 0 7 9'];

async function zipped(name, files) {
  const sink = openFileSink(path(name));
  const zip = new ZipWriter(sink);
  for (const [key, content] of files) await zip.add(key, Buffer.from(content));
  await zip.finish();
  await sink.close();
  return path(name);
}

t.test('codes, samples, fields and strands', async (t) => {
  const six = store();
  t.same(await sliced(six, { region: '2:20-21' }), ['2 20 21 h 1 . 2 17 2 9', '2 20 21 m 1 . 9 17 5 9']);
  t.same(await sliced(six, { codes: ['modc'] }), MERGED_C, 'modc is read, not added up');
  t.same(await sliced(store(FIVE_BASE)), MERGED_C);
  t.same(
    await sliced(six, {
      region: '2:5-21',
      codes: ['mc'],
      sampleIds: ['b', 'a'],
      fields: ['total'],
      disableStrandMerging: true,
    }),
    ['2 5 6 m 1 - 0 0 1 2 3 3', '2 20 21 m 1 + 2 5 5 5 8 8'],
  );
  const other = store({ ...FIVE_BASE, sample_id: ['c', 'd'] });
  t.same(await sliced([six, other], { region: '10', codes: ['C'], sampleIds: ['d', 'a'] }), ['10 0 1 C 1 . 7 9 0 0']);
});

t.test('every region takes the CpGs that start in it, whatever the hint says', async (t) => {
  for (const slices of [undefined, { 2: [0, 4] }, { 2: [0, 2] }, { 2: [2, 6] }]) {
    const five = store(FIVE_BASE, { context: 'CG', slices });
    for (const [start, end] of [
      [0, 4],
      [4, 5],
      [5, 20],
      [5, 21],
      [20, 21],
      [21, 99],
      [0, 99],
    ]) {
      // prettier-ignore
      const expected = MERGED_C.slice(0, 2).filter((_, index) => start <= [4, 20][index] && [4, 20][index] < end);
      t.same(await sliced(five, { region: `2:${start}-${end}` }), expected);
    }
  }
  const report = new RecordingReporter();
  t.same(await sliced(store(), { region: 'chr2', report }), []);
  t.match(report.reports[0].message, /names no contig of the input: it has chr2, and the input has 2, 10/);
});

t.test('only CpGs are merged', async (t) => {
  t.equal((await sliced(store(FIVE_BASE, { context: 'CHH' }))).length, 6, 'by the attribute');
  t.equal((await sliced(store(FIVE_BASE, {}, {}, 'run.dedup.CHG.zarr'))).length, 6, 'by the name');
  t.same(await sliced(store(FIVE_BASE, {})), MERGED_C, 'by the pairs');
  const lone = { ...FIVE_BASE, ref_position: [4, 5, 20, 31, 0, 1] };
  t.equal((await sliced(store(lone, {}))).length, 6, 'not if they do not pair');
  t.same(
    (await sliced(store(lone))).slice(1, 3),
    ['2 20 21 C 1 . 7 8 3 5', '2 30 31 C 1 . 4 9 4 4'],
    'a lone cytosine of a CpG',
  );
});

t.test('what cannot be right is refused', async (t) => {
  const withFirst = (row) => [row, ...SIX_BASE.num_total_c.slice(1)];
  const cases = [
    [
      store({ num_total_c: null }),
      /has no array "num_total_c"; its arrays are contig \(S8, 6\), num_hmc \(int32, 6 x 2\)/,
    ],
    [store({ strand: ['+', '-', 'F', '-', '+', '-'] }), /has "F" in row 2; a strand must be/],
    [store({ ref_position: [20, 21, 4, 5, 0, 1] }), /positions repeat or go back at 2:4/],
    [store({ ref_position: [-4, -3, 20, 21, 0, 1] }), /has the position -4/],
    [store({ contig: ['2', '2', '10', '10', '2', '2'] }), /has "2" in two places/],
    [store({ sample_id: ['a', 'a'] }), /has "a" twice/],
    [store({ sample_id: ['a'] }), /has the shape 6 x 2, where the store needs 6 x 1/],
    [store({ num_total_c: withFirst([2, 4]) }), /at 2:4, sample "a" has mod 3 and valid 2/],
    [
      store({ num_total_c: withFirst([6, 65535]) }, undefined, { num_total_c: { dtype: '<u2', fill_value: 65535 } }),
      /holds its fill value/,
    ],
    [store({}, undefined, { num_mc: { dtype: '<f8' } }), /must hold integers/],
    [store({}, undefined, { num_mc: { chunks: [2, 2] } }), /chunk 0.0 of "num_mc" \(it has the wrong size\)/],
    [store({}, undefined, { num_mc: { chunks: [2 ** 31, 2] } }), /past the limit/],
    [
      store({}, undefined, { num_mc: { filters: [{ id: 'quantize' }], compressor: { id: 'lzma' } } }),
      /declares the codec "quantize", which sitepipe does not apply/,
    ],
    [store({}, { sitepipe: { format: 2 } }), /is a store of format 2/],
    [[store(), store()], /the sample "a" is in .* too/],
    [
      [store(), store({ sample_id: ['c', 'd'], ref_position: [4, 5, 22, 23, 0, 1] })],
      /it has 2:22 where that has 2:20/,
    ],
    [[store(), store({ ...FIVE_BASE, sample_id: ['c', 'd'] })], /is 5-base .* is 6-base/],
    [store(FIVE_BASE), /is 5-base, so it has no code h/, { codes: ['hmc'] }],
    [store(), /sample "z" is not in .*; choose from a, b/, { sampleIds: ['z'] }],
    [store(), /has no field "depth"/, { fields: ['depth'] }],
  ];
  for (const [stores, message, options] of cases) await t.rejects(sliced(stores, options), message);
});

t.test('an absent chunk is zeros', async (t) => {
  const five = store(FIVE_BASE);
  rmSync(join(five, 'num_modc/0.0'));
  t.same((await sliced(five)).slice(0, 2), ['2 4 5 C 1 . 0 9 0 4', '2 20 21 C 1 . 4 17 4 9']);
});

t.test('zip archives', async (t) => {
  const files = Object.entries(plainStore({ ...SIX_BASE, ...FIVE_BASE }, { context: 'CG' }));
  const stale = ['num_modc/0.0', Buffer.alloc(24)];
  t.same(
    await sliced(
      await zipped(
        'nested.zarrz',
        [stale, ...files].map(([key, bytes]) => [`top/${key}`, bytes]),
      ),
    ),
    MERGED_C,
  );
  const under = (top) => files.map(([key, bytes]) => [top + key, bytes]);
  t.same(await sliced(await zipped('deep.zip', [['a/notes', ''], ...under('a/b/')])), MERGED_C, 'two folders down');
  const backslashed = [['a/', ''], ...under('a/')].map(([key, bytes]) => [key.replaceAll('/', '\\'), bytes]);
  t.same(await sliced(await zipped('windows.zip', backslashed)), MERGED_C, 'with the separator of Windows');
  await t.rejects(sliced(await zipped('two.zip', [...under('a/b/'), ...under('c/')])), /holds several stores/);
  for (const name of ['../outside', '/outside', 'a\\..\\..\\outside']) {
    await t.rejects(sliced(await zipped('escape.zarrz', [...files, [name, '']])), /could lead outside the store/);
  }
  const whole = readFileSync(await zipped('whole.zarrz', files));
  for (const { damaged, isCut, label } of damagedCopies(whole, new Random('zip'), 400)) {
    write('damaged.zarrz', damaged);
    const found = await unlessRefused(sliced(path('damaged.zarrz')));
    if (found && (isCut || found.join() !== MERGED_C.join())) t.fail(label, { found });
  }
});

t.test('damaged metadata gives a message', async (t) => {
  const five = store(FIVE_BASE);
  const key = join(five, 'num_modc/.zarray');
  let refused = 0;
  for (const { damaged } of damagedCopies(readFileSync(key), new Random('metadata'), 150)) {
    writeFolder(five, { 'num_modc/.zarray': damaged });
    if (!(await unlessRefused(sliced(five)))) refused++;
  }
  t.ok(refused > 75);
});

t.test('format 1 still reads', async (t) => {
  t.same(await sliced(join(ROOT, 'test/fixtures/methylation-store-1.zarrz')), [
    'chr1 4 5 h 1 + 1 6',
    'chr1 4 5 m 1 + 3 6',
    'chr1 5 6 m 1 - 2 3',
    'chr2 0 1 a 1 + 70000 70001',
  ]);
});

t.test('the commands', async (t) => {
  store({}, { context: 'CG', ref_name: 'simulated' }, {}, 'six.zarr');
  const windows = [
    '2 0 100 h 2 . 3 26 2 13',
    '2 0 100 m 2 . 14 26 6 13',
    '10 0 100 h 1 . 0 0 0 9',
    '10 0 100 m 1 . 0 0 7 9',
  ];
  t.same(await rows('zarr-slice -z six.zarr --binary | bed-window -w 100'), windows);
  t.same(await rows('zarr-slice six.zarr -w 100'), windows);
  t.match(JSON.parse(await run('zarr-info six.zarr --json')), {
    assay: '6-base',
    context: 'CG',
    reference: 'simulated',
    samples: ['a', 'b'],
    contigs: [{ name: '2', rows: 4 }, { name: '10', rows: 2 }], // prettier-ignore
    arrays: [{ name: 'contig' }, { name: 'num_hmc', type: 'int32', shape: [6, 2], chunks: [3, 2], bytes: 48 }],
  });
  await refuses('zarr-slice .', /is not a Zarr store/);
  await refuses('zarr-slice', /give a store/, 2);
});
