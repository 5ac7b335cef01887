// What a store's metadata declares is applied, or refused by name. test/interop holds the same against zarr-python.
import { rmSync } from 'node:fs';
import t from 'tap';
import { crc32c } from '#lib/formats/zarr/crc32c.js';
import { workspace } from '../../support/shell.js';
import { parseLines, plainStore, SIX_BASE, sliced, storeFrom, writeFolder } from '../../support/stores.js';

const { path, write, run, rows, refuses } = workspace(t);
let stores = 0;
const folderOf = (files) => writeFolder(path(`${stores++}.zarr`), files);

const MODS = [1, 2, 3, 4];
const EXPECTED = ['c 0 1 C 1 + 1 9 2 9', 'c 5 6 C 1 + 3 9 4 9'];
const ARRAYS = { sample_id: ['a', 'b'], contig: ['c', 'c'], ref_position: [0, 5], strand: ['+', '+'] };
const BYTES = { name: 'bytes', configuration: { endian: 'little' } };
const wordsOf = (values) => Buffer.from(Uint16Array.from(values).buffer);
const gridOf = (shape) => ({ name: 'regular', configuration: { chunk_shape: shape } });

/** A v3 store of two sites. `declared` and `chunk` are for its modified counts. */
function v3Store(declared = {}, chunk = wordsOf(MODS), group = {}) {
  const files = { 'zarr.json': JSON.stringify({ zarr_format: 3, node_type: 'group', ...group }) };
  const add = (name, shape, type, bytes, more) => {
    const base = { zarr_format: 3, node_type: 'array', shape, data_type: type, fill_value: type === 'uint16' ? 0 : '' };
    const layout = { chunk_grid: gridOf(shape), chunk_key_encoding: { name: 'default' }, codecs: [BYTES] };
    files[`${name}/zarr.json`] = JSON.stringify({ ...base, ...layout, ...more });
    files[`${name}/c${'/0'.repeat(shape.length)}`] = bytes;
  };
  const letter = { name: 'null_terminated_bytes', configuration: { length_bytes: 1 } };
  for (const name of ['sample_id', 'contig', 'strand']) add(name, [2], letter, ARRAYS[name].join(''));
  add('ref_position', [2], 'uint16', wordsOf(ARRAYS.ref_position));
  add('num_total_c', [2, 2], 'uint16', wordsOf([9, 9, 9, 9]));
  add('num_modc', [2, 2], 'uint16', chunk, declared);
  return folderOf(files);
}

t.test('what would change the meaning of the bytes is refused by name', async (t) => {
  const turn = { name: 'transpose', configuration: { order: [1, 0] } };
  const shard = {
    name: 'sharding_indexed',
    configuration: { chunk_shape: [2, 2], codecs: [BYTES], index_codecs: [BYTES] },
  };
  for (const [declared, message] of [
    [{ codecs: [turn, shard] }, /the codec "transpose" round its shards/],
    [{ codecs: [shard, { name: 'zstd' }] }, /the codec "zstd" round its shards/],
    [{ codecs: [turn, turn, BYTES] }, /transpose and transpose together/],
    [{ chunk_grid: { ...gridOf([2, 2]), name: 'skewed' } }, /the chunk grid "skewed"/],
    [{ chunk_grid: { name: 'rectilinear', configuration: {} } }, /the chunk grid "rectilinear"/],
    [{ chunk_key_encoding: { name: 'fanout' } }, /fanout/],
    [{ storage_transformers: [{ name: 'manifest' }] }, /the storage transformer "manifest"/],
    [{ offset: { by: 1 } }, /the extension "offset"/],
    [{ attributes: { scale_factor: 2 } }, /scale_factor/],
    [{ attributes: { missing_value: [77, 3] } }, /holds its fill value, 3/],
    [{ dimension_names: ['sample_id', 'pos'] }, /samples as its rows; transpose/],
  ]) {
    await t.rejects(sliced(v3Store(declared)), message);
  }
  await t.rejects(sliced(v3Store({}, undefined, { moved: true })), /its group declares the extension "moved"/);
  t.same(await sliced(v3Store({ note: { must_understand: false }, storage_transformers: [] })), EXPECTED);
  t.match(await run(`zarr-info ${v3Store({ codecs: [turn, shard] })}`), /num_modc/, 'such an array is still listed');
});

