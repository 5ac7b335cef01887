import t from 'tap';
import { InputError } from '#lib/io/errors.js';
import { silentReporter } from '#lib/io/reporter.js';
import { readKnownMotifs } from '#lib/motif/known-motifs.js';
import { bacterialGenome, writeBacterium } from '../../examples/simulate/bacterium.js';
import { damagedCopies } from '../support/damage.js';
import { cut, pileup, withOtherScores } from '../support/pileups.js';
import { rowsOf, tsv, workspace } from '../support/shell.js';

t.test('motif-bed agrees with a regular expression, across stretches and on both strands', async (t) => {
  const genome = bacterialGenome({ length: 140_000 });
  const { rows, refuses } = workspace(t, { 'g.fa': `>z\n${genome}\n`, 'small.fa': '>s\nCAGcagCNG\n' });
  const sites = (pattern, shift, strand) =>
    Array.from(genome.matchAll(pattern), ({ index }) => [index + shift, strand]);
  const wanted = [...sites(/(?=C[ACT][ACT])/g, 0, '+'), ...sites(/(?=[AGT][AGT]G)/g, 2, '-')].sort(
    (a, b) => a[0] - b[0],
  );
  t.ok(
    (await rows('motif-bed g.fa CHH 0')).join() ===
      wanted.map(([at, strand]) => `z ${at} ${at + 1} . . ${strand}`).join(),
  );
  t.same(cut(await rows('motif-bed small.fa CXG 0 --mask'), 2, 6), ['0 +', '2 -']);
  t.same(cut(await rows('motif-bed small.fa W 0'), 2, 6), ['1 +', '1 -', '4 +', '4 -']);
  await refuses('motif-bed small.fa CG 2', /offset/, 2);
});

t.test('motif-evaluate sorts sites into high, low and mid, on their own strand', async (t) => {
  const genome = 'GATCGATCGATCGATCGATCCATTNAT';
  const calls = [
    '1 + 10 a:7',
    '2 - 10 a:10',
    '5 + 10 a:6',
    '6 - 10 a:2',
    '9 + 4 a:4',
    '10 - 10 a:3',
    '12 + 10 a:9',
    '13 . 10 a:9',
    '21 + 10 a:0',
    '25 + 10 a:9',
  ];
  const { attempt, refuses } = workspace(t, {
    'g.fa': `>c\n${genome}\n`,
    calls: withOtherScores(pileup(...calls.map((call) => `c ${call}`))),
  });
  const evaluate = 'motif-evaluate calls -r g.fa --context-size 1 2';
  const { stdout, stderr } = await attempt(
    `${evaluate} --known-motif GATC 1 a --known-motif CA 1 a --known-motif CG 0 m`,
  );
  t.same(
    rowsOf(stdout).slice(1),
    ['a GATC 1 0.75 3 1 2 inf', 'a CA 1 0 0 1 0 -inf', 'm CG 0 NaN 0 0 0 0'],
    'and coverage is column 10',
  );
  for (const message of [
    '1 rows below --min-coverage',
    '1 rows whose context',
    '1 rows of the code a where',
    'no usable site with the code m',
  ])
    t.match(stderr, message);
  await refuses(`${evaluate} --known-motif GAT 0 a`, /GAT has G at offset 0, but a modifies A/);
  await refuses(`${evaluate} --known-motif GATCC 1 a`, /give --context-size 1 3/, 2);
  await refuses(evaluate, /give --known-motif/, 2);
});

t.test('a code on the wrong base needs --force-override-spec, and --contig picks sites', async (t) => {
  const { rows, refuses } = workspace(t, {
    'g.fa': '>c\nGATC\n>d\nGATC\n',
    calls: pileup('c 1 + 9 m:9', 'd 1 + 9 m:0'),
  });
  const evaluate = 'motif-evaluate -r g.fa --context-size 1 2 --known-motif GATC 1 m < calls';
  await refuses(evaluate, /m modifies C, but most of its sites have A/);
  t.same(cut(await rows(`${evaluate} --force-override-spec --contig d`), 5, 6)[1], '0 1');
});

t.test('planted motifs are found, compared with known ones, and read back', async (t) => {
  const { folder, rows, attempt } = workspace(t);
  await writeBacterium(folder, { length: 60_000, copies: 500 });
  const known = '--known-motif GATC 1 a --known-motif CCAGG 1 m --eval-motifs-table missed.tsv';
  const found = await rows(
    `motif-search -i bacterium.bed.gz -r bacterium.fa --min-sites 20 --min-frac-mod 0.95 ${known} | tee found.tsv`,
  );
  t.same(cut(found.slice(1), 1, 2, 3, 8, 9).sort(), [
    'a GATC 1 Equal G[a]TC',
    'a GCACNNNNNNGTT 2 Disjoint G[a]TC',
    'm CCWGG 1 Superset C[m]AGG',
  ]);
  const fractions = cut(found.slice(1), 4).map(Number);
  t.same(
    fractions,
    fractions.toSorted((a, b) => b - a),
  );
  t.same(cut(await rows('cat missed.tsv'), 2, 8, 9), ['motif status closest_found_motif', 'CCAGG Subset C[m]WGG']);

  const evaluated = await rows('motif-evaluate bacterium.bed.gz -r bacterium.fa --known-motifs-table found.tsv');
  t.same(cut(evaluated, 1, 2, 3, 4, 5, 6, 7), cut(found, 1, 2, 3, 4, 5, 6, 7));
  const { stdout, stderr } = await attempt(
    'motif-refine -r bacterium.fa --known-motif CCAGG 1 m --known-motif CCTGG 1 m --known-motif CG 0 m < bacterium.bed.gz',
  );
  t.same(cut(rowsOf(stdout), 2), ['motif', 'CCWGG']);
  t.match(stderr, '[m]G is left out');
});

t.test('a table of known motifs', async (t) => {
  const { write, path } = workspace(t);
  const read = (text) => {
    write('table', text);
    return readKnownMotifs(path('table'), silentReporter);
  };
  const gatc = [{ code: 'a', sequence: 'GATC', offset: 1 }];
  t.same(await read('\ufeff"Motif","Offset","Mod_code"\r\ngatc,1,a\r\n,,\r\n'), gatc);
  t.same(await read('# Dam\na GATC 1'), gatc);
  await t.rejects(read('GATC 1 a\n'), /table:1: /);

  const faults = [];
  for (const text of damagedCopies(tsv('a GATC 1', 'm CCWGG 1', '21839 GCACNNNNNNGTT 3'), 200)) {
    const result = await read(text).catch((error) => error);
    if (!(result instanceof InputError) && result.length !== rowsOf(text).length) faults.push(text);
  }
  t.same(faults, [], 'damage gives an InputError, or a motif for every line');
});
