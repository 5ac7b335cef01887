import { gzipSync } from 'node:zlib';
import { FaiIndexBuilder } from '#lib/formats/fasta/fai-index.js';
import t from 'tap';
import { openFasta } from '#lib/formats/fasta/fasta.js';
import { RecordingReporter, silentReporter } from '#lib/io/reporter.js';
import { writeText } from '#lib/io/write/output.js';
import { Random } from '../../../examples/simulate/random.js';
import { tsv, workspace } from '../../support/shell.js';

const random = new Random('fasta');
const basesOf = (length) => Array.from({ length }, () => random.pick('ACGTacgtN')).join('');
const contigs = { one: basesOf(150_000), two: basesOf(123) };
const wrapped = (bases) => `${bases.match(/.{1,50}/g).join('\n')}\n`;
const text = `>one a title\n${wrapped(contigs.one)}>two\n${wrapped(contigs.two)}`;
const fai = tsv('one 150000 13 50 51', `two 123 ${13 + 153_000 + 5} 50 51`);

const { path } = workspace(t, {
  'indexed.fa': text,
  'indexed.fa.fai': fai,
  'bgzipped.fa.gz.fai': fai,
  'bare.fa': text,
  'windows.fa': text.replaceAll('\n', '\r\n'),
  'ragged.fa': `>one\n${contigs.one}\n\n>two\n${contigs.two.slice(0, 7)}\n${contigs.two.slice(7)}`,
  'gzipped.fa.gz': gzipSync(text),
  'stale.fa': text.replace('a title', 'a much longer title'),
  'stale.fa.fai': fai,
  'twice.fa': '>a\nAC\n>a\nGT\n',
  'reads.fq': '@a\nAC\n+\nII\n',
});
await writeText(text, path('bgzipped.fa.gz'));

for (const file of [
  'indexed.fa',
  'bgzipped.fa.gz',
  'bare.fa',
  'windows.fa',
  'ragged.fa',
  'gzipped.fa.gz',
  'stale.fa',
]) {
  t.test(file, async (t) => {
    const report = new RecordingReporter();
    const fasta = await openFasta(path(file), report);
    t.equal(
      report.reports.length === 0,
      ['indexed.fa', 'bgzipped.fa.gz'].includes(file),
      'is read in place only with a fitting .fai',
    );
    for (const [name, bases] of Object.entries(contigs)) {
      t.equal(fasta.lengthOf(name), bases.length);
      for (const start of [0, 49, 50, 122, 65_000]) {
        t.ok(fasta.read(name, start, start + 70_000).toString() === bases.slice(start, start + 70_000));
      }
    }
    t.throws(() => fasta.read('three', 0, 1), /has no contig "three"/);
    fasta.close();
  });
}

t.test('bad files', async (t) => {
  await t.rejects(openFasta(path('twice.fa'), silentReporter), /two sequences named "a"/);
  await t.rejects(openFasta(path('reads.fq'), silentReporter), /is not FASTA/);
});

t.test('an index finds the contigs that it was given, and nothing else', async (t) => {
  const entryOf = (number) => ({ length: number, offset: 2 ** 40 + number, lineBases: 60, lineWidth: 61 });
  const entries = Array.from({ length: 2500 }, (_, number) => [`é${number}`, entryOf(number)]);
  const builder = new FaiIndexBuilder();
  for (const [name, entry] of entries) builder.add(name, entry);
  const index = builder.build();
  t.same(
    [...index.keys()].map((name) => [name, index.get(name)]),
    entries,
  );
  t.same([index.get('é2500'), index.get(''), new FaiIndexBuilder().build().get('a')], Array(3).fill(undefined));
});

t.test('lines that do not end where the index says are an error', async (t) => {
  const { path } = workspace(t, { 'a.fa': '>a\nACG\nTACGT\nAC\n', 'a.fa.fai': tsv('a 10 3 4 5') });
  const fasta = await openFasta(path('a.fa'), silentReporter);
  for (const end of [4, 6, 10]) t.throws(() => fasta.read('a', 0, end), /does not match its .fai/);
});

t.test('an index whose names or lengths are those of an earlier file is ignored', async (t) => {
  const index = tsv('a 4 3 4 5', 'b 4 11 4 5');
  const { path } = workspace(t, {
    'swapped.fa': '>b\nAAAA\n>a\nCCCC\n',
    'swapped.fa.fai': index,
    'longer.fa': '>a\nCCCC\n>b\nAAAA\n',
    'longer.fa.fai': index.replace('4', '3'),
  });
  for (const file of ['swapped.fa', 'longer.fa']) {
    const report = new RecordingReporter();
    t.equal((await openFasta(path(file), report)).read('a', 0, 9).toString(), 'CCCC');
    t.match(report.reports[0].message, /does not match its FASTA/);
  }
});

t.test('an index may lack a contig that has no bases', async (t) => {
  const { path } = workspace(t, {
    'a.fa': '>a x\r\nAC\r\n>none\r\n>b\r\nGT\r\n',
    'a.fa.fai': tsv('a 2 6 2 4', 'b 2 21 2 4'),
  });
  const report = new RecordingReporter();
  t.equal((await openFasta(path('a.fa'), report)).read('b', 0, 2).toString(), 'GT');
  t.same(report.reports, []);
});
