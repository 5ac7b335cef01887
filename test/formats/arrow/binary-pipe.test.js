import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC, Type } from '@uwdata/flechette';
import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { writeTable } from '#lib/formats/write-table.js';
import { silentReporter } from '#lib/io/reporter.js';
import { Random } from '../../../examples/simulate/random.js';
import { ROOT } from '../../support/paths.js';
import { siteTable, workspace } from '../../support/shell.js';
import { damagedCopies, parseLines, unlessRefused } from '../../support/stores.js';
import { linesOf, randomRuns, rowsFrom, tableFrom } from '../../support/tables.js';

const columns = ['s:mod', 's:valid'];
const read = (path) => readTable([path], { report: silentReporter });
const readRows = async (path) => rowsFrom(await read(path));

t.test('a table comes back as it went, however it is cut into batches', async (t) => {
  const path = workspace(t).path('t.arrows');
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['chr2', 'χρ1', 'chr10'], 300);
    const meta = [['command', 'a'], ['contig', 'chr2:300'], ['command', 'b']]; // prettier-ignore
    await writeTable(
      tableFrom({ columns, meta }, rows, random),
      { path, binary: true },
      random.pick(['uint32', 'float64']),
    );
    const table = await read(path);
    t.same(table.header, { rows: 'sites', meta, columns });
    t.same(await rowsFrom(table), rows);
  }
});

t.test('flechette, another reader of Arrow, finds the same table', async (t) => {
  const path = workspace(t).path('t.arrows');
  const types = {
    uint32: { typeId: Type.Int, bitWidth: 32, signed: false },
    float64: { typeId: Type.Float, precision: 2 },
  };
  for (let seed = 0; seed < 8; seed++) {
    const random = new Random(seed);
    const rows = randomRuns(random, ['chr2', 'χρ1'], 300);
    const countType = seed % 2 === 0 ? 'uint32' : 'float64';
    const meta = [['contig', 'chr2:300']];
    await writeTable(tableFrom({ columns, meta }, rows, random), { path, binary: true }, countType);
    const table = tableFromIPC(new Uint8Array(readFileSync(path)));
    t.same(table.names, ['chrom', 'start', 'end', 'name', 'sites', 'strand', ...columns]);
    t.has(table.getChild('s:mod').type, types[countType]);
    t.match(table.schema.metadata.get('sitepipe'), /^##sitepipe=1\n##rows=sites\n##contig=chr2:300$/m);
    t.same(
      table.toArray().map((row) => Object.values(row).join(' ')),
      linesOf(rows),
    );
  }
});

t.test('rows are checked as text is', async (t) => {
  const path = workspace(t).path('t.arrows');
  const cases = [
    [/row 2: rows are not sorted: c:1 comes after c:5/, 'c 5 6 m 1 + 0 0', 'c 1 2 m 1 + 0 0'],
    [/c comes again after d/, 'c 5 6 m 1 + 0 0', 'd 1 2 m 1 + 0 0', 'c 7 8 m 1 + 0 0'],
    [/lists c:5-6 .* twice/, 'c 5 6 m 1 + 0 0', 'c 5 6 m 1 + 0 0'],
    [/row 1: sample "s" has mod 3 and valid 2/, 'c 5 6 m 1 + 3 2'],
    [/has mod -1/, 'c 5 6 m 1 + -1 2'],
    [/has mod NaN/, 'c 5 6 m 1 + NaN 2'],
    [/2 sites in 5 bases/, 'c 5 10 m 2 + 1 2'],
    [/ends at 4, before its start/, 'c 5 4 m 1 + 1 2'],
  ];
  for (const [message, ...lines] of cases) {
    await writeTable(tableFrom({ columns }, parseLines(...lines)), { path, binary: true });
    await t.rejects(readRows(path), message);
  }
  const tooLarge = tableFrom({ columns }, parseLines('c 5 6 m 1 + 1 4294967296'));
  await t.rejects(writeTable(tooLarge, { path, binary: true }, 'uint32'), /does not fit/);
});

t.test('damage is refused, or at most changes a value: Arrow has no checksum', async (t) => {
  const { path, write } = workspace(t);
  const random = new Random('damage');
  const rows = randomRuns(random, ['a', 'b'], 40);
  await writeTable(tableFrom({ columns }, rows), { path: path('whole'), binary: true });
  for (const { damaged, isCut, label } of damagedCopies(readFileSync(path('whole')), random, 400)) {
    write('damaged', damaged);
    const found = await unlessRefused(readRows(path('damaged')));
    if (found && (isCut || found.length !== rows.length)) t.fail(label);
  }
  write('damaged', readFileSync(path('whole')).subarray(0, -8));
  await t.rejects(readRows(path('damaged')), /is cut off/, 'without its end marker');
});

t.test('format 1 still reads', async (t) => {
  const rows = await readRows(join(ROOT, 'test/fixtures/site-table-1.arrows'));
  t.same(linesOf(rows), [
    'chr1 4 5 h 1 + 1 6',
    'chr1 4 5 m 1 + 3 6',
    'chr1 5 6 m 1 - 2 3',
    'chr2 0 1 a 1 + 70000 70001',
  ]);
});

t.test('in a pipeline', async (t) => {
  const regions = { rows: 'regions', columns: 'gene s:x p' };
  const many = Array.from({ length: 60_000 }, (_, start) => `c ${start} ${start + 1} m 1 + 1 2`);
  const { run, rows, refuses } = workspace(t, {
    'a.bed': siteTable(regions, 'c 0 9 . 4 . é=1 0.1 0.04', 'c 9 20 . 2 . B 9007199254740991 0.01'),
    'late.bed': siteTable({ columns: 's:mod s:valid' }, ...many, 'c 70000 70001 m 1 + 3 2'),
  });
  t.equal(await run('site-filter a.bed --binary | site-filter'), await run('site-filter a.bed | site-filter'));
  t.same(
    await rows(
      'site-filter a.bed --binary -o a.gz && cat a.gz a.gz | bh-adjust --column p | tail -n 4 | cut -f 7,8,10',
    ),
    ['é=1 0.1 0.04', 'B 9007199254740991 0.02', 'é=1 0.1 0.04', 'B 9007199254740991 0.02'],
    'a reader of lines takes it too, compressed and joined with cat',
  );
  await refuses(
    'set +o pipefail; site-filter late.bed --binary | site-filter --binary | bed-window',
    /^site-filter: late.bed:\d+: sample "s" has mod 3/,
  );
  await refuses('bed-window late.bed --stat mean --binary', /--binary is for tables of counts/, 2);
});
