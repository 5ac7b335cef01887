// Whatever zarr-python or xarray is told to write is read exactly, or refused by name.
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { ROOT } from '../support/paths.js';
import { siteTable, workspace } from '../support/shell.js';
import { sliced } from '../support/stores.js';

t.test("zarr-python's options", async (t) => {
  const { run, path } = workspace(t);
  const { cases, rows } = JSON.parse(await run(`python3 ${quote(join(ROOT, 'test/interop/zarr-options.py'))}`));
  t.ok(cases.length > 100);
  for (const { label, path: store, refusal } of cases) {
    const outcome = await sliced(path(store)).catch((error) => `${error.name}: ${error.message}`);
    if (refusal === null) t.same(outcome, rows, label);
    else t.match(outcome, new RegExp(`^InputError: (?!.*damaged).*${refusal}`), label);
  }
});

t.test('our own store, saved again by xarray without its chunks of zeros', async (t) => {
  const { run, path, write } = workspace(t);
  const rows = Array.from({ length: 20 }, (_, at) => `c ${at} ${at + 1} m 1 + ${at < 10 ? '0 0' : `1 ${at}`}`);
  write('a.tsv', siteTable({ columns: 'a:mod a:valid' }, ...rows));
  write(
    'again.py',
    `import xarray
dataset = xarray.open_zarr("a.zarr", chunks=None).drop_encoding()
for version in (2, 3):
    dataset.to_zarr(f"{version}.zarr", zarr_format=version, encoding={"num_mc": {"chunks": (5, 1)}})
`,
  );
  await run('zarr-write a.zarr a.tsv && python3 again.py && test ! -e 3.zarr/num_mc/c/0');
  for (const store of ['2.zarr', '3.zarr']) t.same(await sliced(path(store)), rows, store);
});
