import { gzipSync } from 'node:zlib';
import t from 'tap';
import { d4Tracks } from '#lib/formats/d4/tracks.js';
import { InputError } from '#lib/io/errors.js';
import { writeText } from '#lib/io/write/output.js';
import { d4File, multiTrackD4File } from '../../examples/simulate/d4.js';
import { Random } from '../../examples/simulate/random.js';
import { basesOf, inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

const random = new Random('depth');
function contig(name, length) {
  let depth = 0;
  const next = () => (depth = random.chance(0.3) ? random.pick([0, 1, 3, 7, 8, 63, 64, 500, 70_000]) : depth);
  return { name, depths: Array.from({ length }, next) };
}
const basesIn = (contigs, scale = 1) =>
  contigs.flatMap(({ name, depths }) => depths.map((depth) => `${name} ${depth / scale}`));
const bedGraphOf = (contigs) =>
  contigs
    .map(({ name, depths }) => depths.map((depth, at) => `${name}\t${at}\t${at + 1}\t${depth}\n`).join(''))
    .join('');

t.test('D4 in each layout, compression and region', async (t) => {
  const contigs = [contig('x', 17_001), contig('empty', 0), contig('y', 13)];
  const { rows, write, path } = inProcess(t);
  const same = async (command, expected) => t.equal(basesOf(await rows(command)).join(), expected.join(), command);
  const layouts = [
    { bits: 0, frameSize: 33 },
    { bits: 3, low: 1 },
    { bits: 11 },
    { values: [7, 500, 0, 3] },
    { bits: 0, deflate: true, frameSize: 4000 },
    { bits: 6, deflate: true, plainFirstBlock: true, frameSize: 4000 },
    { denominator: 8 },
  ];
  for (const layout of layouts) {
    write('s.d4', d4File(contigs, layout));
    await same('depth-merge s.d4', basesIn(contigs, layout.denominator));
    await same('depth-merge s.d4 --region x:16001-16100', basesIn(contigs, layout.denominator).slice(16_001, 16_100));
  }
  await writeText([d4File(contigs)], path('bgzf.d4.gz'));
  write('gzip.d4.gz', gzipSync(d4File(contigs)));
  for (const file of ['bgzf.d4.gz', 'gzip.d4.gz']) await same(`depth-merge ${file}`, basesIn(contigs));
});

t.test('a damaged D4 file never crashes, and a cut one is refused', async (t) => {
  const contigs = [contig('x', 300), contig('y', 50)];
  const outcome = (bytes) => {
    const data = { size: bytes.length, read: (target, at) => target.set(bytes.subarray(at, at + target.length)) };
    try {
      for (const track of d4Tracks(data, 's.d4')) {
        for (const [chrom, length] of track.lengths) track.open(chrom)(0, new Float64Array(Math.min(length, 400)));
      }
      return 'read';
    } catch (error) {
      return error instanceof InputError ? 'refused' : error.stack;
    }
  };
  for (const whole of [d4File(contigs, { frameSize: 100 }), multiTrackD4File([['a', contigs]], { deflate: true })]) {
    const cut = Array.from({ length: 200 }, () => outcome(whole.subarray(0, random.integer(0, whole.length - 1))));
    t.same([...new Set(cut)], ['refused']);
    const changed = Array.from({ length: 2000 }, () => {
      const bytes = Buffer.from(whole);
      bytes[random.integer(0, bytes.length - 1)] = random.integer(0, 255);
      return outcome(bytes);
    });
    t.same([...new Set(changed)].sort(), ['read', 'refused']);
  }
});

t.test('gVCF records are painted in order, and doubtful ones erase nothing', async (t) => {
  const depths = [new Array(400).fill(0), new Array(400).fill(0)];
  const records = [];
  for (let start = 0; start < 400; start += random.integer(0, 6)) {
    const end = start + random.pick([1, 1, 3, 40]);
    const calls = depths.map((track) => {
      const [depth, quality] = [random.pick([0, 4, 9, 70_000, '.']), random.pick([3, 10, 50, '.'])];
      if (depth !== '.' && quality >= 10) track.fill(depth, start, end);
      return `0/0:${quality}:${depth}`;
    });
    records.push(`x ${start + 1} <NON_REF> CIEND=1;END=${end} ${calls.join(' ')}`);
  }
  const { pipe } = inProcess(t, { 'joint.g.vcf': vcf({ x: 400 }, 'a b', [...records, 'y 1 G 0 0'], 'GT:GQ:DP') });
  const { rows, text, said } = await pipe('depth-merge joint.g.vcf --min-gq 10');
  t.same(
    basesOf(rows),
    depths[0].map((depth, at) => `x ${depth} ${depths[1][at]}`),
  );
  t.match(text, 'a:depth\tb:depth');
  t.match(said, /1 gVCF records on contigs that have no length[^]*no DP or MIN_DP[^]*GQ is missing[^]*GQ below 10/);
});

t.test('a gVCF of any caller gives its depth, and is held to the quality that it has', async (t) => {
  const { pipe, write } = inProcess(t);
  const depthsOf = async (format, ...calls) => {
    const blocks = calls.map((call, at) => `x ${2 * at + 1} <*> END=${2 * at + 2} ${call}`);
    write('s.g.vcf', vcf({ x: 2 * calls.length }, 's', blocks, format));
    const bases = basesOf((await pipe('depth-merge s.g.vcf --min-gq 10')).rows);
    return bases.map((base) => base.slice(2)).join('');
  };
  t.equal(await depthsOf('GT:GQ:MIN_DP', '0/0:10:7', '0/0:9:7'), '7700', 'DeepVariant');
  t.equal(await depthsOf('GT:DP', '0/0:7', '0/0:3'), '7733', 'bcftools');
  t.equal(await depthsOf('GT:DP:RGQ', '0/0:7:10', '0/0:7:9'), '7700', 'GenotypeGVCFs');
  t.equal(await depthsOf('GT:GQX:DP:MIN_DP', '0/0:10:7:5', '0/0:9:7:5'), '7700', 'Strelka');
  t.equal(await depthsOf('MIN_DP:DP', '5:7', '5:.', '5', '.:.'), '77555500', 'DP, else MIN_DP');
  const qualities = ['7:0:0:10', '7:10:10:9', '7:0:10:.', '7:10:9:.', '7:10', '7'];
  t.equal(await depthsOf('DP:GQX:RGQ:GQ', ...qualities), '770077007700', 'GQ, else RGQ, else GQX');
  await t.rejects(depthsOf('GT:MIN_DP', '0/0:-1'), /:4: column 10 .* not a call whose depth and quality are numbers/);
});

t.test('a gVCF that cannot give a true mask earns a warning', async (t) => {
  const { pipe, write } = inProcess(t);
  const said = async (format, records, edit = (text) => text) => {
    write('s.g.vcf', edit(vcf({ x: 99 }, 's', records, format)));
    return (await pipe('depth-merge s.g.vcf')).said;
  };
  const [first, last] = ['x 1 G 0/1:9:30', 'x 99 G 0/1:9:30'];
  const around = (call) => [first, `x 2 <*> END=98 ${call}`, last];
  t.equal(await said('GT:DP:GQ', around('0/0:9:30')), '');
  t.match(await said('GT:DP:GQ', around('0/0:.:30')), /1 of the 1 calls at invariant sites .* no DP or MIN_DP; have/);
  t.match(await said('GT:DP:GQ', around('0/0:9:0')), /1 of the 1 calls at invariant sites .* a lower --min-gq/);
  t.equal(await said('GT:DP:GQ', around('0/0:0:0')), '1 gVCF calls with GQ below 1', 'no reads are no loss');
  t.match(await said('GT:DP:GQ', [first, last]), 'seems to hold variants only');
  t.match(await said('GT:DP:GQ', []), 'has no rows, so its depth is 0');
  t.match(await said('GT:DP:GQ:MIN_DP', around('0/0:4:30:0')), '1 calls of reference blocks have a MIN_DP of 0');
  const withLen = (text) => text.replace('#CHROM', '##FORMAT=<ID=LEN,Number=1,Type=Integer>\n#CHROM');
  t.match(await said('GT:DP:GQ', around('0/0:9:30'), withLen), 'LEN is not read');
});

t.test('a gVCF with no contig lengths ends at its last record, and position 0 is skipped', async (t) => {
  const { pipe, rows } = inProcess(t, {
    's.g.vcf': vcf({}, 's', ['x 0 . 0/0:1', 'x 1 . END=5 0/0:7', 'x 2 G 0/1:3'], 'GT:DP'),
    'g.sizes': tsv('x 6'),
  });
  const runs = ['x 0 1 . 1 . 7', 'x 1 2 . 1 . 3', 'x 2 5 . 3 . 7'];
  const found = await pipe('depth-merge s.g.vcf');
  t.same(found.rows, runs);
  t.match(found.said, '1 records at position 0');
  t.same(await rows('depth-merge s.g.vcf -g g.sizes'), [...runs, 'x 5 6 . 1 . 0']);
});

t.test('files that only look like depths are named for what they are', async (t) => {
  const { pipe, rows, fails } = inProcess(t, {
    'bins.bed': tsv('x 0 6 0:1', 'x 6 9 1:inf'),
    'labels.txt': tsv('x 0 6 THIN', 'x 6 9 DEEP'),
    's.quantized.bed': tsv('x 0 6 1', 'x 6 9 2'),
    's.regions.bed': tsv('x 0 500 3.25'),
    'shuffled.txt': tsv(...[2, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13].map((start) => ['x', start, start + 1, 5])),
    'joined.txt': tsv('#CHROM POS a.bam b.bam', 'x 1 2 5', '#CHROM POS b.bam a.bam', 'y 1 5 2'),
    'alike.txt': tsv('#CHROM POS a.bam b.bam', 'x 1 2 5', '#CHROM POS a.bam b.bam', 'y 1 5 2'),
  });
  for (const file of ['bins.bed', 'labels.txt', 's.quantized.bed']) {
    await fails(`depth-merge ${file}`, /quantized BED; give mosdepth's per-base file/);
  }
  t.match((await pipe('depth-merge s.regions.bed')).said, 'the mean depths of regions');
  await fails('depth-merge shuffled.txt', /column 3 looks like an end/);
  await fails('depth-merge joined.txt', /joined.txt:3: this header names other samples/);
  t.same(await rows('depth-merge alike.txt'), ['x 0 1 . 1 . 2 5', 'y 0 1 . 1 . 5 2']);
});

t.test('a D4 file that declares an unknown compression is refused by name', async (t) => {
  const bytes = Buffer.from(d4File([contig('x', 9)], { deflate: true }));
  bytes.write('Zstd_v2', bytes.indexOf('Deflate'));
  await inProcess(t, { 's.d4': bytes }).fails('depth-merge s.d4', /of a kind that is not read, .*Zstd_v2/);
});

t.test('formats mix, whatever the order of their contigs', async (t) => {
  const [x, y] = [contig('x', 20_000), contig('y', 9)];
  const samtools = [y, x].flatMap(({ name, depths }) =>
    depths.flatMap((depth, at) => (depth ? [[name, at + 1, depth]] : [])),
  );
  const { pipe } = inProcess(t, {
    'a.per-base.bed': bedGraphOf([y, x]),
    'b.d4': d4File([x, y]),
    'c.txt': tsv(...samtools),
  });
  const { rows, text } = await pipe('depth-merge a.per-base.bed b.d4 c.txt');
  const expected = [x, y].flatMap(({ name, depths }) => depths.map((depth) => [name, depth, depth, depth].join(' ')));
  t.equal(basesOf(rows).join(), expected.join());
  t.match(text, 'a:depth\tb:depth\tc:depth');
  const counts = (row) => row?.replace(/ \d+ \d+ \. \d+/, '');
  t.notOk(
    rows.some((row, at) => counts(row) === counts(rows[at + 1])),
    'runs are joined',
  );
});

t.test('large text is shared among threads, to the same bytes', async (t) => {
  const long = (depth) => `${`#${'-'.repeat(1000)}\n`.repeat(2200)}x\t0\t5\t${depth}\n`;
  const { run } = inProcess(t, { 'a.bg': long(1), 'b.bg': long(2), 'c.bg': long(3) });
  t.equal(
    await run('depth-merge -t 2 a.bg b.bg c.bg <(echo x 1 4) | tail -n 2'),
    tsv('x 0 1 . 1 . 1 2 3 4', 'x 1 5 . 4 . 1 2 3 0'),
  );
});

t.test('four bare columns are told apart, and bad input is refused', async (t) => {
  const { rows, fails, write, path, pipe } = inProcess(t, {
    'spans.txt': tsv('x 0 2 5', 'x 2 3 6'),
    'bases.txt': tsv('x 1 20 5', 'x 2 20 6'),
    'named.txt': tsv('#CHROM POS dir/p.bam q.sorted.bam', 'x 1 2 5'),
    'one.txt': tsv('x 1 2 5'),
    'overlap.bg': tsv('x 0 5 1', 'x 4 6 1'),
    'again.bg': tsv('x 0 5 1', 'y 0 5 1', 'x 5 6 1'),
    'negative.bg': tsv('x 0 5 -1'),
    'chr.bg': tsv('chrx 0 5 1'),
    'g.sizes': tsv('x 4'),
    'two.d4': d4File([contig('x', 2)]),
    'three.d4': d4File([contig('x', 3)]),
    'extra.d4': d4File([contig('x', 2), contig('y', 2)]),
  });
  t.same(await rows('depth-merge spans.txt -g g.sizes'), ['x 0 2 . 2 . 5', 'x 2 3 . 1 . 6', 'x 3 4 . 1 . 0']);
  t.same(await rows('depth-merge bases.txt'), ['x 0 1 . 1 . 20 5', 'x 1 2 . 1 . 20 6']);
  t.match((await pipe('depth-merge named.txt')).text, 'p:depth\tq:depth');
  t.match((await pipe('depth-merge spans.txt chr.bg')).said, 'shares no contig');
  await fails('depth-merge one.txt', /give --format/);
  t.same(await rows('depth-merge one.txt --format samtools-depth'), ['x 0 1 . 1 . 2 5']);
  await fails('depth-merge overlap.bg', /overlap.bg:2: the row overlaps/);
  await fails('depth-merge again.bg', /again.bg:3: x comes again/);
  await fails('depth-merge negative.bg', /not a depth of 0 or more/);
  await fails('depth-merge two.d4 two.d4', /both give a sample named "two"/);
  await fails('depth-merge two.d4 three.d4', /contig "x" has 2 bases in .* and 3 in/);
  await fails('depth-merge two.d4 extra.d4', /contig "y" is in .*extra.d4 but not in/);
  await fails('depth-merge two.d4 spans.txt', /contig "x" reaches 3, past its length of 2/);
  write('s.csv', `population,file_path,sample_name\nP,${path('spans.txt')},first\nQ,${path('spans.txt')},second\n`);
  t.match(
    (await pipe('depth-merge -s s.csv | depth-callable -m 6')).text,
    'P:callable\tQ:callable\nx\t0\t2\t.\t2\t.\t0\t0\n',
  );
  await fails('depth-merge -s s.csv two.d4', /leave out the operands/);
});

t.test('callability follows the rule at every base, in one process or two', async (t) => {
  const depths = Array.from({ length: 300 }, () => Array.from({ length: 25 }, () => random.integer(0, 13)));
  const { rows, pipe, fails } = inProcess(t, {
    's.txt': tsv(...depths.map((row, at) => ['x', at + 1, ...row])),
    'p.tsv': tsv(...depths[0].slice(1).map((_, at) => `s_${at + 1} ${at % 2 ? 'Q' : 'P'}`), 'ghost Q'),
    'twice.tsv': tsv('s_1 P', 's_1 P'),
  });
  const expected = depths.map((row) => {
    const passing = row.map((depth) => depth >= 5 && depth <= 8);
    const total = row.reduce((sum, depth) => sum + depth);
    const passes = passing.filter(Boolean).length >= 7 && total >= 6 * 25 && total <= 7 * 25;
    const count = (parity) => passing.filter((ok, at) => passes && ok && at < 24 && at % 2 === parity).length;
    return `x ${count(0)} ${count(1)}`;
  });
  const flags = '-m 4.5 -M 8 -d 0.28 --min-mean-depth 6 --max-mean-depth 7 -p p.tsv';
  const piped = await pipe(`depth-merge s.txt | depth-callable ${flags}`);
  t.same(basesOf(piped.rows), expected);
  t.match(piped.said, /lists ghost[^]*no population holds s_25/);
  t.same(await rows(`depth-merge s.txt ${flags}`), piped.rows);
  await fails('depth-merge s.txt -p twice.tsv', /twice.tsv:2: sample "s_1" is listed twice/);
  await fails('depth-merge s.txt | bed-window -w 10 | depth-callable', /holds totals/);
  await fails('depth-merge s.txt -m 5 -M 4', /nothing could be callable/);
});

t.test('a gVCF whose header has another name than its file is pointed out', async (t) => {
  const records = ['x 1 <*> END=9 0/0:9:30'];
  const { pipe } = inProcess(t, { 'lane1.g.vcf': vcf({ x: 9 }, 'NA12878', records, 'GT:DP:GQ') });
  const { text, said } = await pipe('depth-merge lane1.g.vcf');
  t.match(text, 'lane1:depth');
  t.match(said, '"lane1" for "NA12878"; --names gives others');
  t.equal((await pipe('depth-merge lane1.g.vcf --names mother')).said, '');
});
