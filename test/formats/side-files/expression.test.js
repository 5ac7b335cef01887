import t from 'tap';
import writeWorkbook from 'write-excel-file/node';
import { readExpression } from '#lib/formats/side-files/expression.js';
import { listener } from '../../support/reports.js';
import { tsv, workspace } from '../../support/shell.js';
import { formsOf } from './forms.js';

const { write, path } = workspace(t);
const HEADER = ['GENE_ID', 'STATUS'];
const ROWS = [['007', 'UP'], ['g2', 'DE'], ['g3', 'UP']]; // prettier-ignore

async function read(content, report = listener()) {
  write('expression', content);
  return [...(await readExpression(path('expression'), report))];
}

t.test('every form gives the clean result', async (t) => {
  const forms = [
    ...formsOf(ROWS),
    ...formsOf([HEADER, ...ROWS]).map(([name, content]) => [`a header and ${name}`, content]),
    ['spaces', ROWS.map((cells) => cells.join('  ')).join('\n')],
    ['other column order', tsv(...[HEADER, ...ROWS].map((cells) => cells.toReversed()))],
    [
      "R's row names and more columns",
      ['"",log2FC,status', ...ROWS.map(([id, status]) => [id, 1.5, status])].join('\n'),
    ],
    ['a row repeated', tsv(...ROWS, ROWS[0])],
    ['a workbook', await writeWorkbook([HEADER, ...ROWS]).toBuffer()],
  ];
  for (const [name, content] of forms) t.same(await read(content), ROWS, name);
  const report = listener();
  t.same(await read(tsv(...ROWS, 'g4 NA'), report), ROWS);
  t.match(report.said(), /skipped 1 rows .* with no id or no status/);
});

t.test('what is not a table of statuses is refused', async (t) => {
  await t.rejects(read(tsv(...ROWS, 'g3 DOWN')), /:4: "g3" is both UP and DOWN/);
  await t.rejects(read(tsv('gene log2FC', 'g1 1.5')), /:2: 1.5 is a number/);
  await t.rejects(read(tsv('gene name call', 'g1 ABC UP')), /:2: this row has more than 2 cells/);
  await t.rejects(read(tsv('UP g1', 'DOWN g2')), /has its statuses first/);
  await t.rejects(read(tsv('g1', 'g2')), /has no statuses/);
  await t.rejects(read(tsv(HEADER)), /has no rows/);
});

t.test('status and gene_id win over their synonyms, wherever they stand', async (t) => {
  const rows = ROWS.map(([id, status], at) => [`SYM${at}`, 100 + at, id, status]);
  t.same(await read(tsv('gene expression gene_id status', ...rows)), ROWS);
  await t.rejects(read(tsv('gene_id expression', 'g1 153', 'g2 20')), /has counts \(153, 20\) for statuses/);
});

t.test("R's write.table, and tables joined with cat", async (t) => {
  const rows = ROWS.map(([id, status]) => [id, 1.5, status]);
  t.same(await read(tsv('log2FC status', ...rows)), ROWS);
  t.same(await read(['"log2FC" "status"', ...ROWS.map(([id, status]) => `"${id}" 1.5 "${status}"`)].join('\n')), ROWS);
  t.same(await read(tsv(HEADER, ROWS[0], HEADER, ...ROWS.slice(1))), ROWS);
});
