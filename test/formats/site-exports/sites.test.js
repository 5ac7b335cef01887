import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { optionValues, splitArguments } from '#lib/cli/arguments.js';
import { allOptions } from '#lib/cli/command.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { siteColumns } from '#lib/sites/export/site-columns.js';
import { Random } from '../../../examples/simulate/random.js';
import { listener } from '../../support/reports.js';
import { rowsOf, siteTable, tsv, workspace } from '../../support/shell.js';
import { parseLines, plainStore, SIX_BASE, writeFolder } from '../../support/stores.js';
import { linesOf, rowsFrom, tableFrom } from '../../support/tables.js';

const columns = 's:mod s:valid';
const MODKIT = ['c 1 2 h 8 + 1 2 255,0,0 8 12.50 1 2 5 3 4 5 6', 'c 1 2 m 8 + 1 2 255,0,0 8 62.50 5 2 1 3 4 5 6'];
const { path, run, rows, refuses } = workspace(t, {
  't.bed': siteTable(
    { columns },
    'c 1 2 h 1 + 1 8',
    'c 1 2 m 1 + 5 8',
    'c 2 3 h 1 - 0 3',
    'c 2 3 m 1 - 1 3',
    'c 5 6 h 1 + 0 0',
    'c 5 6 m 1 + 0 0',
  ),
  'modkit.bed': tsv(...MODKIT),
  'plain.cov': tsv('c 2 2 50 1 1', 'c 3 3 0 0 2', 'c 4 4 0 0 2', 'c 6 6 100 4 0', 'c 8 8 0 0 1', 'c 9 9 0 0 1'),
  'genome.fa': '>c\nACGATcagC\n',
  'wrong.fa': '>c\nAAAAAAAAA\n',
  'slash.bed': siteTable({ columns: '../s:mod ../s:valid' }, 'c 1 2 m 1 + 1 8'),
  'windows.bed': siteTable({ rows: 'regions', columns }, 'c 0 9 m 3 . 1 8'),
});
writeFolder(
  path('six.zarr'),
  plainStore({ ...SIX_BASE, trinucleotide: ['CGA', 'CGT', 'CGG', 'CGC', 'CGT', 'CGN'] }, { context: 'CG' }),
);

/** Runs a tool in this process, and gives its rows. A word with a dot in it is a file of the workspace. */
async function exported(line, report = new RecordingReporter()) {
  const [format, ...words] = line.split(' ').map((word) => (word.includes('.') ? path(word) : word));
  const { default: command } = await import(`#lib/commands/export-${format}.js`);
  const args = splitArguments(words, allOptions(command));
  const options = optionValues(args, allOptions(command));
  await command.run({
    options,
    inputs: args.operands,
    output: { path: path('out') },
    report,
    given: (key) => args.uses.has(key),
  });
  return rowsOf(readFileSync(path('out'), 'utf8'));
}

t.test('each layout', async (t) => {
  const cases = [
    ['bismark t.bed -mcc mc', 'c 2 2 62.5 5 3', 'c 3 3 33.33333333 1 2'],
    ['bismark t.bed --layout biomodal', 'c 1 2 75.00 6 2', 'c 2 3 33.33 1 2', 'c 5 6 NaN 0 0'],
    ['bismark t.bed --layout biomodal -x -ac hmc', 'c 1 2 75.00 6 2 1', 'c 2 3 33.33 1 2 0'],
    [
      'bedmethyl t.bed -r c:0-2',
      'c 1 2 h 8 + 1 2 255,0,0 8 12.50 1 2 5 0 0 0 0',
      'c 1 2 m 8 + 1 2 255,0,0 8 62.50 5 2 1 0 0 0 0',
    ],
    ['bedmethyl t.bed -r c:0-2 -mcc modc', 'c 1 2 C 8 + 1 2 255,0,0 8 75.00 6 2 0 0 0 0 0'],
    ['bedmethyl modkit.bed', ...MODKIT],
    ['bedmethyl t.bed -r c:0-2 -mcc hmc --layout biomodal', 'c 1 2 hmC 8 + 1 2 255,0,0 8 12.50'],
    ['bedmethyl six.zarr -s a -r 2:4-5 -mcc mc', '2 4 5 m 9 . 4 5 255,0,0 9 55.56 5 3 1 0 0 0 0'],
    ['bedgraph t.bed --layout biomodal -mcc hmc', 'c 1 2 12.5', 'c 2 3 0', 'c 5 6 NaN'],
    [
      'bedgraph six.zarr -s b -r 2 -dsm --layout biomodal -x -mcc mc -dc total',
      '2 4 5 25',
      '2 5 6 0',
      '2 20 21 40',
      '2 21 22 -75',
    ],
    ['bedgraph windows.bed -mcc mc', 'c 0 9 12.5'],
    [
      'quant six.zarr -s a -r 2 -ac mc,hmc,total',
      'contig position strand num_modc num_total_c num_mc num_hmc num_total',
      '2 4 . 7 9 5 1 10',
      '2 20 . 11 17 9 2 18',
    ],
    ['quant six.zarr -s a -mcv 10', 'contig position strand num_modc num_total_c', '2 20 . 11 17'],
    ['cxreport six.zarr -s a', '2 5 + 7 2 CG CGA', '2 21 + 11 6 CG CGG', '10 1 + 0 0 CG CGT'],
    [
      'cxreport plain.cov --ref genome.fa',
      'c 2 + 1 1 CG CGA',
      'c 3 - 0 2 CG CGT',
      'c 6 + 4 0 CHG CAG',
      'c 8 - 0 1 CHG CTG',
      'c 9 + 0 1 CHH CNN',
    ],
    ['cxreport t.bed --ref genome.fa --layout biomodal -r c:5-6', 'c 6 + 0 0 CA CAG'],
  ];
  for (const [line, ...expected] of cases) t.same(await exported(line), expected, line);
  const report = listener();
  await exported('bismark t.bed', report);
  t.equal(report.said(), 'the input has no code C, so modc is the sum of h, m\nskipped 1 rows with no reads');
});

