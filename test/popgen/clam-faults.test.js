// Each of clam's faults, on an input small enough to work out by hand.
import t from 'tap';
import { multiTrackD4File } from '../../examples/simulate/d4.js';
import { basesOf, inProcess, vcf } from '../support/popgen.js';
import { siteTable, tsv } from '../support/shell.js';

const gvcf = (contigs, ...records) => vcf(contigs, 's', records, 'GT:DP:GQ');
const mask = (kind, contigs, columns, ...rows) =>
  siteTable({ meta: [`mask=${kind}`, ...contigs.map((contig) => `contig=${contig}`)], columns }, ...rows);
const DEPTHS = { 'a.bg': tsv('x 0 2 5', 'y 0 2 5'), 'b.bg': tsv('x 0 1 5', 'x 1 2 1', 'y 0 2 9') };

t.test('a gVCF record with no END covers its REF', async (t) => {
  const { rows } = inProcess(t, { 's.g.vcf': gvcf({ x: 8 }, 'x 1 G 0/1:7:30', 'x 4 ACG>A 0/1:9:30') });
  t.same(await rows('depth-merge s.g.vcf'), ['x 0 1 . 1 . 7', 'x 1 3 . 2 . 0', 'x 3 6 . 3 . 9', 'x 6 8 . 2 . 0']);
});

t.test("a population's heterozygosity comes from its own members", async (t) => {
  const { rows } = inProcess(t, {
    'v.vcf': vcf({ x: 1 }, 'a b c d', ['x 1 G 0/1 0/1 0/0 ./.']),
    'p.tsv': tsv('a P', 'b P', 'c Q', 'd Q'),
  });
  t.same(await rows('vcf-diversity v.vcf -p p.tsv | pop-het'), ['x 1 1  P 2 2 1.0   ', 'x 1 1  Q 0 1 0.0   ']);
});

t.test('the thresholds file applies, with or without a header, and its last line wins', async (t) => {
  const lines = ['y 0 1', 'y 6 inf'];
  const { rows } = inProcess(t, {
    ...DEPTHS,
    'bare.tsv': tsv(...lines),
    'head.tsv': tsv('contig min_depth max_depth', ...lines),
  });
  for (const file of ['bare.tsv', 'head.tsv']) {
    const found = await rows(`depth-merge a.bg b.bg | depth-callable -m 1 --thresholds-file ${file}`);
    t.same(found, ['x 0 2 . 2 . 2', 'y 0 2 . 2 . 1']);
  }
});

