import t from 'tap';
import writeWorkbook from 'write-excel-file/node';
import { covariateOf, levelsOf } from '#lib/dmr/testing/covariates.js';
import { matchSamples, readSampleSheet } from '#lib/formats/side-files/sample-sheet.js';
import { sampleNameOf } from '#lib/formats/site-formats/file-names.js';
import { InputError } from '#lib/io/errors.js';
import { Random } from '../../../examples/simulate/random.js';
import { listener } from '../../support/reports.js';
import { workspace } from '../../support/shell.js';
import { formsOf } from './forms.js';

const { write, path } = workspace(t);
const HEADER = ['sample_id', 'condition', 'age'];
const ROWS = [['007', 'control', 62.5], ['Müller', 'control', 41], ['c', 'case', 55], ['d', 'case', 41.5]]; // prettier-ignore
const CSV = [HEADER, ...ROWS].join('\n');
// The ages less their mean of 50.
const CLEAN = { ids: ['007', 'Müller', 'c', 'd'], groups: ['control', 'case'], ages: { numbers: [12.5, -9, 5, -8.5] } };

const workbook = (...sheets) => writeWorkbook(sheets.map((data, at) => ({ sheet: `S${at + 1}`, data }))).toBuffer();

async function read(content) {
  write('sheet', content);
  const report = listener();
  const { sheet, ids } = await readSampleSheet(path('sheet'), report);
  const groups = levelsOf(sheet.values('condition'), 'condition', report);
  return {
    ids,
    groups,
    ages: covariateOf(sheet, 'age', { groups: sheet.values('condition') }, report),
    said: report.said(),
  };
}

t.test('every form gives the clean result, in silence', async (t) => {
  const forms = [
    ...formsOf([HEADER, ...ROWS]),
    ['a title', `Cohort 1, May\n\n${CSV}`],
    ['another spelling of the header', CSV.replace(HEADER, '#Sample ID,Condition,AGE')],
    ['other column order', [HEADER, ...ROWS].map((cells) => cells.toReversed()).join('\n')],
    ['decimal commas between semicolons', CSV.replaceAll(',', ';').replaceAll('.', ',')],
    ['columns aligned with spaces', CSV.replaceAll(',', '   ')],
    ['decomposed accents', CSV.normalize('NFD')],
    ['a workbook', await workbook([HEADER, ...ROWS])],
    ['a workbook of text', await workbook([HEADER, ...ROWS.map((cells) => cells.map((cell) => ` ${cell}`))])],
    [
      'a workbook with a cover sheet, a title, a margin and a note',
      await workbook(
        [['Read me']],
        [['Title'], [null], [null, ...HEADER], ...ROWS.map((cells) => [null, ...cells, 'ok'])],
      ),
    ],
  ];
  for (const [name, content] of forms) t.same(await read(content), { ...CLEAN, said: '' }, name);
  t.equal(sampleNameOf('Müller.cov.gz'.normalize('NFD')), 'Müller', 'a file name is composed too');
});

t.test('a guess is announced', async (t) => {
  const two = await workbook([HEADER, ...ROWS], [HEADER, ROWS[0]]);
  t.match(await read(two), { ...CLEAN, said: /several such sheets; only the first, S1, is read/ });
  t.match(await read(Buffer.from(CSV, 'latin1')), { ...CLEAN, said: /read as Windows-1252/ });
  const strayByte = Buffer.concat([Buffer.from('caf\xe9\n', 'latin1'), Buffer.from(CSV)]);
  t.match(await read(strayByte), { ...CLEAN, said: /not UTF-8/ }, 'one stray byte spoils nothing else');
  for (const twin of ['Case', 'case.', 'ｃａｓｅ'])
    t.match((await read(CSV.replace('case', twin))).said, `"${twin}" and "case" count as different`);
});

t.test('a covariate never turns categorical in silence', async (t) => {
  const withAge = (age, ...others) => [HEADER, ['a', 'x', age], ...others.map((cell, at) => [`s${at}`, 'y', cell])];
  const forms = { tsv: (rows) => rows.map((cells) => cells.join('\t')).join('\n'), xlsx: workbook };
  for (const [form, save] of Object.entries(forms)) {
    for (const age of ['62,5', 'NA', 'n/a', '-', '6O', '62 y', '>90', '1,066.5', '#DIV/0!', '６２'])
      await t.rejects(
        read(await save(withAge(age, 41, 55))),
        `:2: the covariate "age" looks numeric, but "${age}"`,
        `${form}: ${age}`,
      );
    await t.rejects(read(await save(withAge('62,5', '41,0', '55,1'))), /"62,5" is not a number; write a decimal point/);
    for (const ages of [
      ['62y', '41y', '41y'],
      ['62', 'old', 'old'],
      ['−0.5', '−1', '−1'],
    ])
      // prettier-ignore
      t.match((await read(await save(withAge(...ages)))).said, /is taken as categorical/, `${form}: ${ages}`);
  }
  await t.rejects(read('sample_id;condition;age\na;x;62,5\nb;y;1.066'), /"62,5" is not a number/, 'both marks');
  await t.rejects(read(CSV.replace('62.5', '62,5')), /:2: this row has more cells .* if 62,5 is one number/);
  const withNotes = 'sample_id,condition,age,notes\na,x,62,5,\nb,y,41,';
  t.match((await read(withNotes)).said, /:2: this row has more cells .* if 62,5 is one number/);
});

t.test("a workbook's cells", async (t) => {
  const day = { value: new Date(Date.UTC(2024, 1, 3)), format: 'dd/mm/yyyy' };
  write('cells.xlsx', await workbook([['sample_id', 'day', 'dose', 'treated'], [7, day, 0.1 + 0.2, true]])); // prettier-ignore
  const samples = await readSampleSheet(path('cells.xlsx'), listener());
  t.same(samples.sheet.rows, [{ cells: ['7', '2024-02-03', '0.3', 'TRUE'], line: 2 }]);
  t.throws(() => matchSamples(samples, ['007'], listener()), /drops the leading zeros/);
});

t.test('what cannot be read is named', async (t) => {
  await t.rejects(read(CSV.replace('sample_id', 'who')), /has no header with a column sample_id/);
  await t.rejects(read(HEADER.join()), /a header but no rows/);
  await t.rejects(read(`${CSV}\nc,case,1`), /:6: sample "c" is listed twice/);
  await t.rejects(read(CSV.replace('55', '')), /:4: the cell under "age" is empty/);
  await t.rejects(read(CSV.replace('c,case', '"c,case')), /:4: .*a quote is not closed/);
  await t.rejects(read(Buffer.from('d0cf11e0a1b11ae1', 'hex')), /an old .xls workbook/);
  const farRow = [...new Array(1999).fill(null), 'stray'];
  await t.rejects(read(await workbook([HEADER, ...new Array(9000).fill([]), farRow])), /reach as far as "BXX9002"/);
});

t.test('a damaged workbook is refused, or read right', async (t) => {
  const bytes = await workbook([HEADER, ...ROWS]);
  const random = new Random('workbook');
  const outcomes = new Set();
  for (let trial = 0; trial < 300; trial++) {
    const at = random.integer(4, bytes.length - 1);
    const damaged =
      trial % 3 === 0 ? bytes.subarray(0, at) : Buffer.from(bytes).fill(random.integer(0, 255), at, at + 1);
    const outcome = await read(damaged).then(JSON.stringify, (error) =>
      error instanceof InputError ? 'refused' : error.stack,
    );
    outcomes.add(outcome);
  }
  outcomes.delete(JSON.stringify({ ...CLEAN, said: '' }));
  t.same([...outcomes], ['refused']);
});