t.test('a shuffle goes by the size that it declares', async (t) => {
  const codecs = [BYTES, { name: 'numcodecs.shuffle', configuration: { elementsize: 4 } }];
  t.same(await sliced(v3Store({ codecs }, Buffer.of(1, 3, 0, 0, 2, 4, 0, 0))), EXPECTED);
});

t.test('crc32c is checked', async (t) => {
  t.equal(crc32c(Buffer.from('123456789')), 0xe3069283, 'the standard check value');
  const sum = Buffer.from(Uint32Array.of(crc32c(wordsOf(MODS))).buffer);
  const storeOf = (mods) => v3Store({ codecs: [BYTES, { name: 'crc32c' }] }, Buffer.concat([wordsOf(mods), sum]));
  t.same(await sliced(storeOf(MODS)), EXPECTED);
  await t.rejects(sliced(storeOf([1, 2, 3, 5])), /fails its crc32c checksum/);
});

t.test('version 2', async (t) => {
  const withDetails = (details) => sliced(folderOf(plainStore(SIX_BASE, {}, details)));
  await t.rejects(withDetails({ num_mc: { order: 'K' } }), /the order "K"/);
  await t.rejects(withDetails({ ref_position: { fill_value: 21 } }), /"ref_position" holds its fill value, 21/);
  const nested = Object.entries(plainStore(SIX_BASE)).map(([key, bytes]) => [key.replace(/\.0$/, '/0'), bytes]);
  await t.rejects(sliced(folderOf(Object.fromEntries(nested))), /no dimension_separator/);
  const turned = { ...SIX_BASE, num_mc: [0, 1].map((sample) => SIX_BASE.num_mc.map((row) => row[sample])) };
  await t.rejects(sliced(folderOf(plainStore(turned))), /"num_mc" has samples as its rows; transpose/);
});

t.test("a chunk of zeros may be absent from our own store only in another writer's copy", async (t) => {
  const lines = ['c 0 1 m 1 + 0 4'];
  await storeFrom(path('own.zarr'), ['a'], parseLines(...lines));
  rmSync(path('own.zarr/num_mc/0.0'));
  await t.rejects(sliced(path('own.zarr')), /it is missing/);
  const metadata = JSON.parse(await run('cat own.zarr/num_mc/.zarray'));
  write('own.zarr/num_mc/.zarray', JSON.stringify({ ...metadata, dimension_separator: '.' }));
  t.same(await sliced(path('own.zarr')), lines);
});

t.test('a store with no rows is a table with no rows', async (t) => {
  write('none.tsv', '#chrom\tstart\tend\tname\tsites\tstrand\ta:mod\ta:valid\n');
  await run('zarr-write none.zarr none.tsv && zarr-rename none.zarr --mapping a:b -o b.zarr');
  t.match(await run('zarr-join none.zarr b.zarr -o both.zarr && zarr-slice both.zarr'), /\tb:mod\tb:valid\n$/);
  t.same(await rows('zarr-slice none.zarr -w 100 --binary | site-filter'), []);
});

t.test('a copy keeps the context that only the old name gave', async (t) => {
  writeFolder(path('two.CHH.zarr'), plainStore(SIX_BASE));
  await run(`mv ${v3Store()} three.CHH.zarr`);
  for (const name of ['two', 'three']) {
    const command = `zarr-rename ${name}.CHH.zarr --mapping a:x -o ${name}.zarrz && zarr-slice ${name}.zarrz`;
    t.match(await run(command), /^##context=CHH$/m);
  }
});

t.test("a contig cannot have the name of one of the store's files", async () => {
  const writing = (rows) => `printf '${rows}' | depth-merge --format bedgraph | zarr-write depth.zarr`;
  await refuses(writing('zarr.json\\t0\\t5\\t1\\n'), /"zarr.json" is that of a file of Zarr's own.*rename that contig/);
  await refuses(writing('a\\t0\\t5\\t1\\na/c/0/0\\t0\\t5\\t1\\n'), /clashes with another file of the store/);
});
