import { existsSync, readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { recogniseDmrLayout } from '#lib/formats/dmr/modkit.js';
import { cut, pileup, withOtherScores } from '../../support/pileups.js';
import { rowsOf, siteTable, tsv, workspace } from '../../support/shell.js';

t.jobs = 2;
const A = pileup('c 1 + 10 h:1 m:8', 'c 2 - 20 h:0 m:5', 'c 5 + 32 h:0 m:25');
const B = pileup('c 1 + 8 h:4 m:0', 'c 5 + 16 h:2 m:2', 'c 7 + 4 h:0 m:4');
const PAIR = { 'a.bed': A, 'b.bed': B, 'all.bed': tsv('c 0 100') };
const SCORE = 'dmr-score -a a.bed -b b.bed';

t.test('sites that both sides have, from files or from a table', async (t) => {
  const { attempt, run } = workspace(t, PAIR);
  const { stdout, stderr } = await attempt(`${SCORE} --max-coverages 50 50`);
  t.same(cut(rowsOf(stdout), 1, 2, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16), [
    'c 1 2 . + h:1,m:8 10 h:4,m:0 8 h:10.00,m:80.00 h:50.00,m:0.00 0.9 0.5 0.4',
    'c 5 6 . + h:0,m:25 32 h:2,m:2 16 h:0.00,m:78.12 h:12.50,m:12.50 0.78125 0.25 0.53125',
  ]);
  t.match(stderr, 'skipped 2 sites that only one side has');
  t.equal(await run('pileup-merge b.bed a.bed | dmr-score -a a -b b --max-coverages 50 50'), stdout);
  t.equal(await run('pileup-merge b.bed a.bed > t; touch a b; dmr-score -a a -b b --max-coverages 50 50 t'), stdout);
  t.equal(await run('gzip < a.bed | dmr-score -a - -b <(tac b.bed) --max-coverages 50 50'), stdout);
});

t.test('regions sum each side alone, in the order of their file', async (t) => {
  const { attempt, refuses } = workspace(t, {
    ...PAIR,
    'r.bed': tsv('c 5 100', 'z 0 9', 'c 0 6', 'c 50 60'),
    'z.bed': tsv('z 0 9'),
  });
  const { stdout, stderr } = await attempt(`${SCORE} -r r.bed`);
  t.same(cut(rowsOf(stdout), 4, 7, 8, 9, 10, 14), [
    'c:5-100 h:0,m:25 32 h:2,m:6 20 0.4',
    'c:0-6 h:1,m:38 62 h:6,m:2 24 0.33333334',
    'c:50-60 . 0 . 0 NaN',
  ]);
  t.match(stderr, 'skipped 1 regions on contigs that a or b lacks (z)');
  await refuses(`${SCORE} -r r.bed --missing fail`, /r.bed: has regions on contigs that a or b lacks/);
  await refuses(`${SCORE} -r z.bed --missing quiet`, /all its regions/);
});

t.test('replicates are pooled, balanced, and paired by their place on the command line', async (t) => {
  const { run } = workspace(t, {
    a1: pileup('c 1 + 10 m:10', 'c 2 + 10 m:5', 'c 3 + 10 m:5'),
    a2: pileup('c 1 + 30 m:0'),
    b1: pileup('c 1 + 10 m:5', 'c 2 + 4 m:1'),
    b2: pileup('c 1 + 10 m:5', 'c 3 + 10 m:1'),
  });
  const [header, ...rows] = rowsOf(await run('dmr-score -a a1 -a a2 -b b1 -b b2 --exact --header'));
  t.same(cut([header], 16, 18, 19, 22), ['effect_size balanced_effect_size pct_a_samples replicate_effect_sizes']);
  t.same(cut(rows, 7, 8, 16, 18, 19, 20, 22), [
    'm:10 40 -0.25 0 100 100 0.5,-0.5',
    'm:5 10 0.25 0.25 50 50 0.25',
    'm:5 10 0.4 0.4 50 50 -',
  ]);
  const cells = rowsOf(await run('dmr-score -a a1 -a a2 -b b1 --exact --cohen-h'))[0].split(' ');
  t.same(recogniseDmrLayout(cells), { rows: 'sites', replicates: 'unmatched', cohenH: true });
  const [h, margin] = [Math.PI / 3 - Math.PI / 2, 1.959964 * Math.sqrt(1 / 40 + 1 / 10)];
  t.same(
    cells.slice(20).map((cell) => Number(cell).toFixed(6)),
    [h, -h - margin, -h + margin].map((x) => x.toFixed(6)),
  );
});

t.test("caps are the 95th percentile of a side's first rows, times its samples, and 100 at most", async (t) => {
  const ladder = (step) => pileup(...Array.from({ length: 41 }, (_, site) => `c ${site} + ${step * (site + 1)} m:1`));
  const { attempt, refuses } = workspace(t, {
    one: ladder(1),
    two: ladder(2),
    same: ladder(2),
    lone: pileup('c 1 + 5 m:1'),
  });
  const capsOf = async (flags) =>
    /at (\d+) in a and (\d+) in b/.exec((await attempt(`dmr-score ${flags}`)).stderr).slice(1);
  t.same(await capsOf('-a one -b two -b same'), ['39', '100']);
  t.same(await capsOf('-a one -b two -b same -N 10 --cap-coverages'), ['9', '10']);
  await refuses('dmr-score -a one -b lone', /-b has too few usable rows/);
});

t.test('which rows count', async (t) => {
  const mixed = pileup('c 0 + 9 a:1', 'c 1 + 9 m:2', 'c 2 - 9 m:3', 'c 3 + 9 m:4', 'c 4 + 9 m:5', 'c 5 + 3 x:1');
  const { rows, refuses } = workspace(t, { ...PAIR, mixed, 'g.fa': '>c\nACGcTC\n' });
  const counts = async (flags) => cut(await rows(`dmr-score -a mixed -b mixed -r all.bed ${flags}`), 7, 8)[0];
  await refuses('dmr-score -a mixed -b mixed', /modifications of A, C; choose with --base/);
  t.equal(await counts('--base C --ref g.fa'), 'm:9 27');
  t.equal(await counts('--base C --ref g.fa --mask --assign-code x:C'), 'm:5,x:1 21');
  t.equal(await counts('--base A,C --assign-code x:C --min-valid-coverage 4'), 'a:1,m:14 45');
  t.same(cut(await rows(`${SCORE} --single-code h --exact`), 7, 8, 9, 10, 16), [
    'h:1 10 h:4 8 -0.4',
    'h:0 32 h:2 16 -0.125',
  ]);
});

t.test("each 2'-O-methyl code is known to be on its base", async (t) => {
  const rna = pileup('c 1 + 10 69426:1', 'c 2 + 10 19228:2', 'c 3 + 10 19229:3', 'c 4 + 10 19227:4');
  const { rows } = workspace(t, { ...PAIR, rna });
  for (const [base, counts] of Object.entries({ A: '69426:1', C: '19228:2', G: '19229:3', T: '19227:4' }))
    t.same(cut(await rows(`dmr-score -a rna -b rna -r all.bed --base ${base}`), 7, 8), [`${counts} 10`]);
});

t.test('a site counts once under two motif labels, and one with no strand meets the plus strand', async (t) => {
  const labelled = pileup('c 1 . 10 m,CG,0:4') + pileup('c 1 . 10 m,CGCG,2:4');
  const { attempt } = workspace(t, { ...PAIR, labelled });
  const { stdout, stderr } = await attempt('dmr-score -a labelled -b b.bed --exact');
  t.same(cut(rowsOf(stdout), 2, 6, 7, 8), ['1 + m:4 10']);
  t.match(stderr, 'skipped 1 rows that repeat');
});

t.test('calls of a code that has no row are unmodified, with a warning', async (t) => {
  const { attempt } = workspace(t, { ...PAIR, onlyM: A.replace(/^.*\th\t.*\n/gm, '') });
  const { stdout, stderr } = await attempt('dmr-score -a onlyM -b b.bed -r all.bed');
  t.same(cut(rowsOf(stdout), 7, 8), ['m:38 62']);
  t.match(stderr, /first at c:1 of onlyM, .* count as unmodified/);
  t.equal((await attempt(`${SCORE} -r all.bed`)).stderr, '');
});

t.test('--sample adds namesakes and writes each pair', async (t) => {
  const { run, path, refuses } = workspace(t, { ...PAIR, 'c.bed': pileup('c 1 + 3 m:3') });
  await run('dmr-score -s a.bed y -s b.bed x -s c.bed y -s c.bed z -r all.bed -o out -p run --header');
  t.same(readdirSync(path('out')), ['run_x_y.bed', 'run_x_z.bed', 'run_y_z.bed']);
  t.same(cut(rowsOf(readFileSync(path('out/run_x_y.bed'), 'utf8')), 7, 9, 10), [
    'x_counts y_counts y_total',
    'h:6,m:6 h:1,m:41 65',
  ]);
  await refuses('dmr-score -s a.bed ../x -s b.bed y -r all.bed -o out', /cannot be part of a file's name/, 2);
  await refuses('dmr-score -s a.bed p_q -s b.bed r -s a.bed p -s b.bed q_r -r all.bed -o out', /two pairs/, 2);
});

t.test('refusals', async (t) => {
  const table = (rows, row) => siteTable({ rows, columns: 'x:mod x:valid y:mod y:valid' }, row);
  const { refuses, path } = workspace(t, {
    ...PAIR,
    sums: table('regions', 'c 0 9 m 2 . 1 2 1 2'),
    sites: table('sites', 'c 0 1 m 1 + 1.5 2 1 2'),
  });
  await refuses('dmr-score -a a.bed', /-a and -b/, 2);
  await refuses('dmr-score -a a.bed -b absent.bed', /absent.bed: no such file/);
  await refuses(`${SCORE} --prior 0.2 0.2`, /add up to 1/, 2);
  await refuses('dmr-score -a x -b y sums', /has regions or runs, not calls at single sites/);
  await refuses('dmr-score -a x -b y --exact sites --segment segments', /not whole numbers/);
  t.notOk(existsSync(path('segments')));
});

t.test("modkit's faults", async (t) => {
  t.test('coverage is column 10, not column 5', async (t) => {
    const { rows } = workspace(t, { ...PAIR, 'a.bed': withOtherScores(A) });
    t.same(cut(await rows(`${SCORE} -r all.bed`), 8), ['62']);
  });

  t.test('an inconsistent site costs neither its region nor its neighbours', async (t) => {
    const { attempt, rows } = workspace(t, {
      ...PAIR,
      'a.bed': pileup('c 1 + 10 h:1', 'c 1 + 12 m:8', 'c 5 + 32 h:0 m:25'),
    });
    const { stdout, stderr } = await attempt(`${SCORE} -r all.bed`);
    t.same(cut(rowsOf(stdout), 7, 8, 10), ['h:0,m:25 32 28']);
    t.match(stderr, 'skipped 1 sites of a.bed whose rows disagree');
    t.same(cut(await rows(`${SCORE} --exact`), 2), ['5']);
  });

  t.test('complementary bases keep the minus strand', async (t) => {
    const both = pileup('c 0 + 9 a:1', 'c 0 - 9 g:2', 'c 1 + 9 g:3', 'c 1 - 9 a:4');
    const { rows } = workspace(t, { both, 'g.fa': '>c\nAT\n' });
    const found = await rows('dmr-score -a both -b both --base A --base T --ref g.fa');
    t.same(cut(found, 2, 6, 7), ['0 + a:1', '0 - g:2', '1 + g:3', '1 - a:4']);
  });

  t.test('one code in a and another in b are three categories', async (t) => {
    const { rows } = workspace(t, {
      m: pileup('c 1 + 9 m:7'),
      h: pileup('c 1 + 8 h:6'),
      hm: pileup('c 1 + 8 h:6 m:0'),
    });
    const [score] = cut(await rows('dmr-score -a m -b h --exact'), 5);
    t.ok(Number(score) > 5);
    t.same(cut(await rows('dmr-score -a m -b hm --exact'), 5), [score]);
  });

  t.test("a region may pass its contig's end, and a minus region takes rows with no strand", async (t) => {
    const calls = pileup('c 0 . 10 m:1', 'c 2 + 20 m:2', 'c 3 - 40 m:4');
    const { rows } = workspace(t, {
      calls,
      'g.fa': '>c\nCGCG\n',
      'r.bed': tsv('c 0 999 minus 0 -', 'c 0 999 plus 0 +'),
    });
    t.same(cut(await rows('dmr-score -a calls -b calls -r r.bed --ref g.fa'), 4, 6, 7, 8), [
      'minus - m:5 50',
      'plus + m:3 30',
    ]);
  });
});

t.test('windows are scored as the same regions are', async (t) => {
  const { attempt, run, refuses } = workspace(t, { ...PAIR, 'r.bed': tsv('c 0 3', 'c 3 6') });
  const { stdout, stderr } = await attempt(`${SCORE} -w 3 --header --cohen-h`);
  t.same(cut(rowsOf(stdout), 2, 3, 7, 8, 9, 10), ['0 3 h:1,m:13 30 h:4,m:0 8', '3 6 h:0,m:25 32 h:2,m:2 16']);
  t.equal(stdout, await run(`${SCORE} --regions r.bed --header --cohen-h`));
  t.match(stderr, 'skipped 1 windows in which only one side has calls');
  await refuses('pileup-merge a.bed b.bed | bed-window | dmr-score -a a -b b', /give -w or --regions-bed here/);
  await refuses(`${SCORE} -w 3 --exact`, /cannot be used with --window-size/, 2);
});

t.test('--newer-modkit is --cohen-h with an interval that stops at 0, and --ref-sample picks pairs', async (t) => {
  const { rows, run, path } = workspace(t, PAIR);
  const [plain, newer] = [await rows(`${SCORE} --cohen-h`), await rows(`${SCORE} --newer-modkit`)];
  t.ok(cut(plain, 18).some((low) => low < 0) && cut(plain, 18).some((low) => low > 0));
  t.same(
    newer,
    plain.map((row) =>
      row
        .split(' ')
        .with(17, Math.max(0, row.split(' ')[17]))
        .join(' '),
    ),
  );
  await run('dmr-score -s a.bed x -s b.bed y -s b.bed z -r all.bed --ref-sample y -o out');
  t.same(readdirSync(path('out')), ['x_y.bed', 'y_z.bed']);
});
