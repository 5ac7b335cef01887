// Each limit in sitepipe(7), at it and one past it, with memory capped.
import t from 'tap';
import { vcf } from '../support/popgen.js';
import { siteTable, tsv, workspace } from '../support/shell.js';
import { times } from '../support/tables.js';

const LONGEST_LINE = 256 * 2 ** 20;
const MOST_SAMPLES = 10_000;
const LAST_POSITION = 2 ** 32 - 1;
const MOST_NAMES = 2 ** 16;

const MAPPED = 'fs.readFileSync("/proc/self/status", "utf8").split("VmData:")[1]';
const isLinux = process.platform === 'linux';
/** In kilobytes. Newer versions of Node map hundreds of megabytes that they never touch. */
const NODE_ALONE = isLinux ? parseInt(await workspace(t).run(`node -p '${MAPPED}'`)) : 0;

/** Unlike `ulimit -v`, this does not count the addresses that WebAssembly only reserves. */
const capped = (megabytes, command) => (isLinux ? `ulimit -d ${NODE_ALONE + 1024 * megabytes}; ${command}` : command);

t.test('the cap stops a process that needs more', { skip: !isLinux }, async (t) => {
  const { attempt } = workspace(t);
  const taking = (megabytes) => attempt(capped(500, `node -e 'Buffer.alloc(${megabytes} << 20, 1)'`));
  t.equal((await taking(100)).exitCode, 0);
  t.not((await taking(600)).exitCode, 0);
});

t.test('the length of a line', async (t) => {
  const cases = [
    {
      command: 'bed-window -w 10',
      head: siteTable({ columns: 'a:mod a:valid note' }),
      parts: ['c 0 1 m 1 + 1 2 ', ''],
      expected: 'c 0 10 m 1 . 1 2',
    },
    {
      command: 'vcf-diversity --stats pi | cut -f 1-3',
      head: vcf({ c: 1 }, 'a b', []),
      parts: ['c 1 . A G . . X=', ' GT 0/1 1/1'],
      expected: 'c 0 1',
    },
    {
      command: 'modbam-pileup --no-filtering | cut -f 1-5',
      head: tsv('@SQ SN:c LN:9'),
      parts: ['r 0 c 1 60 2M * 0 0 CG * MM:Z:C+m?,0; ML:B:C,255 XX:Z:', ''],
      expected: 'c 0 1 m 1',
    },
  ];
  const { write, rows, refuses } = workspace(t);
  for (const { command, head, parts, expected } of cases) {
    write('before', head + parts[0].replaceAll(' ', '\t'));
    write('after', tsv(parts[1]));
    const withLine = (length) =>
      `set +o pipefail; head -c ${length - parts.join('').length} /dev/zero | tr '\\0' A | cat before - after`;
    t.same(await rows(capped(2500, `${withLine(LONGEST_LINE)} | ${command}`)), [expected], command);
    const tool = command.split(' |')[0];
    await refuses(capped(700, `${withLine(LONGEST_LINE + 1)} | ${tool}`), /longer than the limit of 256 MiB/);
  }
});

