import t from 'tap';
import { formatQcTable, readQcTable } from '#lib/formats/any-table/qc-table.js';
import { InputError } from '#lib/io/errors.js';
import { RecordingReporter, silentReporter } from '#lib/io/reporter.js';
import { sampleQc } from '#lib/sites/sample-qc.js';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, workspace } from '../support/shell.js';
import { tableFrom } from '../support/tables.js';

const columns = ['a', 'b', 'c'].flatMap((sample) => [`${sample}:mod`, `${sample}:valid`]);
const site = (start, counts, sites = 1) => ({
  chrom: 'c',
  start,
  end: start + sites,
  name: 'm',
  strand: '.',
  sites,
  counts,
});
const near = (values) => values.map((value) => Number(value.toFixed(9)) + 0);

function qcOf(rows, { kind = 'sites', minValid = 1, report = new RecordingReporter() } = {}) {
  return sampleQc(tableFrom({ columns, rows: kind }, rows), { minValid, components: 10, report });
}

// b mirrors a, and c follows it where c has reads.
const MIRRORED = [site(0, [0, 4, 4, 4, 0, 2]), site(1, [2, 4, 2, 4, 0, 0]), site(2, [4, 4, 0, 4, 2, 2])];

t.test('an uncovered site is no data, not 0%', async (t) => {
  const [{ samples, components }] = (await qcOf(MIRRORED)).summaries;
  t.strictSame(near(samples[2].correlations), [1, -1, 1]);
  t.match(samples[2], { coveredSites: 2, meanCoverage: 4 / 3, meanMod: 0.5 });
  // Centred, the samples lie on one line, at -1/3, 2/3 and -1/3 of (1, 0, -1).
  t.strictSame(near(components.map(({ explained }) => explained)), [1]);
  t.strictSame(near(components[0].scores), near([-1, 2, -1].map((share) => (share / 3) * Math.SQRT2)));
});

t.test('a sample below --min-valid everywhere has no correlation and no place in the PCA', async (t) => {
  const report = new RecordingReporter();
  const [{ samples, components }] = (await qcOf(MIRRORED, { minValid: 3, report })).summaries;
  t.strictSame(samples[2].correlations, [NaN, NaN, NaN]);
  t.strictSame(near(components[0].scores), near([Math.SQRT1_2, -Math.SQRT1_2, NaN]));
  t.match(report.reports, [{ kind: 'warn', message: 'no site of m is covered in c' }]);
});

t.test('rounding error is not taken for variation', async (t) => {
  const rows = Array.from({ length: 2000 }, (_, at) => site(at, [1, 3, 1, 3, 1, 3]));
  const [{ samples, components }] = (await qcOf(rows)).summaries;
  t.strictSame([samples[0].correlations, components], [[NaN, NaN, NaN], []]);
});

t.test('a run counts as its sites, and a region once', async (t) => {
  const counts = [[1, 5, 2, 5, 5, 5], [4, 5, 1, 5, 0, 5], [3, 5, 5, 5, 1, 5]]; // prettier-ignore
  const withRun = [site(0, counts[0], 3), site(3, counts[1]), site(4, counts[2])];
  const numbers = async (rows, options) => (await qcOf(rows, options)).summaries[0];
  const shape = ({ samples, components }) => near([...samples[0].correlations, ...components[0].scores]);
  const singles = (picks) => picks.map((pick, at) => site(at, counts[pick]));
  t.strictSame(shape(await numbers(withRun)), shape(await numbers(singles([0, 0, 0, 1, 2]))));
  const regions = await numbers(withRun, { kind: 'regions' });
  t.strictSame(shape(regions), shape(await numbers(singles([0, 1, 2]))));
  t.match(regions.samples[0], { coveredSites: 5, meanCoverage: 3 });
});

t.test('the table reads back, and damage to it is an input error', async (t) => {
  const { write, path } = workspace(t);
  const qc = await qcOf(MIRRORED, { minValid: 3 });
  const text = formatQcTable(qc);
  const read = (content) => (write('qc.tsv', content), readQcTable(path('qc.tsv'), silentReporter));
  t.strictSame(await read(text), qc);

  const firstRow = text.indexOf('\nm\t') + 1;
  for (let length = firstRow + 1; length < text.length; length += 3)
    await t.rejects(read(text.slice(0, length)), InputError);
  const random = new Random('damage');
  const others = [];
  for (let trial = 0; trial < 100; trial++) {
    const at = random.integer(0, text.length - 1);
    await read(text.slice(0, at) + random.pick('\t\n#x-') + text.slice(at + 1)).catch(
      (error) => error instanceof InputError || others.push(error),
    );
  }
  t.same(others, []);
});

t.test('the tool', async (t) => {
  const { run, refuses } = workspace(t, {
    't.tsv': siteTable({ columns: columns.join(' ') }, 'c 0 1 m 1 . 0 4 1 4 0 2', 'c 1 2 m 1 . 3 4 4 4 1 2'),
    's.csv': 'sample_id,group\na,x\nb,x\nc,y\n',
  });
  t.equal(
    await run("sample-qc t.tsv -s s.csv -ag group | grep -v '^##' | cut -f 1-6"),
    '#name\tsample\tsites\tcovered_sites\tmean_coverage\tmean_mod\nm\tX\t2\t2\t8\t0.5\nm\tY\t2\t2\t2\t0.25\n',
  );
  await refuses('plot-qc t.tsv', /t.tsv: does not have the columns that sample-qc writes/);
});
