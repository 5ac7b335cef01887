import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'sitepipe';
import t from 'tap';
import { quote } from 'zx/core';
import { fencedBlocks } from './support/examples.js';
import { ROOT } from './support/paths.js';
import { rowsOf, siteTable, workspace } from './support/shell.js';
import { plainStore, SIX_BASE, writeFolder } from './support/stores.js';
import { linesOf, rowsFrom } from './support/tables.js';

const PAGE = 'man/sitepipe-library.7.md';

t.test('the exports are those promised', async (t) => {
  const functions = [...readFileSync(join(ROOT, PAGE), 'utf8').matchAll(/^\| `(\w+)\(/gm)].map(([, name]) => name);
  t.same(Object.keys(library), ['InputError', 'UsageError', ...functions.sort()]);
});

t.test("the page's example compiles, strictly, against the package, and runs", async (t) => {
  const { path, run } = workspace(t, {
    'example.mts': fencedBlocks(PAGE).find(({ mark }) => mark === 'ts').text,
    'sites.bed': siteTable(
      { columns: 'a:mod a:valid b:mod b:valid' },
      ...['chr1 1 2 m 1 . 1 5 2 6', 'chr1 7 8 m 1 . 4 4 9 9', 'chr1 9 10 m 1 . 3 7 0 5', 'chr2 0 1 m 1 . 5 5 5 5'],
    ),
  });
  mkdirSync(path('node_modules'));
  symlinkSync(ROOT, path('node_modules/sitepipe'));
  const tsc = quote(join(ROOT, 'node_modules/.bin/tsc'));
  await run(`${tsc} --strict --module nodenext --target es2022 --lib es2022 example.mts && node example.mjs`);
  t.same(rowsOf(readFileSync(path('windows.bed'), 'utf8')), ['chr1 0 1000 m 2 . 4 12 2 11']);
});

t.test('stores, Arrow, warnings and errors', async (t) => {
  const { path } = workspace(t);
  writeFolder(path('s.zarr'), plainStore(SIX_BASE));
  const slice = await library.readStore(path('s.zarr'), { region: '10', sampleIds: ['b'], codes: ['mc'] });
  await library.writeTable(slice, path('t'), { binary: true });
  t.same(linesOf(await rowsFrom(await library.readTable(path('t')))), ['10 0 1 m 1 . 7 9']);

  const warnings = [];
  await rowsFrom(await library.readTable([path('t')], { region: 'X', onWarning: (message) => warnings.push(message) }));
  t.match(warnings, [/names no contig/]);
  await t.rejects(library.readTable(path('absent')), library.InputError);
  t.throws(() => library.sumWindows(slice, { size: 0 }), library.UsageError);
});