t.test('refusals', async (t) => {
  const cases = [
    ['bismark six.zarr', /pick one of a, b with --sample-ids, or give --output-dir/],
    ['bismark t.bed -mcc a', /no row has the code a; the input has h, m/],
    ['quant plain.cov -ac hmc', /no row has the code h/],
    ['bismark t.bed -dc total', /has no field "total"/],
    ['bismark t.bed -mcc mc -dc hmc', /has 5 calls of 1; choose a denominator/],
    ['bismark windows.bed', /not calls at single sites; use export-bedgraph/],
    ['cxreport plain.cov', /give --ref/],
    ['cxreport plain.cov --ref wrong.fa', /has no cytosine at 6 of 6 sites/],
    ['quant slash.bed -otd out.d', /cannot name a file/],
  ];
  for (const [line, message] of cases) await t.rejects(exported(line), message, line);
});

t.test(
  "a site's rows are added wherever batches end, a motif's copy once, and only if from the same reads",
  async (t) => {
    const choice = { samples: ['s'], columns: [{ codes: ['C'] }, { field: 'valid' }], report: new RecordingReporter() };
    const convert = async (lines, random) =>
      linesOf(
        await rowsFrom({
          batches: siteColumns(tableFrom({ columns: columns.split(' ') }, parseLines(...lines), random), choice),
        }),
      );
    const lines = [
      'c 1 2 h 1 + 1 8',
      'c 1 2 m,CG,0 1 + 5 8',
      'c 1 2 m,CGT,0 1 + 5 8',
      'c 3 4 a 1 + 1 1',
      'c 4 5 h 1 + 0 0',
      'c 4 5 m 1 + 2 3',
    ];
    for (let seed = 0; seed < 12; seed++)
      t.same(await convert(lines, new Random(seed)), ['c 1 2 C 1 + 6 8', 'c 4 5 C 1 + 2 3']);
    await t.rejects(convert(['c 1 2 h 1 + 1 8', 'c 1 2 m 1 + 1 7']), /not from the same reads/);
  },
);

t.test('a file for each sample, which pileup-merge reads back', async (t) => {
  const expected = { bedmethyl: 'bedmethyl.gz', bismark: 'bismark.cov.gz', cxreport: 'cxreport.txt.gz' };
  for (const [format, suffix] of Object.entries(expected)) {
    await run(`export-${format} six.zarr -mcc mc -otd ${format} --tag genome --tabix`);
    t.same(
      readdirSync(path(format)),
      ['a', 'b'].flatMap((sample) => ['', '.tbi'].map((end) => `${sample}.genome.mc_${suffix}${end}`)),
    );
    t.same(
      await rows(`pileup-merge ${format}/*.gz | cut -f 1-4,7-`),
      ['2 4 5 m 5 9 1 4', '2 20 21 m 9 17 5 9', '10 0 1 m 0 0 7 9'],
      format,
    );
  }
  await exported('bismark six.zarr -mcc mc -otd vendor.d --layout biomodal');
  t.same(rowsOf(gunzipSync(readFileSync(path('vendor.d/b.mc_bismark.bed.gz'))).toString())[0], '2 4 5 25.00 1 3');
  await refuses('(cat t.bed; echo cut) | export-quant -otd failed', /stdin:\d+/);
  t.same(readdirSync(path('failed')), []);
});
