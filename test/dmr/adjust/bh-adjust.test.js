import t from 'tap';
import { BenjaminiHochberg } from '#lib/dmr/adjust/benjamini-hochberg.js';
import { Random } from '../../../examples/simulate/random.js';
import { tsv, workspace } from '../../support/shell.js';

/** Straight from the definition. */
function naiveQValues(tests) {
  const bounds = tests.map(({ p, family }) => {
    const own = tests.filter((test) => test.family === family && !Number.isNaN(test.p));
    return (own.length / own.filter((test) => test.p <= p).length) * p;
  });
  return tests.map(({ p, family }) => {
    const above = bounds.filter((_, index) => tests[index].family === family && tests[index].p >= p);
    return Number.isNaN(p) ? NaN : Math.min(1, ...above);
  });
}

t.test('q-values agree with the definition, whatever the size of a block', async (t) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const families = random.pick([1, 3, 50]);
    const tests = Array.from({ length: seed === 0 ? 2500 : random.pick([0, 1, 30, 300]) }, () => ({
      p: random.pick([
        NaN,
        0,
        -0,
        1,
        0.05,
        0.05 + 2 ** -55,
        1e-300,
        random.uniform(),
        random.uniform(),
        random.uniform() ** 8,
      ]),
      family: seed === 0 ? 0 : random.integer(1, families) ** 3,
    }));
    const adjuster = new BenjaminiHochberg(seed === 0 ? 2000 : random.pick([1, 7, 1000]));
    for (const { p, family } of tests) adjuster.add(p, family);
    t.equal([...adjuster.qValues()].flatMap((block) => [...block]).join(), naiveQValues(tests).join(), `seed ${seed}`);
  }
});

t.test("anyone's table", async (t) => {
  const body = ['a x 0.01', 'b y 0.02', 'c x 4e-2', 'd x NA'];
  const { run, refuses } = workspace(t, {
    'r.tsv': `# made in R\n${tsv('"id" "set" "P"', ...body)}`.replaceAll('\n', '\r\n'),
    'bare.tsv': tsv(...body),
    'dmrs.tsv': tsv('#name group_1 group_2 dmr_pvalue', 'm a b 0.125', 'h a b 0.25', 'm a c 0.25', 'm a b 0.5'),
  });
  const withQ = (...qValues) => body.map((line, row) => `${line} ${qValues[row]}`);
  t.equal(
    await run('bh-adjust --column P --by set r.tsv'),
    `# made in R\n${tsv('"id" "set" "P" dmr_qvalue', ...withQ(0.02, 0.02, 0.04, 'NA'))}`,
  );
  t.equal(await run('bh-adjust --column 3 bare.tsv'), tsv(...withQ(0.03, 0.03, 0.04, 'NA')));
  t.equal(await run('bh-adjust dmrs.tsv | cut -f 5'), 'dmr_qvalue\n0.25\n0.25\n0.25\n0.5\n');
  t.equal(
    await run('bh-adjust --one-family dmrs.tsv dmrs.tsv | cut -f 5 | sort -u'),
    `${(8 / 6) * 0.25}\n0.5\ndmr_qvalue\n`,
  );
  await refuses('bh-adjust r.tsv', /has no column "dmr_pvalue"; its columns are/);
  await refuses('bh-adjust --column 2 bare.tsv', /bare.tsv:1: column 2 is "x", which is not a p-value/);
  await refuses("printf 'p\\n1.5\\n' | bh-adjust --column p", /stdin:2: .*not a p-value/);
  await refuses("printf '##site' | bh-adjust", /cut off/);
  await refuses('bh-adjust dmrs.tsv | bh-adjust', /already has a column "dmr_qvalue"/);
});
