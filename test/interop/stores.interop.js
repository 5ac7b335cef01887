// zarr-python and xarray read the stores that we write, and write stores for us to read.
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { ROOT } from '../support/paths.js';
import { workspace } from '../support/shell.js';

const { run, rows } = workspace(t);
const python = (words) => `python3 ${quote(join(ROOT, 'test/interop/stores.py'))} ${words}`;
const LAYOUTS = (await run(python('write'))).trim().split('\n');
const expected = await rows('cat expected.bed');

t.test('stores that xarray writes', async (t) => {
  for (const store of LAYOUTS) t.ok((await rows(`zarr-slice ${store} -dsm`)).join() === expected.join(), store);
  const inRegion = expected.filter((row) => /^X 1\d\d\d /.test(row));
  t.same(await rows('zarr-slice sharded.zarrz -dsm --region X:1000-2000'), inRegion);
  t.ok(inRegion.length > 0);
  const windows = await rows('bed-window -w 777 expected.bed');
  t.same(await rows('zarr-slice v2.zarrz -dsm -w 777'), windows, 'summed in the source, over many batches');
});

t.test('xarray opens what we write, with named dimensions and the same counts', async (t) => {
  await run(`zarr-write ours.zarrz expected.bed && zarr-write ours.zarr expected.bed &&
    zarr-rename v2.zarrz --mapping a:patient_é,b:B,c:C -o renamed2.zarrz && zarr-rename v3.zarr --mapping a:patient_é,b:B,c:C -o renamed3.zarr &&
    zarr-join v2.zarrz renamed3.zarr -o joined2.zarrz && zarr-join v3.zarr renamed2.zarrz -o joined3.zarr`);
  const found = JSON.parse(
    await run(python('read ours.zarrz ours.zarr renamed2.zarrz renamed3.zarr joined2.zarrz joined3.zarr')),
  );
  const [old, renamed] = [['a', 'b', 'c'], ['patient_é', 'B', 'C']]; // prettier-ignore
  const each = (samples, ages) => ({ samples, ages, dimensions: ['pos', 'sample_id'], isEqual: true });
  const joined = each([...old, ...renamed], [30, 41, 52, 30, 41, 52]);
  t.strictSame(found, [
    each(old, null),
    each(old, null),
    each(renamed, [30, 41, 52]),
    each(renamed, [30, 41, 52]),
    joined,
    joined,
  ]);
});
