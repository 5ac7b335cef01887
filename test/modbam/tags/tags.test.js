import t from 'tap';
import { BamRecord } from '#lib/formats/bam/record.js';
import { parseSamLine } from '#lib/formats/sam/parse.js';
import { TagDecoder } from '#lib/modbam/tags/decoder.js';
import { findPlainly, Occurrences } from '#lib/modbam/tags/occurrences.js';
import { Random } from '../../../examples/simulate/random.js';
import { likeliest, randomReads, reverseComplement, samText } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

function recordOf(tags, { bases = 'ACCGNC', flag = 4 } = {}) {
  const line = Buffer.from(['r', flag, '*', 0, 0, '*', '*', 0, 0, bases, '*', ...tags].join('\t'));
  return new BamRecord(parseSamLine(line, new Map(), { file: 'test' }), 0, 'test');
}

function decode(tags, options) {
  const groups = new TagDecoder().decode(recordOf(tags, options));
  if (typeof groups === 'string') return groups;
  return groups.map(({ positions, probabilities, count, codes }) => [
    [...positions.subarray(0, count)],
    [...probabilities.subarray(0, count * codes.length)].map((p) => (p < 0 ? null : p * 512)),
  ]);
}

t.test('entries merge, and every call is given', async (t) => {
  t.same(decode(['MM:Z:C+m?,0;C+h?,1;', 'ML:B:C,10,20']), [
    [
      [1, 2],
      [null, 21, 41, null],
    ],
  ]);
  t.same(decode(['Mm:Z:C+m, 1 ;;C+h?,2', 'Ml:B:C,10,20,99']), [
    [
      [1, 2, 5],
      [null, 0, null, 21, 41, 0],
    ],
  ]);
  t.same(decode(['MM:Z:C+mh?,0,0;', 'ML:B:C,200,200,1,2']), [
    [
      [1, 2],
      [401, 401, 5, 3],
    ],
  ]);
  t.same(decode(['MM:Z:U+17802?,0;', 'ML:B:C,0'], { flag: 20 }), [[[5], [1]]]);
});

t.test('each fault has its name', async (t) => {
  t.equal(decode([]), 'MM-tag-missing');
  for (const mm of ['C+m?,3;', 'C+m?,;', 'C+m1,0;', 'C+m,99999999999999999999;', 'X+m,0;'])
    t.equal(decode([`MM:Z:${mm}`, 'ML:B:C,1']), 'invalid-MM-tag', mm);
  t.equal(decode(['MM:Z:C*m,0;', 'ML:B:C,1']), 'invalid-strand');
  t.equal(decode(['MM:Z:C+mh,0;', 'ML:B:C,1']), 'invalid-ML-tag');
  t.equal(decode(['MM:Z:C+m,0;', 'ML:B:C,1', 'MN:i:7']), 'invalid-MN-tag');
  t.equal(decode(['MM:Z:C+m,0;', 'ML:B:C,1'], { flag: 256 }), 'non-primary-no-MN');
});

t.test('a mutated MM tag gives a fault, or calls inside the read', async (t) => {
  const random = new Random('mutations');
  const isSound = (groups) =>
    typeof groups === 'string' ||
    groups.every(([positions]) => positions.every((at, index) => at < 6 && at > (positions[index - 1] ?? -1)));
  const mutants = Array.from({ length: 3000 }, () =>
    [...'C+hm.,0,1;N-n?,1,0;']
      .map((letter) => (random.chance(0.08) ? random.pick([...',;019?.+-CN ', '']) : letter))
      .join(''),
  );
  t.same(
    mutants.filter((mm) => !isSound(decode([`MM:Z:${mm}`, 'ML:B:C,1,2,3,4,5,6,7,8']))),
    [],
  );
});

const data = randomReads('tags', { count: 60 });
const callsWhere = (isKept, cellsOf) =>
  data.reads.flatMap((read) =>
    read.calls
      .filter((call) => isKept(call, read))
      .sort((a, b) => a.offset - b.offset)
      .map((call) => [read.name, call.position, call.strand, ...cellsOf(call, read)].join(' ')),
  );

t.test('extract gives back the calls that the reads were built from, also after retagging', async (t) => {
  const { rows } = workspace(t, { 'a.sam': data.sam });
  const placeOf = ({ offset }, { columns }) => [...columns].find((column) => column[1] === offset)?.[0] ?? -1;
  const expected = callsWhere(
    () => true,
    (call, read) => [placeOf(call, read), likeliest(call)[0], likeliest(call)[1] < 0.6],
  );
  const extract = `modbam-extract --calls --filter-threshold 0.6 --no-headers | awk '{ print $1, $2, $5, $3, $12, $18 }'`;
  t.same(await rows(`< a.sam ${extract}`), expected);
  t.same(await rows(`modbam-retag --mode explicit a.sam | ${extract}`), expected);
});

