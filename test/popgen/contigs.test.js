// VCFs whose headers say little, or nothing true, about their contigs.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { Random } from '../../examples/simulate/random.js';
import { inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

const RECORDS = ['y 5 G 0/1', 'y 12 G 0/1', 'x 3 . END=7 0/0'];

t.test('with no length from anywhere, a contig ends at its last record', async (t) => {
  const bare = vcf({}, 'a', RECORDS);
  const { rows, run, refuses, fails } = inProcess(t, {
    'bare.vcf': bare,
    'named.vcf': bare.replace('#CHROM', '##contig=<ID=y>\n##contig=<ID=empty>\n##contig=<ID=x>\n#CHROM'),
    'bad.vcf': vcf({}, 'a', ['x 1 G 0/1', 'x 2 G 0/2']),
    'm.bed': tsv('z 0 2', 'x 0 9', 'y 0 6'),
    'x.sizes': tsv('x 9'),
  });
  const expected = ['y 1 10 default 1.0 1 1', 'y 11 12 default 1.0 1 1', 'x 1 7 default 0.0 5 0'];
  for (const file of ['bare.vcf', 'named.vcf']) {
    t.same(await rows(`vcf-diversity ${file} -w 10 | pop-pi`), expected);
    t.same(await rows(`vcf-diversity ${file} | bed-window -w 10 | pop-pi`), expected);
  }
  for (const source of ['gzip -c bare.vcf | vcf-diversity', 'vcf-diversity /dev/stdin < bare.vcf']) {
    t.equal(await run(`${source} -w 10 | pop-pi | tail -n +2`), tsv(...expected), source);
  }
  await refuses('cat bad.vcf | vcf-diversity > /dev/null', /stdin:4: "0\/2"/);
  await rows('vcf-diversity bare.vcf --region y:0-6 -o first.tsv');
  await rows('vcf-diversity bare.vcf --region y:6-99 -o second.tsv');
  t.same(await rows('bed-window -w 10 first.tsv second.tsv | pop-pi'), expected.slice(0, 2));
  t.same(await rows('vcf-diversity bare.vcf -c m.bed -w 20 | pop-pi'), [
    `y 1 12 default ${1 / 6} 6 1`,
    'x 1 9 default 0.0 9 0',
    'z 1 2 default 0.0 2 0',
  ]);
  await fails('vcf-diversity bare.vcf -g x.sizes', /bare.vcf:3: contig "y" is not in .*x.sizes/);
});

t.test("--genome-sizes replaces the header's lengths, with a warning", async (t) => {
  const { rows, pipe, fails } = inProcess(t, {
    'v.vcf': vcf({ x: 6 }, 'a', ['x 5 G 0/1']),
    'a.bg': tsv('x 0 10 9'),
    'g.sizes': tsv('x 10'),
    'same.sizes': tsv('x 6'),
    'short.sizes': tsv('x 3'),
  });
  await rows('depth-merge a.bg -m 1 -o m.tsv');
  await fails('vcf-diversity v.vcf -c m.tsv', /PLINK's are, give --genome-sizes/);
  t.match(await pipe('vcf-diversity v.vcf -c m.tsv -g g.sizes -w 99 | pop-pi'), {
    rows: ['x 1 10 default 0.1 10 1'],
    said: /replace those in the header .* x has 10 and not 6/,
  });
  t.notMatch((await pipe('vcf-diversity v.vcf -g same.sizes')).said, 'replace');
  await fails('vcf-diversity v.vcf -g short.sizes', /past the end of "x", which has 3 bases/);
});

t.test('contigs may come in any order, also when there are too many rows to keep waiting', async (t) => {
  // With a pair of columns for each of 200 samples, 6,000 records are more than is read ahead.
  const samples = Array.from({ length: 200 }, (_, at) => `s${at}`);
  const lengths = { u: 5, v: 7, big: 6000, x: 4, y: 9, z: 3 };
  const counts = { v: 2, big: 6000, x: 1, z: 3 };
  const calls = samples.map((_, at) => (at === 0 ? '0/1' : '0/0')).join(' ');
  const recordsOn = (chrom) => Array.from({ length: counts[chrom] }, (_, at) => `${chrom} ${at + 1} G ${calls}`);
  const { rows, write, path } = inProcess(t, {
    'a.bg': tsv(...Object.entries(lengths).map(([chrom, length]) => [chrom, 0, length, 9])),
  });
  await rows(`depth-merge ${'a.bg '.repeat(200)}--names ${samples} -m 1 --per-sample -o m.tsv`);
  await rows('zarr-write m.zarr m.tsv --chunk-size 1000');
  const expected = Object.entries(lengths).map(([chrom, length]) => `${chrom} ${counts[chrom] ?? 0} ${length}`);
  const random = new Random('order');
  const shuffled = () => Object.keys(counts).map((chrom) => [random.integer(0, 999), chrom]).sort(([a], [b]) => a - b).map(([, chrom]) => chrom); // prettier-ignore
  const orders = [['z', 'big', 'x', 'v'], ['v', 'big', 'x', 'z'], shuffled(), shuffled()]; // prettier-ignore
  for (const [at, order] of orders.entries()) {
    write('v.vcf', vcf(lengths, samples.join(' '), order.flatMap(recordsOn)));
    const found = await rows(`vcf-diversity v.vcf -c ${at % 2 ? 'm.tsv' : 'm.zarr'} -w 9000 -o w.tsv | pop-het`);
    const ofFirst = found.map((row) => row.split(' ')).filter((cells) => cells[3] === 's0');
    t.same(ofFirst.map((cells) => `${cells[0]} ${cells[5]} ${cells[6]}`).sort(), expected.toSorted(), order.join());
    const written = readFileSync(path('w.tsv'), 'utf8').match(/^\w+(?=\t)/gm);
    t.same(written, [...order, 'u', 'y'], "the file's order, then the contigs with no records");
  }
});

t.test('telomeres are skipped and counted', async (t) => {
  const { pipe } = inProcess(t, {
    'v.vcf': vcf({ x: 1, y: 1 }, 'a', ['x 0 G 0/1', 'x 1 G 0/1', 'x 2 G 0/1', 'y 0 G 0/1']).replace(
      '2\t.\tA',
      '2\t.\tN',
    ),
  });
  const { rows, said } = await pipe('vcf-diversity v.vcf | pop-pi');
  t.same(rows, ['x 1 1 default 1.0 1 1', 'y 1 1 default NaN 0 0']);
  t.match(said, /^3 records at position 0[^]*3 of the 4 records .* left out/);
});