t.test('the number of samples', async (t) => {
  const samples = (count) => times(count, (sample) => `s${sample}`);
  const countsOf = (count, factor = 1) => times(count, (sample) => `${factor * (sample % 7)} ${factor * 9}`).join(' ');
  const table = (count, length) =>
    siteTable(
      { columns: samples(count).flatMap((sample) => [`${sample}:mod`, `${sample}:valid`]).join(' ') }, // prettier-ignore
      ...times(length, (row) => `c ${row} ${row + 1} m 1 + ${countsOf(count)}`),
    );
  const calls = (count) => vcf({ c: 1 }, samples(count).join(' '), [`c 1 G ${'0/1 '.repeat(count).trim()}`]);
  const { rows, refuses } = workspace(t, {
    'at.tsv': table(MOST_SAMPLES, 200),
    'past.tsv': table(MOST_SAMPLES + 1, 1),
    'at.vcf': calls(MOST_SAMPLES),
    'past.vcf': calls(MOST_SAMPLES + 1),
    ...Object.fromEntries(samples(MOST_SAMPLES + 1).map((sample) => [`many/${sample}.cov`, tsv('c 1 1 50 1 1')])),
  });
  const within = (command) => rows(capped(500, `ulimit -n 256; ${command}`));

  const sums = [`c 0 1000 m 200 . ${countsOf(MOST_SAMPLES, 200)}`];
  t.same(await within('pileup-merge at.tsv | bed-window'), sums);
  t.same(await within('site-filter --binary at.tsv | bed-window'), sums);
  t.same(await within('zarr-write at.zarrz at.tsv && zarr-slice at.zarrz | bed-window'), sums);
  t.same(await within('export-table at.tsv | tail -n 1 | tr , " "'), [`c 199 200 m 1 + ${countsOf(MOST_SAMPLES)}`]);
  t.same(await within('pileup-merge many/s{0..9999}.cov'), [`c 0 1 m 1 .${' 1 2'.repeat(MOST_SAMPLES)}`]);
  const pairs = MOST_SAMPLES * (2 * MOST_SAMPLES - 1);
  t.same(await within('vcf-diversity --stats pi at.vcf | pop-pi | tail -n 1 | cut -f 6-'), [
    `${pairs} ${MOST_SAMPLES ** 2}`,
  ]);

  for (const command of [
    'site-filter past.tsv',
    'vcf-diversity past.vcf',
    'depth-merge past.vcf',
    'pileup-merge many/*',
    'depth-merge many/*',
  ])
    await refuses(capped(500, command), /10001 samples are more than the limit of 10000/);
});

t.test('the last position', async (t) => {
  const filesEnding = (name, end) => ({
    [`${name}.cov`]: tsv(`c ${end} ${end} 50 1 1`),
    [`${name}.tsv`]: siteTable({ columns: 'a:mod a:valid' }, `c ${end - 1} ${end} m 1 + 1 2`),
    [`${name}.bed`]: tsv(`c 0 ${end}`),
    [`${name}.bedgraph`]: tsv(`c ${end - 1} ${end} 7`),
    [`${name}.vcf`]: vcf({ c: end }, 'a b', [`c ${end} G 0/1 1/1`]),
  });
  const { rows, refuses } = workspace(t, {
    ...filesEnding('at', LAST_POSITION),
    ...filesEnding('past', LAST_POSITION + 1),
  });
  const last = `c ${LAST_POSITION - 1} ${LAST_POSITION}`;
  for (const [command, expected] of [
    ['pileup-merge X.cov', `${last} m 1 . 1 2`],
    ['site-filter --binary X.tsv | site-filter', `${last} m 1 + 1 2`],
    ['bed-window -w 1000 X.tsv', `c 4294967000 ${LAST_POSITION} m 1 . 1 2`],
    ['bed-window --regions X.bed at.tsv', `c 0 ${LAST_POSITION} m 1 . 1 2`],
    ['zarr-write X.zarrz X.tsv && zarr-slice X.zarrz', `${last} m 1 + 1 2`],
    [
      `site-filter X.tsv --tabix -o X.gz && site-filter --region c:4000000000-${LAST_POSITION} X.gz`,
      `${last} m 1 + 1 2`,
    ],
    [`depth-merge --region c:${LAST_POSITION - 1}-${LAST_POSITION} X.bedgraph`, `${last} . 1 . 7`],
    ['vcf-diversity X.vcf | tail -n 1 | cut -f 1-3', last],
  ]) {
    t.same(await rows(capped(500, command.replaceAll('X', 'at'))), [expected], command);
    await refuses(capped(500, command.replaceAll('X', 'past')), /past\.\w+:\d+: .*4294967295/);
  }
});

t.test('the number of names', async (t) => {
  const table = (count) =>
    siteTable({ columns: 'a:n' }) + times(count, (row) => tsv(`c ${row} ${row + 1} n${row} 1 + 1`)).join('');
  const { rows, refuses } = workspace(t, { 'at.tsv': table(MOST_NAMES), 'past.tsv': table(MOST_NAMES + 1) });
  const sums = await rows(capped(500, 'bed-window -w 1 at.tsv'));
  t.equal(sums.join('\n'), times(MOST_NAMES, (row) => `c ${row} ${row + 1} n${row} 1 . 1`).join('\n'));
  await refuses(capped(500, 'site-filter past.tsv'), /65,?536/);
});
