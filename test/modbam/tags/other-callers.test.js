// Tags as other programs write them: sparse, over-full, with no ML, on N, twice in a record, and on mates.
import t from 'tap';
import { samText } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

const read = (name, bases, tags, flag = 0) => `${name} ${flag} c 1 60 ${bases.length}M * 0 0 ${bases} * ${tags}`.trim();
const copies = (count, bases, tags) => Array.from({ length: count }, (_, index) => read(`r${index}`, bases, tags));
const samOf = (...reads) => samText({ c: 100 }, ...reads);
/** Position, code, valid, mod, canonical. */
const COUNTS = 'cut -f 2,4,10,12,13';
const TAGS = 'grep -v ^@ | cut -f 12-';

t.test('where inferred calls would make the threshold 1, it comes from the listed calls', async (t) => {
  const reads = [140, 200, 230, 250, 255].map((byte) =>
    read(`r${byte}`, 'C'.repeat(50), `MM:Z:C+m.,0; ML:B:C,${byte}`),
  );
  const { run, rows, attempt } = workspace(t, { 'a.sam': samOf(reads) });
  t.equal(Math.fround((await run('modbam-pileup -p 0.25 --print-thresholds a.sam')).slice(2)), 200.5 / 256);
  t.same(await rows(`modbam-pileup -p 0.25 --region c:0-1 a.sam | ${COUNTS}`), ['0 m 4 4 0']);
  t.match((await attempt('modbam-summary a.sam')).stderr, /threshold for C 1, so it is estimated from the listed/);
  // These quantiles lie between the highest byte and 1, and at 1.
  for (const share of [0.018, 1])
    t.same(await rows(`modbam-pileup -p ${share} a.sam | awk '$2 == 0 { print ($12 > 0) }'`), ['1'], `-p ${share}`);
  t.match((await attempt('modbam-pileup -p 0.015 a.sam')).stderr, /warning: most listed calls on C fail/);
  t.notMatch((await attempt('modbam-pileup -p 0.001 a.sam')).stderr, /warning/);
});

t.test('a call that two codes claim is dropped only if nothing settles it', async (t) => {
  const tags = 'MM:Z:C+h.,0;C+m.,0; ML:B:C,250,240';
  const { rows, attempt } = workspace(t, { 'a.sam': samOf(copies(3, 'CG', tags)), 'a.fa': `>c\n${'CG'.repeat(50)}\n` });
  const pileup = 'modbam-pileup --filter-threshold 0.9';
  t.same(await rows(`${pileup} --ignore h a.sam | ${COUNTS}`), ['0 m 3 3 0']);
  t.same(await rows(`${pileup} --combine-mods a.sam | ${COUNTS}`), ['0 C 3 3 0']);
  t.same(await rows('modbam-pileup --combine-mods -p 0 --print-thresholds a.sam'), ['C:0.9785156'], '250.5 / 256');
  t.same(await rows(`modbam-adjust --convert h m a.sam | ${pileup} | ${COUNTS}`), ['0 m 3 3 0']);
  // m leaves 15.5 / 256 for h, and gets half of that.
  t.same(await rows(`modbam-adjust --ignore h --output-sam a.sam | ${TAGS} | uniq`), ['MM:Z:C+m.,0; ML:B:C,248']);
  t.same(await rows(`modbam-retag --output-sam a.sam | ${TAGS} | uniq`), [tags]);
  t.same(await rows(`modbam-repair -d a.sam --output-sam a.sam | ${TAGS} | uniq`), [`${tags} MN:i:2`]);
  t.same(
    await rows(`modbam-call --no-filtering a.sam | modbam-extract --no-headers`),
    [],
    'it is not called canonical',
  );
  for (const command of [pileup, 'modbam-extract', 'modbam-summary', 'modbam-call --output-sam'])
    t.match((await attempt(`${command} a.sam`)).stderr, /3 of the 3 calls were left out, as calls whose prob/, command);
  t.match((await attempt('modbam-check a.sam')).stdout, 'conflict-explicit-prob-greater-than-one\t3');
});

t.test('lost calls are set against those that the kernel counts too', async (t) => {
  const reads = (sound) =>
    samOf(copies(sound, 'CC', 'MM:Z:C+hm.,0; ML:B:C,1,2'), copies(7, 'C', 'MM:Z:C+hm.,0; ML:B:C,200,200'));
  const { attempt } = workspace(t, { 'most.sam': reads(3), 'few.sam': reads(4) });
  t.match((await attempt('modbam-pileup --no-filtering most.sam')).stderr, /7 of the 13 calls were left out/);
  t.notMatch((await attempt('modbam-pileup --no-filtering few.sam')).stderr, /warning/);
});

t.test('with no ML, a listed base is modified', async (t) => {
  const reads = [read('a', 'CC', 'MM:Z:C+m.,0; ML:B:C,255'), ...copies(2, 'CC', 'Mm:Z:C+m.,0;')];
  const { rows, attempt } = workspace(t, { 'a.sam': samOf(reads) });
  t.same(await rows(`modbam-pileup a.sam | ${COUNTS}`), ['0 m 3 3 0', '1 m 3 0 3']);
  t.match((await attempt('modbam-pileup a.sam')).stderr, /warning: some records have MM and no ML/);
  t.same(await rows(`modbam-adjust --ignore h --output-sam a.sam | ${TAGS} | tail -n 1`), ['Mm:Z:C+m.,0; Ml:B:C,255']);
  t.equal((await attempt('modbam-check a.sam')).exitCode, 0);
});

