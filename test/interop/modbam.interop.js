// samtools reads what we write, and we read what it writes.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import t from 'tap';
import { fastaText, naivePileup, pileupCells, randomReads, samText } from '../support/modbam.js';
import { workspace } from '../support/shell.js';

const data = randomReads('interop', { count: 400, length: 60_000 });
const OTHER_TAGS = 'XA:A:q XI:i:-70000 XF:f:1.5 XH:H:1AE3 XS:B:S,1,2 XC:B:c,-1,2 XG:B:f,0.25 RG:Z:g'.replaceAll(
  ' ',
  '\t',
);
const sam = `${data.sam.replace('\n', '\n@RG\tID:g\n').replaceAll('\tHP:', `\t${OTHER_TAGS}\tHP:`)}lost\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n`;
const { run, rows, refuses, path, write, folder } = workspace(t, { 'a.sam': sam, 'a.fa': fastaText(data.genome) });
// With nowhere else to look, htslib never asks a server for a reference.
const SAMTOOLS = `REF_PATH=${folder}/none REF_CACHE=${folder}/none samtools`;
await run(`${SAMTOOLS} view --no-PG -b a.sam -o a.bam && ${SAMTOOLS} faidx a.fa`);
const OTHER_FIELDS = String.raw`sed -E 's/\tM[ML]:[^\t]*//g'`;

t.test('BAM output passes quickcheck, and keeps every other field byte for byte', async (t) => {
  const recordsOf = (name) => {
    const text = gunzipSync(readFileSync(path(name))).toString('latin1');
    return text.slice(text.indexOf('one_0\0') - 36);
  };
  await run(`${SAMTOOLS} view --no-PG -b -x MM -x ML a.bam -o bare.bam`);
  for (const command of ['modbam-adjust --ignore h a.bam', 'modbam-call a.bam', 'modbam-retag a.sam']) {
    await run(
      `${command} -o b.bam && ${SAMTOOLS} quickcheck b.bam && ${SAMTOOLS} view --no-PG -b -x MM -x ML b.bam -o c.bam`,
    );
    t.ok(recordsOf('c.bam') === recordsOf('bare.bam'), command);
  }
  t.equal(
    await run('modbam-retag --output-sam a.bam | grep -v ^@'),
    await run(`modbam-retag a.bam | ${SAMTOOLS} view`),
  );
});

t.test('repair follows the order of samtools sort -n', async (t) => {
  const names = ['00c9', '0a3f', '0a20', '10fc', '061e', '68ce', '0376', 'a'];
  write(
    'names.sam',
    samText(
      {},
      names.map((name) => `${name} 4 * 0 0 * * 0 0 ACG * MM:Z:C+m?,0; ML:B:C,9`),
    ),
  );
  await run(
    `${SAMTOOLS} sort -n names.sam -o donor.bam && ${SAMTOOLS} view -h donor.bam | grep -v ^00c9 > acceptor.sam`,
  );
  t.equal(
    await run(
      `modbam-repair -d donor.bam acceptor.sam -o r.bam && ${SAMTOOLS} quickcheck -u r.bam && ${SAMTOOLS} view -c r.bam`,
    ),
    '7\n',
  );
});

t.test('BAI, CSI and CRAI give the naive pileup of a region', async (t) => {
  const reads = data.reads.filter(({ chrom, start }) => chrom === 'two' && start > 32_000 && start < 36_000);
  const expected = naivePileup({ genome: { two: data.genome.two }, reads }, 0.6).filter(
    ([, at]) => at >= 32_700 && at < 35_000,
  );
  t.ok(expected.length > 50);
  await run(`cp a.bam bai.bam && cp a.bam csi.bam && ${SAMTOOLS} index bai.bam && ${SAMTOOLS} index -c -m 9 csi.bam`);
  await run(
    `${SAMTOOLS} view -C -T a.fa --output-fmt-option seqs_per_slice=20 a.bam -o crai.cram && ${SAMTOOLS} index crai.cram`,
  );
  const estimate = await run('modbam-pileup --print-thresholds -p 0.2 a.sam');
  for (const file of ['bai.bam', 'csi.bam', 'crai.cram']) {
    const found = await rows(`modbam-pileup --filter-threshold 0.6 --ref a.fa --region two:32700-35000 ${file}`);
    t.same(
      pileupCells(found),
      expected.map((cells) => cells.join(' ')),
      file,
    );
    t.equal(
      await run(`modbam-pileup --print-thresholds -p 0.2 --ref a.fa ${file}`),
      estimate,
      `${file} is sampled whole`,
    );
  }
});

t.test('CRAM gives the records that went into it, and only with their reference', async (t) => {
  const expected = await run(`modbam-retag a.bam | ${SAMTOOLS} view | sed 's/\tRG:Z:g//'`);
  for (const option of ['version=3.0', 'version=3.1', 'no_ref=1', 'embed_ref=1']) {
    await run(`${SAMTOOLS} view -C -T a.fa --output-fmt-option ${option} a.bam -o a.cram`);
    t.equal(
      await run(`cat a.cram | modbam-retag --ref a.fa | ${SAMTOOLS} view | sed 's/\tRG:Z:g//'`),
      expected,
      option,
    );
  }
  await run(
    `${SAMTOOLS} view -C -T a.fa a.bam -o a.cram && head -c -50 a.cram > cut.cram && tr AC CA < a.fa > other.fa`,
  );
  await refuses('modbam-check a.cram', /needs its reference/, 2);
  await refuses('modbam-check --ref other.fa a.cram', /is not the sequence that a.cram was written with/);
  await refuses('modbam-check --ref a.fa cut.cram', /is cut off/);
  const bytes = readFileSync(path('a.cram'));
  write('flipped.cram', bytes.with(bytes.length >> 1, bytes[bytes.length >> 1] ^ 1));
  await refuses('modbam-check --ref a.fa flipped.cram', /cannot be read as CRAM/);
});

t.test('a CIGAR too long for its field survives both ways', async (t) => {
  write(
    'long.sam',
    samText({ c: 200_000 }, `r 0 c 1 60 ${'2M1D'.repeat(40_000)} * 0 0 ${'CG'.repeat(40_000)} * MM:Z:C+m.; ML:B:C`),
  );
  const expected = await run(`grep -v ^@ long.sam | ${OTHER_FIELDS}`);
  t.ok(expected === (await run(`modbam-retag long.sam | ${SAMTOOLS} view | ${OTHER_FIELDS}`)), 'written');
  t.ok(
    expected === (await run(`${SAMTOOLS} view -b long.sam | modbam-retag --output-sam | grep -v ^@ | ${OTHER_FIELDS}`)),
    'read',
  );
});
