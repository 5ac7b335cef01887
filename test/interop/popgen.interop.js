import { createHash } from 'node:crypto';
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { depthsOf, individualsOf } from '../../examples/simulate/populations.js';
import { Random } from '../../examples/simulate/random.js';
import { CONTIGS } from '../../examples/simulate/sets/cohort.js';
import simulatePopulations from '../../examples/simulate/sets/populations.js';
import { ROOT } from '../support/paths.js';
import { vcf } from '../support/popgen.js';
import { tsv, workspace } from '../support/shell.js';

const { folder, run, rows, write } = workspace(t);
await simulatePopulations(folder);
const python = async (words) =>
  JSON.parse(await run(`python3 ${quote(join(ROOT, 'test/interop/popgen.py'))} ${words}`));

t.test('pi, dxy and Fst agree with scikit-allel, with missing calls', async (t) => {
  const expected = await python('statistics calls.vcf.gz pops.tsv 50000');
  t.ok(expected.missing > 1000, 'calls are missing');
  await run('bcftools view calls.vcf.gz | vcf-diversity -p pops.tsv | bed-window -w 50000 > windows.tsv');
  for (const [statistic, tool, labels] of [
    ['pi', 'pop-pi', 1],
    ['dxy', 'pop-dxy', 2],
    ['fst', 'fst-hudson', 2],
  ]) {
    const lines = (await rows(`${tool} windows.tsv`)).slice(1);
    const wrong = lines.filter((line) => {
      const [chrom, start, , ...cells] = line.split(' ');
      const theirs = expected[statistic][[chrom, start, ...cells.slice(0, labels)].join(' ')];
      return !(Math.abs(cells[labels] - theirs) < 1e-12);
    });
    t.equal(lines.length, Object.keys(expected[statistic]).length, `the windows of ${statistic}`);
    t.same(wrong, [], statistic);
  }
});

t.test('theta, D, both Fst, PBS and the spectrum agree with scikit-allel on random genotypes', async (t) => {
  const samples = individualsOf(['A', 'B', 'C'], 5);
  write('abc.tsv', tsv(...samples.map(({ id, population }) => [id, population])));
  // scikit-allel's theta, D and PBS are for complete calls with two alleles.
  for (const [missing, alts, tools] of [
    [0, 1, ['pop-theta', 'pop-pbs', 'fst-wc', 'fst-hudson', 'pop-sfs']],
    [0.3, 2, ['fst-wc', 'fst-hudson', 'pop-sfs']],
  ]) {
    const random = new Random(`scan ${missing}`);
    const records = Array.from({ length: 1200 }, (_, at) => {
      const shares = Array.from({ length: 3 }, () => (at % 3 === 0 ? random.uniform() ** 2 : 0));
      const allele = (sample) => (random.chance(shares[Math.floor(sample / 5)]) ? random.integer(1, alts) : 0);
      const calls = samples.map((_, sample) =>
        random.chance(missing) ? './.' : `${allele(sample)}/${allele(sample)}`,
      );
      return `x ${at + 1} C,G ${calls.join(' ')}`;
    });
    write('random.vcf', vcf({ x: 1200 }, samples.map(({ id }) => id).join(' '), records));
    const expected = await python('scan random.vcf abc.tsv 300 7');
    await run(
      'vcf-diversity random.vcf -p abc.tsv --stats theta,wc,fst,sfs --projection 7 | bed-window -w 300 > w.tsv',
    );
    for (const tool of tools) {
      const labels = { 'pop-theta': 1, 'pop-pbs': 3, 'pop-sfs': 3 }[tool] ?? 2;
      const lines = (await rows(`${tool} w.tsv`)).slice(1);
      const wrong = lines.filter((line) => {
        const [, start, , ...cells] = line.split(' ');
        const theirs = expected[[tool, ...cells.slice(0, labels), start].join(' ')];
        return !theirs.every((value, at) => Math.abs(cells[labels + at] - value) < 1e-10);
      });
      t.equal(lines.length, Object.keys(expected).filter((key) => key.startsWith(tool)).length, `the rows of ${tool}`);
      t.same(wrong, [], `${tool}, with ${missing} missing`);
    }
  }
});

