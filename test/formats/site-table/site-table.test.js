import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { writeTable } from '#lib/formats/write-table.js';
import { RecordingReporter, silentReporter } from '#lib/io/reporter.js';
import { samplesOf } from '#lib/table/header.js';
import { metaValues } from '#lib/table/header.js';
import { ROOT } from '../../support/paths.js';
import { siteTable, tsv, workspace } from '../../support/shell.js';
import { linesOf, rowsFrom } from '../../support/tables.js';

const { path, write } = workspace(t);
const columns = 'a:mod a:valid';

function open(texts, report = silentReporter) {
  const files = [texts].flat().map((text, index) => {
    write(`${index}.tsv`, text);
    return path(`${index}.tsv`);
  });
  return readTable(files, { report });
}
const read = async (texts) => linesOf(await rowsFrom(await open(texts)));

t.test('a table of format 1 is read whole, and written back byte for byte', async (t) => {
  const text = readFileSync(join(ROOT, 'test/fixtures/site-table-1.tsv'), 'utf8');
  const table = await open(text);
  t.same(samplesOf(table.header), ['a', 'lab:b']);
  await writeTable(table, { path: path('copy.tsv') });
  t.equal(readFileSync(path('copy.tsv'), 'utf8'), text);
});

t.test('a table that has lost its ## lines', async (t) => {
  const kindOf = async (...rows) => {
    const report = new RecordingReporter();
    const { header } = await open(tsv(`#chrom start end name sites strand ${columns}`, ...rows), report);
    return [header.rows, report.reports.length];
  };
  t.same(await kindOf('c 0 1 m 1 + 1 2'), ['sites', 0]);
  t.same(await kindOf('c 0 100 m 7 . 1 2'), ['regions', 0]);
  t.same(
    await kindOf('c 0 10 . 10 . 1 2', 'c 10 20 . 10 . 1 2', 'c 20 25 . 5 . 1 2'),
    ['regions', 1],
    'windows, with a warning',
  );
  t.same(await kindOf('c 0 3 . 3 . 1 2', 'c 3 4 . 1 . 1 2', 'c 4 11 . 7 . 1 2'), ['sites', 1], 'runs, with a warning');
});

t.test('the rows of one position are put in order', async (t) => {
  const rows = ['c 5 6 m 1 + 1 2', 'c 5 6 21839 1 + 1 2', 'c 5 6 h 1 - 1 2', 'c 5 6 a 1 . 1 2'];
  t.same(await read(siteTable({ columns }, ...rows.toReversed())), rows);
});

t.test('shards', async (t) => {
  const rows = ['c 1 2 m 1 + 1 2', 'c 5 6 m 1 + 1 2'];
  const [first, second] = rows.map((row) => siteTable({ columns }, row));
  t.same(await read([first, siteTable({ columns }), second]), rows);
  t.same(await read(first + second), rows, 'joined with cat');
  await t.rejects(read([second, first]), /give the shards in genome order/);
  await t.rejects(read([first, first]), /twice/);
  const other = siteTable({ columns: 'b:mod b:valid' }, rows[1]);
  await t.rejects(read([first, other]), /its columns differ/);
  await t.rejects(read(first + other), /other columns/);
});

t.test("shards' contig lengths", async (t) => {
  const declaring = (contig) => siteTable({ columns, meta: [`contig=${contig}`] });
  await t.rejects(read([declaring('c:10'), declaring('c:20')]), /different genomes/);
  const report = new RecordingReporter();
  const table = await open([declaring('c:10'), declaring('d:20'), declaring('c:10')], report);
  t.same(metaValues(table.header, 'contig'), ['c:10', 'd:20']);
  await rowsFrom(table);
  t.same(report.reports, []);
});

t.test('bad tables', async (t) => {
  const good = siteTable({ columns }, 'c 1 2 m 1 + 1 22');
  const manySamples = (count) =>
    siteTable({ columns: Array.from({ length: count }, (_, index) => `s${index}:x`).join(' ') });
  t.same(await read(manySamples(10_000)), []);
  const bad = [
    [good.slice(0, -2), /:4: the last line is cut off/],
    [`${good}##error=tool: it broke\n`, /the tool that wrote it failed: tool: it broke/],
    [good.replace('sitepipe=1', 'sitepipe=2'), /upgrade/],
    [good.replace(/#chrom.*\n/, ''), /without its header line/],
    [good + tsv('c 3 4 m 1 + 3 2'), /:5: sample "a" has mod 3 and valid 2/],
    [good + tsv('c 3 4 m 1 + NA 2'), /:5: column 7 is "NA"/],
    [good + tsv('c 3 4 m 1 x 1 2'), /:5: column 6 is "x"/],
    [good + tsv('c 3 9 m 2 + 1 2'), /:5: .*##rows=regions/],
    [good + tsv('c 0 1 m 1 + 1 2'), /:5: rows are not sorted/],
    [siteTable({ columns: 'a:mod a:mod' }), /two columns named "a:mod"/],
    [manySamples(10_001), /limit of 10000/],
  ];
  for (const [text, message] of bad) await t.rejects(read(text), message);
});