t.test('--include and --exclude apply to depth, and exclusion wins', async (t) => {
  const { rows, pipe } = inProcess(t, { ...DEPTHS, 'only.txt': ' y \n\n' });
  t.same(await rows('depth-merge a.bg -i x,y -x x'), ['y 0 2 . 2 . 5']);
  t.same(await rows('depth-merge a.bg --exclude-file only.txt'), ['x 0 2 . 2 . 5']);
  const { text, rows: kept } = await pipe('depth-merge a.bg | depth-callable --include-file only.txt');
  t.same(kept, ['y 0 2 . 2 . 1']);
  t.same(text.match(/##contig=.*/g), ['##contig=y:2']);
});

t.test('every track of a D4 file is read, under its own name', async (t) => {
  const track = (name, depth) => [name, [{ name: 'x', depths: [depth] }]];
  const { pipe } = inProcess(t, { 'both.d4': multiTrackD4File([track('one', 3), track('two', 900)]) });
  t.match((await pipe('depth-merge both.d4')).text, '\tone:depth\ttwo:depth\nx\t0\t1\t.\t1\t.\t3\t900\n');
});

t.test('--per-sample heeds the proportion and the mean depth', async (t) => {
  const { rows } = inProcess(t, DEPTHS);
  const bases = async (flags) =>
    basesOf(await rows(`depth-merge a.bg b.bg | depth-callable --per-sample -m 2 ${flags}`));
  t.same(await bases('-d 1'), ['x 1 1', 'x 0 0', 'y 1 1', 'y 1 1']);
  t.same(await bases('--min-mean-depth 3 --max-mean-depth 5'), ['x 1 1', 'x 1 0', 'y 0 0', 'y 0 0']);
});

t.test("windows ignore the mask's chunks, and last bases count", async (t) => {
  const { rows } = inProcess(t, { 'a.bg': tsv('x 0 7 9'), 'v.vcf': vcf({ x: 7 }, 'a', ['x 4 G 0/1', 'x 7 G 0/1']) });
  await rows('depth-merge a.bg -m 1 | zarr-write m.zarr --chunk-size 4');
  t.same(await rows('vcf-diversity v.vcf -c m.zarr | bed-window -w 3 | pop-pi'), [
    'x 1 3 default 0.0 3 0',
    `x 4 6 default ${1 / 3} 3 1`,
    'x 7 7 default 1.0 1 1',
  ]);
});

t.test('overlapping regions each get a record, and a contig with no records has rows', async (t) => {
  const { rows, pipe } = inProcess(t, {
    'a.bg': tsv('w 0 4 9', 'x 0 8 9'),
    'v.vcf': vcf({ w: 4, x: 8 }, 'a', ['x 4 G 0/1']),
    'r.bed': tsv('w 0 4', 'x 0 4', 'x 3 8'),
  });
  await rows('depth-merge a.bg -m 1 | zarr-write m.zarr --chunk-size 5');
  const expected = ['w 1 4 default 0.0 4 0', 'x 1 4 default 0.25 4 1', 'x 4 8 default 0.2 5 1'];
  t.same(await rows('vcf-diversity v.vcf -c m.zarr | bed-window --regions r.bed | pop-pi'), expected);
  t.match(await pipe('vcf-diversity v.vcf -c m.zarr --regions-file r.bed | pop-pi'), {
    rows: expected,
    said: /no records .* of w,/,
  });
});

t.test("a mask's columns are matched to populations by name", async (t) => {
  const { rows, fails } = inProcess(t, {
    'm.tsv': mask('population_counts', ['x:1'], 'Q:callable P:callable', 'x 0 1 . 1 . 2 1'),
    'v.vcf': vcf({ x: 1 }, 'a b c', []),
    'p.tsv': tsv('a P', 'b Q', 'c Q'),
    'other.tsv': tsv('a P', 'b R', 'c R'),
  });
  t.same(await rows('vcf-diversity v.vcf -c m.tsv -p p.tsv | pop-pi'), ['x 1 1 P 0.0 1 0', 'x 1 1 Q 0.0 6 0']);
  await fails('vcf-diversity v.vcf -c m.tsv -p other.tsv', /has no population "R"/);
});

t.test('second and later ALT alleles count', async (t) => {
  const { rows } = inProcess(t, { 'v.vcf': vcf({ x: 1 }, 'a b', ['x 1 C,G 0/2 1/2']) });
  t.same(await rows('vcf-diversity v.vcf | pop-pi'), [`x 1 1 default ${5 / 6} 6 5`]);
  t.same(await rows('vcf-diversity v.vcf | pop-het'), ['x 1 1  default 2 2 1.0   ']);
});

t.test('each contig has its own ploidy, however high', async (t) => {
  const { rows } = inProcess(t, {
    'm.tsv': mask('population_counts', ['x:2', 'y:2'], 'default:callable', 'x 0 2 . 2 . 2', 'y 0 2 . 2 . 2'),
    'v.vcf': vcf({ x: 2, y: 2 }, 'a b', ['x 2 G . 0/0/0/0', 'y 2 G 0 0']),
  });
  const comparisons = (await rows('vcf-diversity v.vcf -c m.tsv | pop-pi')).map((row) => row.split(' ')[5]);
  t.same(comparisons, ['28', '6', '1', '1']);
});

t.test("a sample's overlapping ROH count once, and a contig with none has the totals", async (t) => {
  const { pipe } = inProcess(t, {
    'm.tsv': mask('population_counts', ['x:10', 'y:10'], 'default:callable', 'x 0 10 . 10 . 2', 'y 0 10 . 10 . 2'),
    'v.vcf': vcf({ x: 10, y: 10 }, 'a b', ['x 4 G 0/1 0/1', 'y 4 G 0/1 0/1']),
    'roh.bed': tsv('x 0 5 a', 'x 2 6 a', 'x 0 9 stranger'),
  });
  t.match(await pipe('vcf-diversity v.vcf -c m.tsv --roh roh.bed -w 10 | pop-het'), {
    rows: [`x 1 10  default 2 20 0.1 1 14 ${1 / 14}`, 'y 1 10  default 2 20 0.1 2 20 0.1'],
    said: /1 runs of homozygosity .*stranger[^]*too low/,
  });
});

t.test('a gVCF contig with no records has depth 0', async (t) => {
  const { rows } = inProcess(t, { 's.g.vcf': gvcf({ w: 3, x: 2 }, 'x 1 <NON_REF> END=2 0/0:7:30') });
  t.same(await rows('depth-merge s.g.vcf'), ['w 0 3 . 3 . 0', 'x 0 2 . 2 . 7']);
});
