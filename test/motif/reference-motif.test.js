import t from 'tap';
import { openFasta } from '#lib/formats/fasta/fasta.js';
import { kernel } from '#lib/io/kernel.js';
import { silentReporter } from '#lib/io/reporter.js';
import { isPalindromic, markSites, parseMotif, partnerShift, referenceSites } from '#lib/motif/reference-motif.js';
import { Random } from '../../examples/simulate/random.js';
import { workspace } from '../support/shell.js';

const CLASSES = { W: '[AT]', R: '[AG]', H: '[ACT]', D: '[AGT]', N: '[ACGT]' };
const random = new Random('motifs');
const bases = Array.from({ length: 3000 }, () => random.pick('ACGTACGTACGTACGTacgtACGTACGTACGTACGTACGTN')).join('');

/** Matches the motif against each strand, read in its own direction. */
function naiveMarks(text, { sequence, offset }) {
  const pattern = new RegExp(`(?=${sequence.replace(/./g, (letter) => CLASSES[letter] ?? letter)})`, 'g');
  const minus = [...text].map((base) => ({ A: 'T', C: 'G', G: 'C', T: 'A' })[base] ?? '?').reverse();
  const marks = new Array(text.length).fill(0);
  for (const { index } of text.matchAll(pattern)) marks[index + offset] |= 1;
  for (const { index } of minus.join('').matchAll(pattern)) marks[text.length - 1 - index - offset] |= 2;
  return marks;
}

t.test('sites are those that a regular expression finds on either strand', async (t) => {
  for (const words of ['CG 0', 'A 0', 'CCWGG 1', 'DRACH 2', 'CHH 0', `C${'N'.repeat(33)}G 34`]) {
    const motif = parseMotif(...words.split(' '));
    for (const wasm of [kernel(), null]) {
      t.same([...markSites(Buffer.from(bases), motif, false, wasm)], naiveMarks(bases.toUpperCase(), motif), words);
      t.same([...markSites(Buffer.from(bases), motif, true, wasm)], naiveMarks(bases, motif), `${words}, masked`);
    }
  }
});

t.test('the kernel and plain code read every byte as the same base, at every length', async (t) => {
  const bytes = Buffer.from(Array.from({ length: 512 }, (_, at) => (at % 2 ? at >> 1 : 0x43)));
  const marksOf = (wasm) =>
    [false, true].flatMap((mask) =>
      Array.from(bytes, (_, length) =>
        markSites(bytes.subarray(0, length), parseMotif('CD', '1'), mask, wasm).join(''),
      ),
    );
  t.same(marksOf(kernel()), marksOf(null));
});

t.test("a sequence that is too long for the kernel's scratch space is searched all the same", async (t) => {
  for (const length of [4_000_000, 4_200_000, 20_000_000]) {
    const marks = markSites(Buffer.alloc(length, 'A').fill('CG', length - 2), parseMotif('CG', '0'));
    t.same([marks.indexOf(1), marks.indexOf(2), marks.length], [length - 2, length - 1, length]);
  }
});

t.test('stretches of a contig tile without losing a match', async (t) => {
  const fasta = await openFasta(workspace(t, { 'a.fa': `>c\n${bases}\n` }).path('a.fa'), silentReporter);
  const motif = parseMotif('DRACH', '2');
  const marks = [];
  for (let start = 0; start < bases.length; start += 7)
    marks.push(...referenceSites(fasta, { chrom: 'c', start, end: start + 7 }, motif));
  t.same(marks, naiveMarks(bases.toUpperCase(), motif));
});

t.test('palindromes and bad motifs', async (t) => {
  t.ok(isPalindromic(parseMotif('ccwgg', '1')));
  t.notOk(isPalindromic(parseMotif('CHH', '0')));
  t.equal(partnerShift(parseMotif('CGCG', '2')), -1);
  t.throws(() => parseMotif('N', '0'), /is not a motif/);
  t.throws(() => parseMotif('CG', '2'), /from 0 to 1/);
});
