import { existsSync, readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { basesOf, inProcess } from '../support/popgen.js';
import { siteTable, tsv } from '../support/shell.js';

const random = new Random('clam stores');
const track = () =>
  tsv(
    ...['x', 'y#1'].flatMap((chrom) =>
      [0, 3, 4, 40, 41].map((start, at, all) => [chrom, start, all[at + 1] ?? 50, random.pick([0, 5, 70_000])]),
    ),
  );
const FILES = { 'a.bg': track(), 'b.bg': track(), 'c.bg': track(), 'p.tsv': tsv('a P', 'b Q', 'c P') };
const depthTable = (...rows) => siteTable({ meta: ['contig=x:9'], columns: 'a:depth' }, ...rows);

t.test('each kind gives back the table that was written, whatever its chunks', async (t) => {
  const { pipe, rows } = inProcess(t, FILES);
  const kinds = { depth: '', population_counts: ' -m 1', sample_masks: ' -m 1 --per-sample' };
  for (const [kind, flags] of Object.entries(kinds)) {
    const { text } = await pipe(`depth-merge a.bg b.bg c.bg -p p.tsv${flags} -o t.tsv`);
    for (const store of ['s.zarr --chunk-size 7', 's.zarrz --chunk-size 50']) {
      await rows(`zarr-write ${store} t.tsv --force`);
      const sliced = await pipe(`zarr-slice ${store.split(' ')[0]}`);
      t.equal(sliced.text, text, `${kind} in ${store}`);
    }
    const contigs = [{ name: 'x', length: 50 }, { name: 'y#1', length: 50 }]; // prettier-ignore
    t.match(JSON.parse((await pipe('zarr-info s.zarr --json')).text), { kind, populations: ['P', 'Q'], contigs });
  }
});

t.test('regions, samples and stores side by side', async (t) => {
  const { rows, fails } = inProcess(t, FILES);
  await rows('depth-merge a.bg b.bg | zarr-write ab.zarr --chunk-size 7');
  await rows('depth-merge c.bg | zarr-write c.zarr --chunk-size 9');
  await rows('depth-merge c.bg -m 1 | zarr-write mask.zarr --chunk-size 9');
  t.same(
    await rows('zarr-slice ab.zarr --sample-ids b,a --region x:2-45'),
    await rows('depth-merge b.bg a.bg --region x:2-45'),
  );
  t.same(await rows('zarr-slice ab.zarr c.zarr --sample-ids c,a'), await rows('depth-merge c.bg a.bg'));
  await fails('zarr-slice c.zarr c.zarr', /"c" would have two columns/);
  await fails('zarr-slice c.zarr --sample-ids d', /no store has "d"/);
  await fails('zarr-slice c.zarr mask.zarr', /slice them apart/);
});

t.test('bits are packed from the least significant, and may have a padding byte', async (t) => {
  const { rows, path, write, fails } = inProcess(t, {
    'm.tsv': siteTable(
      { meta: ['contig=x:8', 'mask=sample_masks'], columns: 'a:callable b:callable c:callable' },
      'x 0 1 . 1 . 1 0 0',
      'x 2 3 . 1 . 0 1 1',
    ),
  });
  await rows('zarr-write m.zarr m.tsv --chunk-size 4');
  t.same([...readFileSync(path('m.zarr/x/c/0/0'))], [0b10000001, 0b1]);
  t.same(readdirSync(path('m.zarr/x/c')), ['0'], 'a chunk of zeros has no file');
  const array = JSON.parse(readFileSync(path('m.zarr/x/zarr.json')));
  for (const [padding, bytes] of [
    ['first_byte', [4, 0x81, 1]],
    ['last_byte', [0x81, 1, 4]],
  ]) {
    write(
      'm.zarr/x/zarr.json',
      JSON.stringify({ ...array, codecs: [{ name: 'packbits', configuration: { padding_encoding: padding } }] }),
    );
    write('m.zarr/x/c/0/0', Buffer.from(bytes));
    t.same(basesOf(await rows('zarr-slice m.zarr')).slice(0, 4), ['x 1 0 0', 'x 0 0 0', 'x 0 1 1', 'x 0 0 0']);
  }
  write('m.zarr/x/c/0/0', Buffer.from([0x81]));
  await fails('zarr-slice m.zarr', /wrong size/);
  write('m.zarr/x/zarr.json', JSON.stringify({ ...array, shape: [7, 3] }));
  await fails('zarr-slice m.zarr', /is 7 x 3, and the store's metadata says 8 x 3/);
});

t.test('a mask that does not state its kind is known by its type', async (t) => {
  const { rows, path, write, pipe } = inProcess(t, FILES);
  await rows('depth-merge a.bg -m 1 | zarr-write m.zarr --chunk-size 50');
  write('m.zarr/zarr.json', readFileSync(path('m.zarr/zarr.json'), 'utf8').replace(/"callable_loci_type".*/, ''));
  t.match((await pipe('zarr-slice m.zarr')).text, '##mask=population_counts');
});

t.test('what a store cannot hold is refused, and leaves nothing', async (t) => {
  const { write, fails, path } = inProcess(t);
  const refuses = (text, message) => (write('t.tsv', text), fails('zarr-write s.zarr t.tsv --chunk-size 4', message));
  await refuses(depthTable('x 0 1 . 1 . 2.5'), /"a" has 2.5 at x:0/);
  await refuses(depthTable('x 0 1 . 1 . 4294967296'), /whole numbers from 0 to 4294967295/);
  await refuses(depthTable('x 0 10 . 10 . 1'), /outside the contigs/);
  await refuses(depthTable('x 0 5 . 5 . 1', 'x 4 6 . 2 . 1'), /overlap/);
  await refuses(siteTable({ columns: 'a:depth' }, '../x 0 1 . 1 . 1'), /outside the store/);
  await refuses(siteTable({ columns: 'a:callable' }, 'x 0 1 . 1 . 1'), /##mask/);
  t.notOk(existsSync(path('s.zarr')));
});
