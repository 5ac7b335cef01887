// samtools wrote each file of test/fixtures/cram/ from the reads.sam beside it.
import t from 'tap';
import { MappedRead } from '#lib/formats/cram/features.js';
import { CramReference, SliceReference } from '#lib/formats/cram/reference.js';
import { cramFixture, linesOfReads, recordLines } from '../../support/cram.js';
import { workspace } from '../../support/shell.js';

const NAMES = ['slices', 'one-slice', 'raw', 'lossy-names', 'consensus', 'no-reference'].map((name) => `${name}.cram`);
const genome = cramFixture('genome.fa').toString();
const { path, write, run, attempt, refuses } = workspace(t, {
  ...Object.fromEntries(
    [...NAMES, 'slices.cram.crai', 'reads.sam', 'genome.fa'].map((name) => [name, cramFixture(name)]),
  ),
  'other.fa': genome.replaceAll('A', 'C'),
});
const fasta = path('genome.fa');
const written = recordLines(cramFixture('reads.sam').toString());
const fieldsOf = (line) => line.split('\t');

/** CRAM 2.1 has no checksums of its own bytes, so this file can be edited. */
function editedRaw(from, to) {
  write('edited.cram', Buffer.from(cramFixture('raw.cram').toString('latin1').replaceAll(from, to), 'latin1'));
}

t.test('records come back as they were written, with the TLEN of clipped mates', async (t) => {
  t.same(await linesOfReads(path('slices.cram'), { fasta }), written);
  t.same(await linesOfReads(path('one-slice.cram'), { fasta }), written);
});

t.test('an index finds the reads that overlap', async (t) => {
  const expected = written.filter((line) => fieldsOf(line)[2] === 'two' && fieldsOf(line)[3] <= 100);
  t.ok(expected.length > 3);
  t.same(await linesOfReads(path('slices.cram'), { fasta, locus: { contig: 1, start: 0, end: 100 } }), expected);
});

t.test('a file that holds its own reference, or uses none, needs no --ref and takes no bases from one', async (t) => {
  t.same(await linesOfReads(path('no-reference.cram')), written);
  // samtools keeps no consensus past the end of a contig.
  const isInside = (line) => fieldsOf(line)[3] < 290;
  for (const options of [{}, { fasta }, { fasta: path('other.fa') }])
    t.same((await linesOfReads(path('consensus.cram'), options)).filter(isInside), written.filter(isInside));
  await refuses('modbam-check slices.cram', /needs its reference/, 2);
});

t.test('mates that were stored with no name share one that no other read has', async (t) => {
  const found = await linesOfReads(path('lossy-names.cram'), { fasta });
  const firstOfName = (lines) =>
    lines.map((line) => lines.findIndex((other) => fieldsOf(other)[0] === fieldsOf(line)[0]));
  t.ok(found.some((line) => line.startsWith('lossy-names.cram:')));
  t.same(firstOfName(found), firstOfName(written));
});

t.test('a file that is read twice, for its threshold, gives what its SAM gives', async (t) => {
  for (const command of ['modbam-pileup --ref genome.fa', 'modbam-summary --ref genome.fa --region two']) {
    const expected = await run(`${command} reads.sam`);
    t.match(expected, /\sm\s/);
    for (const input of ['one-slice.cram', 'slices.cram', '< one-slice.cram'])
      t.equal(await run(`${command} ${input}`), expected, `${command} ${input}`);
  }
});

t.test('another reference is refused by the checksums of the header, or else of the slices', async (t) => {
  const message = /other.fa: its .one. is not the sequence that \S+ was written with/;
  await refuses('modbam-check --ref other.fa one-slice.cram', message);
  editedRaw('\tM5:', '\tX5:');
  await refuses('modbam-check --ref other.fa edited.cram', message);
  t.notMatch((await attempt('modbam-summary --ref genome.fa edited.cram')).stderr, /checksum|not the sequence/);
});

t.test(
  'a reference that no checksum covers earns a warning, and stray bytes in place of one are refused',
  async (t) => {
    const warnings = [];
    const header = { text: '@SQ\tSN:c\tLN:4\n', contigs: ['c'], lengths: [4] };
    const reference = { file: 'g.fa', read: () => Buffer.from('acgt') };
    const whole = new CramReference('a.cram', header, { reference, report: { warn: (text) => warnings.push(text) } });
    const bases = Buffer.alloc(4);
    new SliceReference(whole, { contig: -2, start: 0, end: 0 }).copy(0, 0, 4, bases, 0);
    t.equal(bases.toString(), 'ACGT');
    t.match(warnings, [/no checksum of their reference/]);
    const span = { contig: 0, start: 0, end: 4, embedded: Buffer.from('AC\0T') };
    t.throws(() => new SliceReference(whole, span), /embedded reference is not a sequence/);
  },
);

t.test('what cannot be applied is refused by name', async () => {
  const check = 'modbam-check --ref genome.fa edited.cram';
  editedRaw('CRAM\x02\x01', 'CRAM\x04\x00');
  await refuses(check, /is CRAM 4.0, which cannot be read/);
  editedRaw('RN\x01', 'QO\x01');
  await refuses(check, /unknown key QO/);
  editedRaw('@RG\tID:h', '@CO\tID:h');
  await refuses(check, /read group that the header lacks/);
});

// samtools stores all of a read's qualities or none, so these features are given by hand.
t.test('qualities that are stored for some bases are kept, and the others are 30', async (t) => {
  const values = {
    FN: [4],
    FC: [...Buffer.from('BQSq')],
    FP: [1, 2, 2, 0],
    BA: [...Buffer.from('T')],
    QS: [7, 8],
    SC: [Buffer.from('GG')],
    QQ: [Uint8Array.of(9, 10)],
  };
  const next = (name) => values[name].shift();
  const reference = {
    copy: (_, start, count, target, at) => target.set(Buffer.from('ACGT').subarray(start, start + count), at),
  };
  const { bases, qualities, cigar } = new MappedRead({ number: next, array: next }, reference, 0, 0, 6);
  t.same([bases.toString(), [...qualities], cigar], ['TCGTGG', [7, 30, 8, 30, 9, 10], [4 * 16, 2 * 16 + 4]]);
});
