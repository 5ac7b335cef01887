// What people type from habit: units, other programs' flags, and lists with spaces.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { spellingsOf } from '#lib/cli/arguments.js';
import { PEER_FLAGS } from '#lib/cli/peer-flags.js';
import { loadTools } from '#lib/cli/tools.js';
import { parseBases, parseRegion } from '#lib/table/region.js';
import { ROOT } from '../support/paths.js';
import { tsv, workspace } from '../support/shell.js';

const FILES = {
  'a.cov': tsv('c 5 5 50 1 1', 'c 1500 1500 100 2 0', 'c 1600 1600 0 0 3'),
  'b.cov': tsv('c 5 5 0 0 4', 'c 1600 1600 50 1 1'),
  'sheet.csv': 'sample_id,kind,age,sex\na,x,3,f\nb,y,4,m\n',
};

t.test('lengths take units', async (t) => {
  const lengths = {
    1500: 1500,
    '1,500': 1500,
    '1_500': 1500,
    '1500bp': 1500,
    '1.5kb': 1500,
    '1.001K': 1001,
    '2Mb': 2e6,
  };
  for (const [word, bases] of Object.entries(lengths)) t.equal(parseBases(word), bases, word);
  for (const word of ['', 'kb', '1,5kb', '1.0005kb', '-1kb', '1kbb', '1__0'])
    t.ok(Number.isNaN(parseBases(word)), word);
  t.has(parseRegion('chr1:2_000-3_000'), { chrom: 'chr1', start: 2000, end: 3000 });
  t.has(parseRegion('chr1:1.5Mb-'), { chrom: 'chr1', start: 1_500_000 });
  t.has(parseRegion('HLA:1x-2y'), { chrom: 'HLA:1x-2y', start: 0 });

  const { run, rows, refuses } = workspace(t, FILES);
  t.same(await rows('bed-window -w 1kb a.cov'), ['c 0 1000 m 1 . 1 2', 'c 1000 2000 m 2 . 2 5']);
  t.equal(
    await run('bed-window -w 1kb a.cov'),
    await run('bed-window -w 1000 a.cov'),
    'the table records one spelling',
  );
  await refuses('bed-window -w 1mile a.cov', /--window-size takes a whole number.*"1mile"/, 2);
});

t.test("modality's habits are met with the form to use", async (t) => {
  const { refuses } = workspace(t, FILES);
  const test = 'dmr-test -s sheet.csv -c kind';
  await refuses(`${test} --covariates age sex < a.cov`, /separate them with commas: age,sex/);
  await refuses('site-filter --codes m absent.tsv', /absent.tsv: no such file or folder(?!.*commas)/);
  await refuses(`${test} -v age < a.cov`, /modality's -v is --covariates/);
  await refuses(`${test} -otd out a.cov`, /unknown flag -otd; give -o FILE/, 2);
  await refuses(`${test} --bedfile r.bed a.cov`, /done by bed-window --regions/, 2);
  await refuses(`${test} a.cov b.cov`, /join samples with pileup-merge/);
  await refuses('sample-qc -z run.zarrz', /done by zarr-slice/, 2);
  await refuses('sitepipe modality dmr call', /sitepipe help migrating/, 2);
});

t.test('each flag that an error names exists, and is in the guide', async (t) => {
  const tools = await loadTools();
  const guide = readFileSync(join(ROOT, 'man/sitepipe-migrating.7.md'), 'utf8');
  for (const [spellings, ours] of PEER_FLAGS) {
    const [tool, flag] = ours.split(' ');
    const known = Object.entries(tools.get(tool).options).flatMap(([key, option]) => spellingsOf(key, option));
    t.ok(known.includes(flag), ours);
    t.match(guide, `\`${spellings.split(' ')[0]}\``);
  }
});

t.test('an error is shown once, and the line that carries it on has no more to read', async (t) => {
  const { attempt } = workspace(t, FILES);
  const message = 'bed-window: absent.tsv: no such file or folder';
  t.equal((await attempt('bed-window absent.tsv | cat')).stdout.trimEnd(), `##error=${message}`);
  t.equal((await attempt('bed-window absent.tsv 2>&1 | cat')).stdout.split(message).length, 2);
  t.equal((await attempt('bed-window absent.tsv | site-filter | cat')).stderr, `${message}\n`);
  t.match((await attempt('bed-window absent.tsv 2> log | site-filter')).stderr, `that wrote it failed: ${message}\n`);
});

t.test('bed-window --stat covered counts the sites that each sample has reads at', async (t) => {
  const { rows, refuses } = workspace(t, FILES);
  t.same(await rows('pileup-merge ?.cov | bed-window --stat covered'), ['c 0 1000 m 1 . 1 1', 'c 1000 2000 m 2 . 2 1']);
  await refuses('bed-window a.cov | bed-window --stat covered', /rows are totals/);
});

t.test('-v closes an adjustment with its counts', async (t) => {
  const { attempt } = workspace(t, { 'p.tsv': tsv('id p', 'a 0.001', 'b 0.9', 'c NA', 'd 0.02') });
  const { stderr } = await attempt('bh-adjust -v --column p p.tsv');
  t.equal(stderr, 'bh-adjust: 3 rows were tested, and 2 are significant at q <= 0.05\n');
});

t.test("--help lists a tool's own flags first, and ends with an example", async (t) => {
  const help = await workspace(t).run('dmr-filter --help');
  t.match(help, /--merge-gap[^]*other programs:[^]*--output-name[^]*--port[^]*\nExample.*\n(.*\n)*.*dmr-filter .*\n$/);
});

t.test("--output-name writes modalysis's columns", async (t) => {
  const { run } = workspace(t, {
    'dmrs.tsv': tsv(
      '#chrom start end score map_pvalue effect_size pct_a_samples pct_b_samples',
      'c 2500 2501 9 0.01 -0.5 100 50',
      'c 2600 2601 9 0.2 0.1 100 50',
    ),
    'genes.bed': tsv('c 2000 3000 g1 0 +'),
  });
  const header = 'CHROMOSOME START END SCORE MAP_BASED_P_VALUE EFFECT_SIZE PCT_A_SAMPLES PCT_B_SAMPLES'.split(' ');
  const row = ['c', 2500, 2501, 9, 0.01, -0.5, 100, 50];
  t.equal(
    await run('dmr-filter --input-path dmrs.tsv --max-p-value 0.05 --output-name a; cat a.modalysis'),
    tsv(header, row),
  );
  t.equal(
    await run('bed-annotate --dmr-path a.modalysis --gff-path genes.bed --output-name b; cat b.modalysis'),
    tsv([...header, 'PROMOTER', 'BODY', 'ENHANCER'], [...row, '', 'g1', '']),
  );
});
