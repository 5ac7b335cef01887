import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { intervalsOf, stemOf } from '#lib/dmr/export/layouts.js';
import { siteTable, tsv, workspace } from '../../support/shell.js';

const RESULTS = 'mean_mod_group_1 mean_mod_group_2 mod_fold_change mod_difference test_statistic dmr_pvalue';
const COMMANDS = ['zarr-slice run.zarrz', 'bed-window -w 500', 'dmr-test -s samples.csv -c condition', 'bh-adjust'];
const results = (...rows) =>
  siteTable(
    {
      rows: 'regions',
      meta: COMMANDS.map((line) => `command=${line}`),
      columns: `group_1 group_2 mean_coverage ${RESULTS} gene dmr_qvalue`,
    },
    ...rows,
  );
const row = (start, name, groups, q) => [
  ...['chr1', start, start + 500, name, 7, '.', ...groups],
  ...[12.5, 0.25, 0.75, 3, 0.5, 4.2, '1e-300', `g${start}`, q],
];
const TABLE = results(
  row(0, 'm', ['a', 'b'], 0.049),
  row(0, 'm', ['a', 'c'], 0.5),
  row(0, 'h', ['a', 'b'], 0),
  row(500, 'm', ['a', 'b'], 0.05),
  row(1000, 'm', ['a', 'b'], 'NA'),
);
const NUMBERS = '12.5 0.25 0.75 3 0.5 4.2 1e-300';

t.test("modality's layout has a BED, a summary and a tracks file for each code and contrast", async (t) => {
  const { run, path } = workspace(t, { 'in.tsv': TABLE });
  await run('export-dmr in.tsv --output-dir deep/out --tag first');
  const stems = ['a_b_hmc', 'a_b_mc', 'a_c_mc'].map((part) => `dmr_${part}_window_500bp`);
  t.same(
    readdirSync(path('deep/out')).sort(),
    stems.flatMap((stem) => [`${stem}.bed`, `${stem}.ini`, `${stem}.summary.txt`]),
  );
  const read = (ending) => readFileSync(path(`deep/out/${stems[1]}.${ending}`), 'utf8');
  t.equal(
    read('bed'),
    tsv(
      `Chromosome Start End num_contexts mean_coverage ${RESULTS} dmr_qvalue gene`,
      `chr1 0 500 7 ${NUMBERS} 0.049 g0`,
      `chr1 500 1000 7 ${NUMBERS} 0.05 g500`,
      `chr1 1000 1500 7 ${NUMBERS} NA g1000`,
    ),
  );
  t.equal(
    read('summary.txt'),
    tsv(
      ...[`file ${stems[1]}.bed`, 'tag first', 'modification mc', 'group_1 a', 'group_2 b'],
      ...['regions 3', 'tested 2', 'q_below_0.05 1', ['version', (await run('sitepipe --version')).trim()]],
      'input in.tsv',
      ...[...COMMANDS, 'export-dmr in.tsv --tag first'].map((line) => ['command', line]),
    ),
  );
});

t.test("call_dmr's layout, compressed", async (t) => {
  const { run, path } = workspace(t, { 'in.tsv': TABLE });
  await run('export-dmr --layout call-dmr --compress < in.tsv');
  t.equal(
    gunzipSync(readFileSync(path('DMR_num_hmc_a_b.bed.gz'))).toString(),
    tsv(
      `Chromosome Start End Name Score Strand num_contexts mean_coverage_across_samples ${RESULTS} dmr_qvalue gene`,
      `chr1 0 500 . . . 7 ${NUMBERS} 0 g0`,
    ),
  );
  t.match(await run('plot-tracks --tracks-file DMR_num_hmc_a_b.ini -r chr1:0-500'), 'b vs a: hmc DMRs');
});

t.test('plot-tracks draws the tracks file from any folder, also after a move', async (t) => {
  const groups = ['wild type', '50% <KO>'];
  const { run } = workspace(t, {
    'project/in.tsv': results(row(0, 'm', groups, 0.01)),
    'project/sites.tsv': siteTable({ columns: 'x:mod x:valid y:mod y:valid' }, 'chr1 10 11 m 1 . 1 4 3 4'),
    'project/samples.csv': `sample_id,kind\nx,${groups[0]}\ny,${groups[1]}\n`,
  });
  await run('cd project && export-dmr in.tsv --output-dir out --sites sites.tsv -s samples.csv -c kind');
  const svg = await run('mv project moved && plot-tracks --tracks-file moved/out/*.ini -r chr1:0-500');
  t.match(svg, '50% &lt;KO&gt; vs wild type: mc DMRs');
  t.match(svg, />wild type</, 'the legend of the traces');
});

t.test('group names cannot lead out of the folder, nor make two contrasts share a file', async (t) => {
  const contrasts = [
    ['../../up', '/root'],
    ['<50', 'x'],
    ['>50', 'X'],
    ['é'.repeat(300), 'b\\c'],
  ];
  const { attempt, path } = workspace(t, { 'in.tsv': results(...contrasts.map((pair) => row(0, 'm', pair, 1))) });
  const { stderr, exitCode } = await attempt('export-dmr in.tsv --layout call-dmr --output-dir a/b');
  t.equal(exitCode, 0);
  t.match(stderr, /warning: .*>50.* go to DMR_num_mc__50_X_2/);
  t.same(readdirSync(path('a')), ['b']);
  t.same(
    readdirSync(path('a/b'))
      .filter((name) => name.endsWith('.bed'))
      .sort(),
    ['.._.._up__root', '_50_X_2', '_50_x', `${'é'.repeat(30)}_b_c`].map((part) => `DMR_num_mc_${part}.bed`),
  );
});

t.test("the end of modality's names follows the last bed-window", async (t) => {
  const stem = (...commands) => stemOf('modality', { name: 'C', groups: ['a', 'b'] }, intervalsOf(commands));
  t.equal(stem('pileup-merge x -w 5'), 'dmr_a_b_modc');
  t.equal(stem('bed-window'), 'dmr_a_b_modc_window_1000bp');
  t.equal(stem('bed-window -w 10', 'bed-window --step 5 --window-size 2e3'), 'dmr_a_b_modc_window_2000bp');
  t.equal(stem("bed-window 'my -b file' -w 10"), 'dmr_a_b_modc_window_10bp');
  t.equal(stem('bed-window --regions x.bed'), 'dmr_a_b_modc_bedfile');
});

t.test('bad input leaves the old files as they were', async (t) => {
  const old = 'out/dmr_a_b_mc_window_500bp.bed';
  const { refuses, attempt, path } = workspace(t, { 'in.tsv': TABLE, [old]: 'old' });
  const into = 'export-dmr --output-dir out';
  await refuses(`cut -f 1-16 in.tsv | ${into}`, /has no column dmr_qvalue; put it through bh-adjust/);
  await refuses(`cut -f 1-6 in.tsv | ${into}`, /give the output of dmr-test/);
  await refuses(`head -c -2 in.tsv | ${into}`, /cut off/);
  await refuses(`sed '$s/NA$/1.5/' in.tsv | ${into}`, /not a q-value/);
  t.same(readdirSync(path('out')).length, 1);
  t.equal(readFileSync(path(old), 'utf8'), 'old');
  await refuses(`cp in.tsv ${old} && ${into} ${old}`, /both an input and an output/, 2);
  await refuses('export-dmr in.tsv --output-dir in.tsv', /in.tsv/);

  t.match((await attempt("grep '^#' in.tsv | export-dmr --output-dir none")).stderr, /has no rows/);
  t.notOk(existsSync(path('none')));
});
