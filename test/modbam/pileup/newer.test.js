// What modbam-pileup takes from the releases of modkit after 0.4.4.
import t from 'tap';
import { fastaText, naivePileup, pileupCells, randomReads, reverseComplement, samText } from '../../support/modbam.js';
import { workspace } from '../../support/shell.js';

const data = randomReads('newer');
const files = { 'a.sam': data.sam, 'a.fa': fastaText(data.genome) };
const joined = (rows) => rows.map((cells) => cells.join(' '));
const PILEUP = 'modbam-pileup --filter-threshold 0.6 --ref a.fa';
const naive = naivePileup(data, 0.6);

function referenceAt([chrom, position, , strand], length = 1) {
  const bases = data.genome[chrom];
  return strand === '+'
    ? bases.slice(position, position + length)
    : reverseComplement(bases.slice(Math.max(0, position + 1 - length), position + 1));
}
const rowsOn = (motifOfCode, rows = naive) =>
  joined(rows.filter((row) => referenceAt(row, motifOfCode[row[2]]?.length) === motifOfCode[row[2]]));

/** Reads of `ACGTACGT` on a contig that is the same, with these tags. */
const sameReads = (...tags) => ({
  'b.fa': fastaText({ c: 'ACGTACGT' }),
  'b.sam': samText(
    { c: 8 },
    tags.map((each, index) => `r${index} 0 c 1 60 8M * 0 0 ACGTACGT * ${each}`),
  ),
});

t.test('named modifications get the rows of a naive pileup that lie on their base', async (t) => {
  const { rows } = workspace(t, files);
  t.ok(rowsOn({ m: 'C' }).length < naive.filter((row) => row[2] === 'm').length, 'some calls are on mismatches');
  for (const [flags, motifOfCode] of [
    ['a.sam --modified-bases 5mC', { m: 'C' }],
    ['--modified-bases 5HMC C:m a.sam', { m: 'C', h: 'C' }],
    ['--modified-bases 5mC,m6A a.sam', { m: 'C', a: 'A' }],
    ['--modified-bases 5mC --cpg a.sam', { m: 'CG' }],
    ['--modified-bases 5hmC 6mA --cpg a.sam', { h: 'CG', a: 'A' }],
  ])
    t.same(pileupCells(await rows(`${PILEUP} ${flags}`)), rowsOn(motifOfCode), flags);
  const combined = await rows(`${PILEUP} a.sam --modified-bases C A --combine-mods`);
  t.same(
    combined,
    await rows(`${PILEUP} a.sam --motif C 0 --motif A 0 --combine-mods | grep -E 'C,C,0|A,A,0' | sed s/,[CA],0//`),
  );
  const labels = await rows(`${PILEUP} a.sam --modified-bases 5mC 6mA --cpg --motif CA 0 | cut -f4 | sort -u`);
  t.same(labels, ['a,A,0', 'm,CA,0', 'm,CG,0']);
});

t.test('a wrong request is refused, with the mend', async (t) => {
  const { refuses } = workspace(t, files);
  await refuses(`${PILEUP} a.sam --modified-bases 5mX`, /does not know "5mX".*5mC, 5hmC.*6mA.*inosine/, 2);
  await refuses(`${PILEUP} a.sam --modified-bases C`, /needs --combine-mods/, 2);
  await refuses(`${PILEUP} a.sam --modified-bases 6mA --cpg`, /CG 0 is on C/, 2);
  await refuses(`${PILEUP} a.sam --modified-bases 5mC 6mA --cpg --combine-strands`, /A has none/, 2);
  await refuses('modbam-pileup a.sam --modified-bases 5mC', /needs --ref/, 2);
  await refuses('modbam-pileup a.sam a.fa', /too many.*-o/, 2);
  await refuses('modbam-pileup a.sam --strict-sampling -n 500', /has only \d+ of the 500 reads/);
});

t.test('with named modifications, a runner-up never wins', async (t) => {
  // h has 0.55 and m 0.35. Only m reaches its own threshold.
  const { rows } = workspace(t, sameReads('MM:Z:C+hm?,0; ML:B:C,140,90', 'MM:Z:C+hm?,0; ML:B:C,0,0'));
  const command = 'modbam-pileup b.sam --ref b.fa --filter-threshold 0.9 --mod-thresholds m:0.3';
  const modifiedAndFailed = '| grep -w m | cut -f12,16';
  t.same(await rows(`${command} --cpg ${modifiedAndFailed}`), ['1 0']);
  t.same(await rows(`${command} --modified-bases 5mC ${modifiedAndFailed}`), ['0 1']);
});

t.test('the threshold comes from calls on the named base of the reference, and can be capped', async (t) => {
  const { rows, write } = workspace(t, sameReads('MM:Z:C+m?,0,0; ML:B:C,255,159'));
  write('b.fa', fastaText({ c: 'ACGTATGT' }));
  const command = 'modbam-pileup b.sam --ref b.fa -p 0 --print-thresholds';
  t.same(await rows(command), [`C:${(159.5 / 256).toFixed(7)}`]);
  t.same(await rows(`${command} --modified-bases 5mC`), [`A:0,C:${(255.5 / 256).toFixed(7)},G:0,T:0`]);
  t.same(await rows(`${command} --max-filter-threshold 0.6`), ['C:0.6']);
  t.same(await rows(`${command} --max-filter-threshold 0.1,C:0.5`), ['C:0.5']);
});