t.test('bytes of ML that MM has no use for earn a warning', async (t) => {
  const reads = [read('a', 'C', 'MM:Z:C+m?,0; ML:B:C,255'), read('b', 'C', 'MM:Z:C+m?,0; ML:B:C,255,0')];
  const { attempt } = workspace(t, { 'a.sam': samOf(reads) });
  t.match((await attempt('modbam-pileup a.sam')).stderr, /warning: some records have more bytes in ML/);
});

t.test("a call on a read's N costs no other call, and is kept by the tools that write reads", async (t) => {
  const { rows, attempt } = workspace(t, {
    'a.sam': samOf(read('a', 'ACNT', 'MM:Z:C+m?,0;N+n,2,0; ML:B:C,250,240,230')),
    'reverse.sam': samOf(read('a', 'ANG', '', 16)),
  });
  t.same(await rows(`modbam-pileup --no-filtering a.sam | ${COUNTS}`), ['1 m 1 1 0', '3 n 1 1 0']);
  t.match((await attempt('modbam-extract a.sam')).stderr, /skipped 1 calls on a base other than/);
  t.same(await rows(`modbam-retag -m explicit --output-sam a.sam | ${TAGS}`), [
    'MM:Z:C+m?,0;T+n?,0;N+n?,2; ML:B:C,250,230,240',
  ]);
  t.same(await rows(`modbam-call --output-sam a.sam | ${TAGS}`), ['MM:Z:C+m?,0;T+n?,0;N+n?,2; ML:B:C,255,255,255']);
  t.same(await rows(`modbam-repair -d a.sam --output-sam reverse.sam | ${TAGS}`), [
    'MM:Z:C+m?,0;T+n?,0;N+n?,1; ML:B:C,250,230,240 MN:i:3',
  ]);
});

t.test('a second MM and ML are read with the first, or else counted and kept', async (t) => {
  const first = 'MM:Z:C+m?,0; ML:B:C,250';
  const { rows, attempt } = workspace(t, {
    'other.sam': samOf(read('a', 'CT', first), read('b', 'CT', `${first} MM:Z:N+b?,1 ML:B:C,200`)),
    'same.sam': samOf(read('a', 'CT', `${first} MM:Z:C+m?,0; ML:B:C,3 XY:i:1`)),
  });
  t.same(await rows(`modbam-pileup --no-filtering other.sam | ${COUNTS}`), ['0 m 2 2 0', '1 b 1 1 0']);
  t.same(await rows(`modbam-retag -m explicit --output-sam other.sam | ${TAGS}`), [
    first,
    'MM:Z:C+m?,0;T+b?,0; ML:B:C,250,200',
  ]);
  t.same(await rows(`modbam-pileup --no-filtering same.sam | ${COUNTS}`), ['0 m 1 1 0']);
  t.match((await attempt('modbam-pileup same.sam')).stderr, /skipped 2 MM and ML tags that repeat a code/);
  t.same(await rows(`modbam-retag -m explicit --output-sam same.sam | ${TAGS}`), [
    `XY:i:1 ${first} MM:Z:C+m?,0; ML:B:C,3`,
  ]);
});

t.test("entropy looks only at the calls on its motif's base", async (t) => {
  const reads = ['0,0', '255,255'].map((bytes) =>
    read(bytes, 'CGATCG', `MM:Z:A+a.,0;T-a.;C+m?,0,0; ML:B:C,9,${bytes}`),
  );
  const { rows, attempt } = workspace(t, { 'a.sam': samOf(reads), 'a.fa': `>c\n${'CGATCG'.padEnd(100, 'A')}\n` });
  const entropy = 'modbam-entropy --ref a.fa -n 2 --min-coverage 2 --no-filtering a.sam';
  t.same(await rows(`${entropy} --cpg`), ['c 0 6 0.5 + 2']);
  t.match(
    (await attempt(`${entropy} --base A`)).stderr,
    /2 of the 2 records were left out, as records with calls on both/,
  );
});

t.test('mates are two reads, in a sample and in a repair', async (t) => {
  const mates = (first, second) => [read('p', 'CG', first, 65), read('p', 'CG', second, 129)];
  const [high, low] = [250, 2].map((byte) => `MM:Z:C+m?,0; ML:B:C,${byte}`);
  const { run, rows } = workspace(t, {
    'a.sam': samOf(mates(high, low)),
    'more.sam': samOf(mates(high, low), mates(high, low), read('*', 'CG', low), read('*', 'CG', low)),
    'bare.sam': samOf(mates('', '').reverse()),
  });
  t.match(await run('modbam-summary --tsv --no-filtering more.sam'), 'total_reads_used\t4\n');
  t.same(await rows(`modbam-repair -d a.sam --output-sam bare.sam | ${TAGS}`), [`${low} MN:i:2`, `${high} MN:i:2`]);
});
