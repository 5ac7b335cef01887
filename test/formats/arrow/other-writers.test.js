// test/interop holds the reader against pyarrow and Polars themselves.
import t from 'tap';
import { decodeLz4Frame } from '#lib/formats/arrow/lz4-frame.js';
import { foreignArrowFile } from '../../support/arrow.js';
import { rowsOf, workspace } from '../../support/shell.js';

const SITES = ['c 0 1 m 1 + 1 2', 'c 1 2 m 1 - 0 3', 'a_long_contig_name 4 5 21839 1 . 5 5'];

t.test('a file is read by its footer, from anywhere', async (t) => {
  const { rows, refuses } = workspace(t, { a: foreignArrowFile(SITES), parquet: 'PAR1\x15\x04\0' });
  for (const command of ['site-filter a', 'cat a | site-filter', 'gzip < a > a.gz; site-filter a.gz'])
    t.same(await rows(command), SITES, command);
  await refuses('cat a a | site-filter', /Arrow files joined with cat/);
  await refuses('head -c 900 a | site-filter', /is cut off/);
  await refuses('site-filter parquet', /is a Parquet file/);
});

t.test('with no ## lines, the first rows tell sites from regions', async (t) => {
  const windows = ['c 0 10 m 10 . 1 2', 'c 10 20 m 10 . 1 2'];
  const { run, attempt } = workspace(t, {
    sites: foreignArrowFile(SITES),
    regions: foreignArrowFile(['c 0 10 m 3 . 1 2']),
    doubtful: foreignArrowFile(windows),
  });
  for (const kind of ['sites', 'regions']) t.match(await run(`site-filter ${kind}`), `##rows=${kind}\n`);
  const { stdout, stderr } = await attempt('site-filter doubtful');
  t.same(rowsOf(stdout), windows);
  t.match(stderr, /has no ##rows line, so its numbers are taken as totals/);
});

t.test('LZ4 frames', async (t) => {
  const decoded = (flags, blocks, size) => {
    const target = Buffer.alloc(size);
    decodeLz4Frame(Buffer.from(`04224d18${flags}4000${blocks.replaceAll(' ', '')}`, 'hex'), target);
    return target.toString();
  };
  // A stored "abc", and then a block that repeats it from three bytes back and ends with "!".
  const linked = '03000080 616263 05000000 03 0300 10 21 00000000';
  t.equal(decoded('40', linked, 11), 'abcabcabca!');
  for (const size of [10, 12]) t.throws(() => decoded('40', linked, size), RangeError);
  t.throws(() => decoded('40', linked.replace(' 0300 ', ' 0400 '), 11), RangeError);
  // The xxHash of "abc" is 32d153ff.
  t.equal(decoded('64', '03000080 616263 00000000 ff53d132', 3), 'abc');
  t.throws(() => decoded('64', '03000080 616264 00000000 ff53d132', 3), RangeError);
});