t.test('call keeps the passing calls away from the edges, as certainties', async (t) => {
  const { rows } = workspace(t, { 'a.sam': data.sam });
  const isKept = (call, { bases }) =>
    call.position >= 3 && call.position < bases.length - 7 && likeliest(call)[1] >= 0.6;
  t.same(
    await rows(
      `modbam-call --filter-threshold 0.6 --edge-filter 3,7 a.sam | modbam-extract --calls --no-filtering --no-headers | awk '$11 > 0.99 { print $1, $2, $5, $12 }'`,
    ),
    callsWhere(isKept, (call) => [likeliest(call)[0]]),
  );
});

const unaligned = (name, bases, tags = '', flag = 4) => `${name} ${flag} * 0 0 * * 0 0 ${bases} *${tags && ` ${tags}`}`;

t.test('adjust shares, adds and picks, and keeps records that it cannot read', async (t) => {
  const reads = [
    unaligned('a', 'CGCA', 'MM:Z:C+hm?,0,0; ML:B:C,100,20,0,200 XY:A:z'),
    unaligned('b', 'CG'),
    unaligned('c', 'CG', 'MM:Z:C+m?,5; ML:B:C,1 MN:i:2'),
  ];
  const { rows, refuses } = workspace(t, { 'a.sam': samText({}, reads) });
  const adjusted = (flags) => rows(`modbam-adjust ${flags} --output-sam a.sam | grep -v ^@`);
  t.same(await adjusted('--ignore h'), [
    unaligned('a', 'CGCA', 'XY:A:z MM:Z:C+m?,0,0; ML:B:C,70,200'),
    reads[1],
    reads[2],
  ]);
  t.match((await adjusted('--convert h m --cpg'))[0], /C\+m\?,0; ML:B:C,121$/);
  await refuses('modbam-adjust --ff --cpg a.sam > b.bam', /read b has no MM tag/);
  await refuses('modbam-check a.sam', /2 of 3 records have missing or invalid/);
});

t.test('repair moves calls, and carries on past reads that it must leave out', async (t) => {
  const donors = [
    unaligned('r1', 'CACAC', 'MM:Z:C+m?,0; ML:B:C,1'),
    unaligned('r10', 'CTCGACA', 'MM:Z:C+m?,0,0,0; ML:B:C,1,2,3'),
  ];
  const acceptors = [
    unaligned('r1', 'CAC'),
    unaligned('r2', 'CG'),
    unaligned('r10', 'TCGA'),
    unaligned('r10', 'TGTC', '', 20),
  ];
  const { rows, refuses } = workspace(t, {
    'd.sam': samText({}, donors),
    'a.sam': samText({}, acceptors),
    'u.sam': samText({}, [donors[0], donors[1], donors[0]]),
  });
  t.same(await rows('modbam-repair -d d.sam --output-sam a.sam | grep -v ^@'), [
    unaligned('r10', 'TCGA', 'MM:Z:C+m?,0; ML:B:C,2 MN:i:4'),
    unaligned('r10', 'TGTC', 'MM:Z:C+m?,0; ML:B:C,3 MN:i:4', 20),
  ]);
  await refuses('modbam-repair -d u.sam a.sam > b.bam', /u.sam: is not sorted by name/);
});

t.test('the kernel and plain code find the same bases, at every length and in both directions', async (t) => {
  const random = new Random('occurrences');
  const [found, expected] = [[], []];
  for (let length = 1; length < 100; length++) {
    const bases = Array.from({ length }, () => random.pick('ACGTN')).join('');
    for (const [flag, forward] of [
      [4, bases],
      [20, reverseComplement(bases)],
    ]) {
      const record = recordOf([], { bases, flag });
      const plain = new Int32Array(length);
      const positions = [...forward.matchAll('ACGT'[length % 4])].map(({ index }) => index);
      found.push(
        [...new Occurrences().of(record, length % 4)],
        [...plain.subarray(0, findPlainly(record, length % 4, plain))],
      );
      expected.push(positions, positions);
    }
  }
  t.same(found, expected);
});

t.test('a base whose calls are all deleted keeps an empty entry, as in modkit', async (t) => {
  const { run } = workspace(t, { 'a.sam': samText({}, unaligned('a', 'CA', 'MM:Z:C+m.,0; ML:B:C,9')) });
  t.match(await run('modbam-adjust --cpg --output-sam a.sam'), '\tMM:Z:C+C?;\tML:B:C\n');
});