t.test("pi under a BED agrees with scikit-allel's is_accessible", async (t) => {
  const random = new Random('accessible');
  const call = () => `${random.integer(0, 2)}/${random.integer(0, 1)}`;
  const records = Array.from({ length: 700 }, (_, at) => `x ${7 * at + 1} C,G ${call()} ${call()} ${call()}`);
  const intervals = Array.from({ length: 60 }, () => random.integer(0, 4900)).map((start) => ['x', start, start + 70]);
  write('complete.vcf', vcf({ x: 5000 }, 'a b c', records));
  write('callable.bed', tsv(...intervals, 'x 4990 5000'));
  const expected = await python('accessible complete.vcf callable.bed 1000');
  const lines = (await rows('vcf-diversity complete.vcf -c callable.bed -w 1000 | pop-pi')).slice(1);
  t.equal(lines.length, 5);
  for (const [chrom, start, , , pi] of lines.map((line) => line.split(' '))) {
    t.ok(Math.abs(pi - expected[`${chrom} ${start}`]) < 1e-12, `${chrom}:${start}`);
  }
});

t.test('the gVCF of bcftools gives what its all-sites VCF gives', async (t) => {
  const random = new Random('reads');
  const genome = Array.from({ length: 40_000 }, () => random.pick([...'ACGT'])).join('');
  write('ref.fa', `>x\n${genome}\n`);
  for (const sample of ['a', 'b']) {
    // There are no variants from 3,000 to 37,000, so that one block crosses the bins of an index, and no reads near 1,000.
    const isVariant = (at) => Math.abs(at - 20_000) > 17_000 && random.chance(0.01);
    const haplotypes = [0, 1].map(() => genome.replace(/./g, (base, at) => (isVariant(at) ? 'A' : base)));
    const starts = Array.from({ length: 3990 }, (_, at) => 10 * at).filter((start) => start < 900 || start > 1200);
    const reads = starts.map((start, at) => {
      const bases = haplotypes[at % 2].slice(start, start + 100);
      return [`r${at}`, 0, 'x', start + 1, 60, '100M', '*', 0, 0, bases, 'I'.repeat(100)];
    });
    write(`${sample}.sam`, tsv('@SQ SN:x LN:40000', ...reads));
  }
  await run('bcftools mpileup -a DP -f ref.fa a.sam b.sam -Ou -o reads.bcf && bcftools call -m reads.bcf -o all.vcf');
  await run('bcftools call -m -g 1 reads.bcf -Oz -o tbi.vcf.gz && cp tbi.vcf.gz csi.vcf.gz');
  await run('tabix -p vcf tbi.vcf.gz && bcftools index csi.vcf.gz');
  t.match(await run('bcftools view -H tbi.vcf.gz -r x:20000'), /^x\t\d{4}\t.*END=3\d{4}/, 'a long block');
  for (const flags of ['-w 700', '-w 700 --region x:1100-2950', '-w 700 --region x:33000-38000']) {
    const expected = await rows(`vcf-diversity all.vcf ${flags}`);
    for (const file of ['tbi.vcf.gz', 'csi.vcf.gz'])
      t.same(await rows(`vcf-diversity ${file} ${flags}`), expected, flags);
  }
  const mask = (source) => rows(`${source} | depth-merge --names a,b -g ref.fa.fai -m 1 --per-sample`);
  t.same(await mask('cat tbi.vcf.gz'), await mask('samtools depth -H a.sam b.sam'), 'and the mask of samtools depth');
});

t.test('zarr-python reads the three stores', async (t) => {
  const samples = individualsOf(['coast', 'forest'], 2).map(({ id }) => id);
  const bases = CONTIGS.flatMap((contig) => {
    const tracks = samples.map((id) => depthsOf(contig, id));
    return Array.from(tracks[0], (_, base) => tracks.map((track) => track[base]));
  });
  const callable = (depths) => depths.map((depth) => Number(depth >= 10));
  const stores = [
    { flags: '', type: 'uint32', columns: samples, cells: (depths) => depths },
    { flags: '-m 10 --per-sample', type: 'uint8', columns: samples, cells: callable },
    {
      flags: '-m 10',
      type: 'uint16',
      columns: ['coast', 'forest', 'island'],
      cells: (depths) =>
        [depths.slice(0, 2), depths.slice(2), []].map((group) => callable(group).filter(Boolean).length),
    },
  ];
  for (const { flags, type, columns, cells } of stores) {
    const files = samples.map((id) => `depth/${id}.d4`).join(' ');
    await run(`depth-merge ${files} -p pops.tsv ${flags} --binary | zarr-write s.zarr --force --chunk-size 250001`);
    const digest = createHash('sha256')
      .update(Uint32Array.from(bases.flatMap(cells)))
      .digest('hex');
    t.match(
      await python('store s.zarr'),
      { type, digest, metadata: { contigs: CONTIGS, column_names: columns } },
      type,
    );
  }
});
