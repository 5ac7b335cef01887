import t from 'tap';
import { readTable } from '#lib/formats/read-table.js';
import { sampleNameOf } from '#lib/formats/site-formats/file-names.js';
import { InputError } from '#lib/io/errors.js';
import { RecordingReporter } from '#lib/io/reporter.js';
import { Random } from '../../../examples/simulate/random.js';
import { tsv, workspace } from '../../support/shell.js';
import { BED9, CASES } from '../../support/site-formats.js';
import { linesOf, rowsFrom } from '../../support/tables.js';

const { path, write } = workspace(t);

async function read(text, { file = 'x.txt', ...options } = {}) {
  write(file, text);
  const report = new RecordingReporter();
  const rows = linesOf(await rowsFrom(await readTable([path(file)], { report, ...options })));
  return {
    rows,
    said: report.reports.flatMap(({ kind, message }) => (['info', 'saw'].includes(kind) ? [] : [message])).join('\n'),
  };
}

for (const [format, [text, middle]] of Object.entries(CASES)) {
  t.test(format, async (t) => {
    const forms = {
      'as written': text,
      CRLF: text.replaceAll('\n', '\r\n'),
      CR: text.replaceAll('\n', '\r'),
      'no final newline': text.trimEnd(),
      'a byte-order mark and blank lines': `\ufeff${text}\n \n`,
      'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    };
    for (const [form, bytes] of Object.entries(forms))
      t.same((await read(bytes)).rows, [`c 100 101 ${middle} 3 8`], form);
  });
}

t.test('what only a name or a flag can tell', async (t) => {
  const ambiguous = tsv('c 101 102 37.5 3 5');
  t.match(await read(ambiguous), { rows: ['c 101 102 m 1 . 3 8'], said: /read as 0-based/ });
  t.match(await read(ambiguous, { file: 'a.merged_CpG_evidence.cov' }), {
    rows: ['c 100 101 m 1 . 3 8'],
    said: /1-based/,
  });
  t.same((await read(ambiguous, { format: 'bismark-merged' })).rows, ['c 100 101 m 1 . 3 8']);
  t.same((await read(tsv('c 0 + 3 5 CG CGA'), { format: 'bismark-report-zero' })).rows, ['c 0 1 m 1 + 3 8']);
  t.same((await read(tsv('c 1 + 3 5 CG CGA'), { file: 's.CG.num_hmc_cxreport.txt' })).rows, ['c 0 1 h 1 + 3 8']);
  t.match((await read(tsv(`${BED9('5mC', '+')} 8 37.5`))).said, /modbam2bed/);
});

t.test('contexts', async (t) => {
  const allc = tsv('c 1 + CGT 1 2 1', 'c 2 + CAG 1 3 1', 'c 3 + CAT 1 4 1', 'c 4 + CNN 1 5 1');
  for (const [index, context] of ['CG', 'CHG', 'CHH'].entries()) {
    t.same((await read(allc, { context })).rows, [`c ${index} ${index + 1} m 1 + 1 ${index + 2}`]);
  }
  t.match((await read(allc)).said, /mixes the contexts CG, CHG, CHH/);
  t.match((await read(tsv('c 1 1 50 1 1'), { context: 'CG' })).said, /states no contexts/);
});

t.test('contexts of more than three letters, and those of DNMTools', async (t) => {
  const bsmap = (...sites) => tsv(...sites.map((site) => `c ${site} 0.500 2.00 1 2 0 0 0.1 0.9`));
  const files = [
    // The plus strand reads TTCGAACAGTTCTTAAGT, from base 1.
    [bsmap('3 + TTCGA', '4 - TCGAA', '7 + AACAG', '9 - CAGTT', '12 + TTCTT', '17 - AAGTN'), [2, 3], [6, 8], [11, 16]],
    [tsv('c 1 + ACGT 1 2 1', 'c 5 - GCAG 1 2 1', 'c 9 + GCCA 1 2 1'), [0], [4], [8]],
    [tsv('c 1 + CpGx 0.5 2', 'c 5 + CCG 0.5 2', 'c 7 - CXG 0.5 2', 'c 9 + CHHx 0.5 2'), [1], [5, 7], [9]],
  ];
  for (const [text, ...starts] of files) {
    t.match((await read(text)).said, /mixes the contexts CG, CHG, CHH/);
    for (const [index, context] of ['CG', 'CHG', 'CHH'].entries()) {
      const { rows } = await read(text, { context });
      t.same(
        rows.map((row) => Number(row.split(' ')[1])),
        starts[index],
        context,
      );
    }
  }
  const atContigStart = `c\t1\t+\t\t0.500\t2.00\t1\t2\t0\t0\t0.1\t0.9\n${bsmap('3 + CCCGA')}`;
  t.same((await read(atContigStart)).rows, ['c 0 1 m 1 + 1 2', 'c 2 3 m 1 + 1 2'], 'BSMAP has no context there');
});

t.test('six decimals do not move a file that is 0-based by its name or its rows', async (t) => {
  const sparse = tsv('c 10 11 25.000000 1 3', 'c 20 21 50.000000 1 1');
  const names = ['a.CpG_report.discordant_CpG_evidence.cov', 'a.zero.cov', 'a.CG.num_mc_bismark.txt', 'a.bedGraph'];
  for (const file of [...names, 'merged_CpG_evidence/a.bed'])
    t.equal((await read(sparse, { file })).rows[0], 'c 10 11 m 1 . 1 4', file);
  const dense = sparse + tsv('c 21 22 0.000000 0 1');
  t.equal((await read(dense)).rows[0], 'c 10 11 m 1 . 1 4', 'merged CpGs are never neighbours');
  await t.rejects(read(dense, { file: 'a.merged_CpG_evidence.cov' }), /:3: this row is one base from the last/);
});

t.test("each CpG of nanopolish's groups gets the group's reads", async (t) => {
  const groups = tsv(
    'c 10 17 3 12 9 0.750 AAAAACGCGTTACGAAAA',
    'c 17 17 1 1 0 0.000 CGTTACGAAAA',
    'c 40 40 1 2 1 0.500 split-group',
  );
  t.same((await read(groups)).rows, [
    'c 10 11 m 1 . 3 4',
    'c 12 13 m 1 . 3 4',
    'c 17 18 m 1 . 3 5',
    'c 40 41 m 1 . 1 2',
  ]);
  await t.rejects(read(tsv('c 10 19 2 4 2 0.500 AAAAACGCGTTAA')), /:1: .*--split-groups/);
});

t.test('files joined with cat', async (t) => {
  for (const [format, [text, middle]] of Object.entries(CASES)) {
    const second = text.replace(/(^|[\t "])c(?=[\t,"])/gm, '$1d');
    t.same(
      (await read(text + second)).rows,
      ['c', 'd'].map((chrom) => `${chrom} 100 101 ${middle} 3 8`),
      format,
    );
  }
});

t.test('large positions and counts, and numbers as R writes them', async (t) => {
  const { rows } = await read(tsv('c 1e+05 1e+05 50 1 1', 'c 4294967295 4294967295 50 5000000000 5000000000'));
  t.same(rows, ['c 99999 100000 m 1 . 1 2', 'c 4294967294 4294967295 m 1 . 5000000000 10000000000']);
});

t.test('bad input names its line', async (t) => {
  const good = 'c 5 5 50 1 1';
  const bad = [
    [tsv('c 0 1 50'), /:1: has four columns/],
    [tsv('Dear colleague,'), /:1: is not in a known per-site format/],
    [tsv(`${BED9('m,m,C', '.')} 8 37.50 3 5 0 0 0 0 0`), /:1: .*duplex pattern/],
    [tsv(`${BED9('m', '+')} 8 37.50 9 5 0 0 0 0 0`), /:1: 9 modified calls of 8/],
    [tsv('c 1 2 37.5 8'), /:1: column 4 .* between 0 and 1/],
    [tsv('c 0 0 50 1 1'), /:1: .*1-based position/],
    [tsv(good, 'c 6 6 50 1 1', 'c 7 7 50 x 1'), /:3: column 5 is "x"/],
    [tsv(good, 'c 6 6 50 -1 1'), /:2: column 5 is "-1"/],
    [tsv(good, 'c 6 6 50 1.5 1'), /:2: column 5 is "1.5"/],
    [tsv(good, 'c 6 7 50 1 1'), /:2: columns 2 and 3 are not one site/],
    [tsv(good, '', 'c 6 6 50 1'), /:3: this row has 5 columns/],
    [tsv(good, 'c 4294967296 4294967296 50 1 1'), /:2: .*limit of 4294967295/],
    [tsv(good, 'c 9 9 50 1 1', 'c 7 7 50 1 1'), /:3: rows are not sorted.*pileup-merge/],
    [tsv(good, 'd 5 5 50 1 1', 'c 7 7 50 1 1'), /:3: .*c comes again/],
    [tsv(good, good), /lists c:4-5 .* twice/],
    ['BAM\x01\0\0\0\0', /is a BAM file/],
    ['', /has no rows/],
  ];
  for (const [text, message] of bad) await t.rejects(read(text), message);
});

t.test('damaged files give an InputError or rows, never another error', async (t) => {
  const random = new Random('damage');
  const unexpected = [];
  for (const [text] of Object.values(CASES)) {
    for (let trial = 0; trial < 25; trial++) {
      const bytes = Buffer.from(text + text.replaceAll('c', 'd'));
      bytes[random.integer(0, bytes.length - 1)] = random.pick([0, 9, 10, 13, 32, 35, 45, 46, 48, 65, 255]);
      await read(bytes.subarray(0, random.integer(1, 2 * bytes.length))).catch(
        (error) => error instanceof InputError || unexpected.push(error),
      );
    }
  }
  t.same(unexpected, []);
});

t.test("a sample's name", async (t) => {
  const files = [
    'run/a.cov.gz',
    'a.bismark.cov',
    'a.CpG_report.merged_CpG_evidence.cov.gz',
    'a.num_mc_cxreport.txt.gz',
    'a.bedGraph',
  ];
  t.same(new Set(files.map(sampleNameOf)), new Set(['a']));
  t.same(['a.1.bed', '007.bed', '.bed', '-'].map(sampleNameOf), ['a.1', '007', '.bed', 'stdin']);
});