t.test('--phased with a folder writes each haplotype and all the reads', async (t) => {
  const { rows, attempt, run, write } = workspace(t, files);
  const { stderr } = await attempt(`${PILEUP} a.sam --phased --bgzf --prefix s --out-dir out`);
  t.match(stderr, `skipped ${data.reads.filter(({ tags }) => tags.length === 0).length} records with no MM tag`);
  const ofHaplotype = (haplotype) =>
    naivePileup({ ...data, reads: data.reads.filter((read) => read.haplotype === haplotype) }, 0.6);
  for (const [name, expected] of Object.entries({ hp1: ofHaplotype(1), hp2: ofHaplotype(2), combined: naive }))
    t.same(pileupCells(await rows(`gzip -dc out/s_${name}.bed.gz`)), joined(expected), name);
  write('b.sam', sameReads('MM:Z:C+m?,0; ML:B:C,255')['b.sam']);
  await run('modbam-pileup b.sam --phased --out-dir untagged');
  t.same(await rows('cd untagged; grep -c "" *'), ['combined.bed:1', 'hp1.bed:0', 'hp2.bed:0']);
});

t.test('--bgzf compresses whatever the name, and on stdout', async (t) => {
  const { run } = workspace(t, files);
  const plain = await run(`${PILEUP} a.sam`);
  t.equal(await run(`${PILEUP} a.sam --bgzf --tabix -o x.tmp && test -s x.tmp.tbi && gzip -dc < x.tmp`), plain);
  t.equal(await run(`${PILEUP} a.sam --bgzf | gzip -dc`), plain);
});

t.test('bedRMod has its header, counts failed calls in column 10, and reads back', async (t) => {
  const { run, rows, refuses } = workspace(t, files);
  const flags = `--modified-bases m6A --bedrmod --organism 9606 --experiment $'two\\nlines'`;
  await run(`${PILEUP} a.sam ${flags} -o x.bed`);
  const header = (await run('grep ^# x.bed')).trimEnd().split('\n');
  t.match(header, ['#fileformat=bedRModv2', '#organism=9606', '#modification_type=RNA', 'names=a:m6A:A']);
  t.match(header.slice(-3), ['#experiment=two lines', '#external_source=', /^#chrom\tchromStart/]);
  t.equal(header.length, 13);
  const expected = rowsOn({ a: 'A' }).map((row) => row.split(' '));
  t.ok(expected.some((cells) => cells[9] > 0));
  t.same(
    await rows('grep -v ^# x.bed | cut -f5,10'),
    expected.map((cells) => `${cells[4]} ${Number(cells[4]) + Number(cells[9])}`),
  );
  t.same(
    await rows('pileup-merge x.bed | grep -v ^# | cut -f7,8'),
    expected.map((cells) => `${cells[5]} ${cells[4]}`),
  );
  await refuses(`${PILEUP} a.sam --bedrmod --modified-bases G:o`, /name for the code o; give --modomics-code/, 2);
  t.match(await run(`${PILEUP} a.sam --bedrmod --modified-bases G:o --modomics-code o oxo8G G`), 'names=o:oxo8G:G\n');
});

t.test('--newer-modkit marks the header, and does not count what the edge filter drops', async (t) => {
  const { rows, run } = workspace(t, {
    'b.sam': samText(
      { c: 12 },
      'long 0 c 1 60 12M * 0 0 AAAAACGAAAAA * MM:Z:C+m?,0; ML:B:C,255',
      'silent 0 c 5 60 8M * 0 0 ACGAACGA * MM:Z:C+m?,1; ML:B:C,255',
      'late 0 c 5 60 8M * 0 0 ACGAAAAA * MM:Z:C+m?,0; ML:B:C,255',
    ),
  });
  const command = 'modbam-pileup b.sam --no-filtering --edge-filter 3';
  t.same(await rows(`${command} | cut -f2,10,18`), ['5 1 2']);
  t.same(await rows(`${command} --newer-modkit | cut -f2,10,18`), ['5 1 1']);
  t.match(await run(`${command} --header`), /^chrom\t/);
  t.match(await run(`${command} --header --newer-modkit`), /^#chrom\t/);
});

t.test('--allow-non-primary adds records whose MN fits, but no duplicate', async (t) => {
  const read = (flag, more = '') => `r${flag} ${flag} c 1 60 4M * 0 0 ACGT * MM:Z:C+m?,0; ML:B:C,255${more}`;
  const reads = [read(0), read(256, ' MN:i:4'), read(2048, ' MN:i:4'), read(1024, ' MN:i:4'), read(2048, ' MN:i:9')];
  const { rows } = workspace(t, { 'b.sam': samText({ c: 4 }, reads) });
  t.same(await rows('modbam-pileup b.sam --no-filtering | cut -f10'), ['1']);
  t.same(await rows('modbam-pileup b.sam --no-filtering --allow-non-primary | cut -f10'), ['3']);
});

t.test('unaligned reads are not blamed on their tags', async (t) => {
  const { attempt } = workspace(t, { 'b.sam': samText({}, 'r 4 * 0 0 * * 0 0 ACGT * MM:Z:C+m?,0; ML:B:C,255') });
  const { stderr } = await attempt('modbam-pileup b.sam');
  t.match(stderr, 'align the reads first');
  t.notMatch(stderr, 'modbam-check');
});
