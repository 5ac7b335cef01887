import t from 'tap';
import { fastaText, naivePileup, pileupCells, randomReads, samText } from '../../support/modbam.js';
import { rowsOf, workspace } from '../../support/shell.js';

const data = randomReads('pileup');
const files = { 'a.sam': data.sam, 'a.fa': fastaText(data.genome) };
const joined = (rows) => rows.map((cells) => cells.join(' '));
const PILEUP = 'modbam-pileup --filter-threshold 0.6';
const isCpg = (chrom, position) => data.genome[chrom].slice(position, position + 2) === 'CG';

t.test('counts are those of a naive pileup, with duplex, implicit, N and untagged reads', async (t) => {
  const { attempt } = workspace(t, files);
  const { stdout, stderr } = await attempt(`cat a.sam | ${PILEUP}`);
  t.same(pileupCells(rowsOf(stdout)), joined(naivePileup(data, 0.6)));
  t.match(stderr, `skipped ${data.reads.filter(({ tags }) => tags.length === 0).length} records with no MM tag`);
});

t.test('combined strands add finished rows, and regions that split a CpG tile exactly', async (t) => {
  const { run } = workspace(t, files);
  const sums = new Map();
  for (const [chrom, position, code, strand, ...counts] of naivePileup(data, 0.6)) {
    const cpg = strand === '+' ? position : position - 1;
    const key = `${chrom} ${cpg} ${code} .`;
    if (code === 'm' && isCpg(chrom, cpg))
      sums.set(
        key,
        counts.map((count, index) => count + (sums.get(key)?.[index] ?? 0)),
      );
  }
  const command = `${PILEUP} --cpg --combine-strands --ref a.fa a.sam`;
  const whole = await run(command);
  t.same(
    pileupCells(rowsOf(whole)).filter((row) => row.includes(' m ')),
    [...sums].map(([key, counts]) => `${key} ${counts.join(' ')}`),
  );
  const cut = data.genome.one.indexOf('CG', 200) + 1;
  t.equal(await run(`for region in one:0-${cut} one:${cut}- two; do ${command} --region $region; done`), whole);
});

t.test('a phased pileup is a site table of the pileups of each haplotype', async (t) => {
  const { rows } = workspace(t, files);
  const expected = new Map();
  for (const haplotype of [1, 2]) {
    const reads = data.reads.filter((read) => read.haplotype === haplotype);
    for (const [chrom, position, code, strand, valid, mod] of naivePileup({ ...data, reads }, 0.6)) {
      if (code !== 'm') continue;
      const key = `${chrom} ${position} ${position + 1} m 1 ${strand}`;
      expected.set(key, (expected.get(key) ?? ['0 0', '0 0']).with(haplotype - 1, `${mod} ${valid}`));
    }
  }
  const found = await rows(`${PILEUP} --phased --binary a.sam | pileup-merge`);
  t.same(
    found.filter((row) => row.includes(' m ')).sort(),
    [...expected].map(([key, counts]) => `${key} ${counts.join(' ')}`).sort(),
  );
});

t.test('a read longer than a segment, with its CIGAR in a CG tag, is counted once everywhere', async (t) => {
  const repeats = 40_000;
  const read = `long 0 c 1 60 ${'2M14D'.repeat(repeats)} * 0 0 ${'CG'.repeat(repeats)} * MM:Z:C+m.; ML:B:C`;
  const { run } = workspace(t, { 'a.sam': samText({ c: 16 * repeats }, read) });
  const rows = await run(`modbam-retag a.sam | ${PILEUP} | cut -f 2,10,13`);
  t.equal(rows, Array.from({ length: repeats }, (_, index) => `${16 * index}\t1\t1\n`).join(''));
});

t.test("a tag's value cannot lead out of the folder", async (t) => {
  const read = (name, tag) => `${name} 0 c 1 60 2M * 0 0 CG * MM:Z:C+m?,0; ML:B:C,255${tag}`;
  const { run } = workspace(t, { 'a.sam': samText({ c: 9 }, read('a', ' RG:Z:../x'), read('b', '')) });
  t.equal(
    await run(`${PILEUP} --partition-tag RG --out-dir d a.sam && LC_ALL=C ls -A d`),
    '..%2Fx.bed\nungrouped.bed\n',
  );
});

t.test('hemi pairs the calls of one molecule', async (t) => {
  const read = (flag, ml) => `r ${flag} c 1 60 4M * 0 0 ACGT * MM:Z:C+m?,0;G-m?,0; ML:B:C,${ml}`;
  const reads = [
    read(0, '255,0'),
    read(16, '0,255'),
    read(0, '0,0'),
    read(0, '128,0'),
    'd 0 c 1 60 1M1D2M * 0 0 AGT *',
  ];
  const { rows } = workspace(t, { 'a.sam': samText({ c: 4 }, reads), 'a.fa': '>c\nACGT\n' });
  t.same(pileupCells(await rows('modbam-hemi --cpg --ref a.fa --filter-threshold 0.6 a.sam')), [
    'c 1 -,-,C . 3 1 1 2 1 1 0 0',
    'c 1 m,-,C . 3 2 1 1 1 1 0 0',
  ]);
});

t.test('bad input is an error, and thin output is explained', async (t) => {
  const read = (position, tags = '') => `r${position} 0 c ${position} 60 2M * 0 0 CG *${tags}`;
  const { refuses, attempt } = workspace(t, {
    'unsorted.sam': samText({ c: 9 }, read(5, ' MM:Z:C+m.; ML:B:C'), read(1)),
    'inferred.sam': samText({ c: 9 }, read(1, ' MM:Z:C+m.; ML:B:C')),
    'untagged.sam': samText({ c: 9 }, read(1)),
    'short.fa': '>c\nACGT\n',
  });
  await refuses(`${PILEUP} unsorted.sam`, /not sorted by position: read r1 at c:0/);
  await refuses(`${PILEUP} --cpg --ref short.fa inferred.sam`, /has 4 bases, and that of inferred.sam has 9/);
  await refuses(`modbam-retag inferred.sam | head -c -28 | ${PILEUP}`, /cut off/);
  t.match(
    (await attempt('modbam-pileup inferred.sam')).stderr,
    /the sample lists no call on C, so they are not filtered/,
  );
  t.match((await attempt('modbam-pileup untagged.sam')).stderr, /output is empty[^]*skipped 1 records with no MM tag/);
});

t.test('hemi counts a valid read whose tags are empty as having no call', async (t) => {
  const reads = ['MM:Z:C+m?,0;G-m?,0; ML:B:C,0,0', 'MM:Z:C+m?; ML:B:C', 'MM:Z:C+m?,7; ML:B:C,0'];
  const lines = reads.map((tags) => `r 0 c 1 60 4M * 0 0 ACGT * ${tags}`);
  const { rows } = workspace(t, { 'a.sam': samText({ c: 4 }, lines), 'a.fa': '>c\nACGT\n' });
  t.same(pileupCells(await rows('modbam-hemi --cpg --ref a.fa --no-filtering a.sam')), ['c 1 -,-,C . 1 1 1 0 0 0 0 1']);
});
