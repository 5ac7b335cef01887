// The tools that analyse pileups, beside modkit itself. Each allowance made here is in bedmethyl-analysis(7).
import t from 'tap';
import { which } from 'zx/core';
import { writeBacterium } from '../../examples/simulate/bacterium.js';
import { Random } from '../../examples/simulate/random.js';
import { cut, pileup } from '../support/pileups.js';
import { tsv, workspace } from '../support/shell.js';

const options = { skip: which.sync('modkit', { nothrow: true }) === null && 'modkit is not on PATH' };
const INDEX = 'for f in *.bed; do bgzip $f; tabix -p bed $f.gz; done';

function simulatePileup(seed, isCase) {
  const random = new Random(seed);
  const layout = new Random('layout');
  const sites = [];
  for (let position = 5, shift = 0; position < 90_000; position += layout.pick([1, 2, 3, 10, 30, 100, 600])) {
    if (layout.chance(0.1)) shift = layout.pick([0, 0, 0.3, 0.6]);
    const valid = random.integer(1, 40);
    const modified = random.binomial(valid, 0.2 + (isCase ? shift : 0));
    const h = random.binomial(modified, 0.2);
    if (random.chance(0.9)) sites.push(`c ${position} ${'+-'[position % 2]} ${valid} h:${h} m:${modified - h}`);
  }
  return pileup(...sites);
}

/** Cells that differ, other than in the last digits of a double. */
function differences(ours, theirs) {
  const [a, b] = [ours, theirs].map((rows) => rows.join(' ').split(/[ ,]/));
  const isClose = (x, y) => x.length + y.length > 26 && Math.abs(x - y) <= 1e-8 * Math.abs(y);
  return a.length === b.length ? a.filter((cell, at) => cell !== b[at] && !isClose(cell, b[at])) : ['length'];
}

t.test('dmr, stats and localize', options, async (t) => {
  const { run, rows } = workspace(t, {
    ...Object.fromEntries(
      ['a1', 'a2', 'b1', 'b2'].map((name) => [`${name}.bed`, simulatePileup(name, name[0] === 'b')]),
    ),
    'g.fa': `>c\n${'CG'.repeat(50_000)}\n`,
    sizes: tsv('c 100000'),
    regions: tsv('c 9000 20001 one 0 +', 'c 3000 11000 two 0 .', 'c 40000 45000 three 0 -', 'c 95000 96000 none 0 .'),
  });
  await run(INDEX);
  const pair = '-a a1.bed.gz -b b1.bed.gz --ref g.fa --base C';
  for (const flags of [
    '--header',
    '--header -r regions',
    '-a a2.bed.gz --header',
    '-b b2.bed.gz --cap-coverages --min-valid-coverage 9 --prior 1 2 --delta 0.02',
  ]) {
    t.same(
      differences(await rows(`dmr-score ${pair} ${flags}`), await rows(`modkit dmr pair ${pair} ${flags}`)),
      [],
      flags,
    );
  }

  for (const flags of [
    '',
    '--fine-grained',
    '--dmr-prior 0.02 --diff-stay 0.97 --significance-factor 0.1 --decay-distance 80',
  ]) {
    const theirs = await rows(`modkit dmr pair ${pair} -f -o sites --segment segments ${flags} && cat segments`);
    const ours = await rows(`dmr-segment sites ${flags}`);
    t.ok(theirs.length > 20);
    // modkit spoils the end of the chain.
    const sound = theirs.length - 2;
    t.same(differences(ours.slice(0, sound), theirs.slice(0, sound)), [], `segments ${flags}`);
  }

  const stats = 'a1.bed.gz --regions regions -m 4';
  t.same(await rows(`site-stats ${stats}`), await rows(`modkit stats ${stats} -o stats && cat stats`));

  for (const flags of ['', '--stranded-features negative', '--stranded-features both --stranded opposite']) {
    const profile = `a1.bed.gz --regions regions -r sizes -w 3000 --min-coverage 0 ${flags}`;
    const theirs = await rows(`modkit localize ${profile} | awk 'NR > 1 { $2 = -1 - $2; if ($2 >= -3000) print }'`);
    t.ok(theirs.length > 20);
    t.same(
      (await rows(`site-localize ${profile} | awk 'NR > 1 && $2 < 3000'`)).sort(),
      theirs.sort(),
      `localize ${flags}`,
    );
  }
});

t.test('motifs', options, async (t) => {
  const { folder, run, rows } = workspace(t);
  const motifs = [
    ['a', 'TNNNANNNG', 4],
    ['a', 'CNNNANNYT', 4],
    ['a', 'GNNRANNAC', 4],
    ['m', 'CCWGG', 1],
    ['m', 'ANNKCNNWC', 4],
  ];
  const planted = motifs.map(([code, sequence, offset]) => ({ code, sequence, offset }));
  await writeBacterium(folder, { length: 30_000, motifs: planted, copies: 60, stray: 0.01, missed: 0.06 });
  await run('tabix -p bed bacterium.bed.gz');
  const input = '-i bacterium.bed.gz -r bacterium.fa --context-size 4 4';
  const known = '--known-motif CCAGG 1 m --known-motif TNNNA 4 a --known-motif CNNNANNCT 4 a';
  for (const [tool, flags] of [
    ['search', '--min-sites 40 -o'],
    ['search', '--min-sites 150 -o'],
    ['evaluate', `${known} --out`],
    ['refine', `${known} --min-sites 40 --min-refine-sites 10 --min_refine_frac_mod 0.1 --out`],
  ]) {
    const theirs = await rows(`rm -f table; modkit motif ${tool} ${input} ${flags} table && sort table`);
    t.ok(cut(theirs, 2).length > 2);
    t.same(await rows(`motif-${tool} ${input} ${flags} - | sort`), theirs, `${tool} ${flags}`);
  }
  t.same(await rows('motif-bed bacterium.fa DRACH 2'), await rows('modkit motif bed bacterium.fa DRACH 2'));
});
