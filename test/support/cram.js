// Reads that use every way in which CRAM stores a record, and our reading of a file as lines of SAM.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openFasta } from '#lib/formats/fasta/fasta.js';
import { writeSamLine } from '#lib/formats/sam/format.js';
import { TextBuffer } from '#lib/formats/text/text-buffer.js';
import { silentReporter as report } from '#lib/io/reporter.js';
import { Reads } from '#lib/modbam/reads/reads.js';
import { WorkerPool } from '#lib/modbam/threads/pool.js';
import { Random } from '../../examples/simulate/random.js';
import { ROOT } from './paths.js';

export const cramFixture = (name) => readFileSync(join(ROOT, 'test/fixtures/cram', name));

export const recordLines = (sam) => sam.split('\n').filter((line) => line !== '' && !line.startsWith('@'));

/** `locus` is a contig's index, a start and an end. */
export async function linesOfReads(path, { fasta, locus, ignoreIndex } = {}) {
  const reference = fasta && (await openFasta(fasta, report));
  const reads = await Reads.open(path, { pool: new WorkerPool(1, report), reference, ignoreIndex, report });
  const out = new TextBuffer();
  for await (const records of reads.records(locus))
    for (const record of records) writeSamLine(out, record, reads.header.contigs);
  reference?.close();
  return recordLines(out.take().toString());
}

const TAGS = ['XA:A:q', 'XI:i:-70000', 'XF:f:1.5', 'XH:H:1AE3', 'XS:B:S,1,2', 'XC:B:c', 'XZ:Z:', 'XI:i:3', 'XU:Z:é'];

/** `{ genome, sam }`, sorted by position: single reads, pairs and triples, mapped or not, with every CIGAR operation. */
export function variedReads(seed, templateCount, length = 3000) {
  const random = new Random(seed);
  const lettersOf = (count, letters) => Array.from({ length: count }, () => random.pick(letters)).join('');
  const genome = Object.fromEntries(
    ['one', 'two', 'bare', 'three'].map((name) => [name, lettersOf(length, `${'ACGT'.repeat(20)}acgtNR`)]),
  );

  function mapped(chrom, start, clips = random.pick([[], ['3S', '9S'], ['2H4S', '1H']])) {
    const clipped = (clip) => lettersOf(Number(/(\d)S/.exec(clip)?.[1] ?? 0), 'ACGT');
    let [cigar, bases, end] = [clips[0] ?? '', clipped(clips[0]), start];
    for (let left = random.integer(1, 4); left > 0; left--) {
      const [run, size, kind] = [random.integer(4, 20), random.integer(1, 3), random.pick('IDNP')];
      for (let step = 0; step < run; step++, end++)
        bases += random.chance(0.08) ? random.pick('ACGTNY') : (genome[chrom][end]?.toUpperCase() ?? 'A');
      cigar += left > 1 ? `${run}M${size}${kind}` : `${run}M`;
      if (left > 1 && kind === 'I') bases += lettersOf(size, 'ACGT');
      if (left > 1 && 'DN'.includes(kind)) end += size;
    }
    const flag = random.pick([0, 16]);
    return { chrom, start, end, flag, cigar: cigar + (clips[1] ?? ''), bases: bases + clipped(clips[1]) };
  }
  const unmapped = (chrom, start) => ({ chrom, start, flag: 4, cigar: '*', bases: lettersOf(12, 'ACGTN') });

  const templates = [
    (chrom, start) => [mapped(chrom, start)],
    (chrom, start) => [{ ...mapped(chrom, start, []), flag: 256, bases: '*' }],
    (chrom) => [mapped(chrom, length - 3)],
    (chrom, start) => [mapped(chrom, start), mapped(chrom, start + random.integer(1, 60))],
    (chrom, start) => [mapped(chrom, start + random.integer(1, 9)), mapped(chrom, start)],
    (chrom, start) => [mapped(chrom, start), mapped(chrom, start)],
    (chrom, start) => Array(2).fill(mapped(chrom, start)),
    (chrom, start) => [0, 9, 20].map((shift) => mapped(chrom, start + shift)),
    (chrom, start) => [mapped(chrom, start), unmapped(chrom, start)],
    (chrom, start) => [mapped('one', start), mapped('three', start)],
    () => [unmapped('*', -1)],
    () => [unmapped('*', -1), unmapped('*', -1)],
  ];
  const records = Array.from({ length: templateCount }, (_, index) => {
    const place = [random.pick(['one', 'two', 'three']), random.integer(0, length - 160)];
    return recordsOf(`t${index}`, templates[index % templates.length](...place), random);
  }).flat();

  const order = [...Object.keys(genome), '*'];
  const lines = records
    .map((record) => ({ record, tie: random.integer(0, 99) }))
    .sort(
      (a, b) => order.indexOf(a.record[2]) - order.indexOf(b.record[2]) || a.record[3] - b.record[3] || a.tie - b.tie,
    )
    .map(({ record }) => record.join('\t'));
  const header = Object.keys(genome).map((name) => `@SQ\tSN:${name}\tLN:${length}`);
  return {
    genome,
    sam: `${['@HD\tVN:1.6\tSO:coordinate', ...header, '@RG\tID:g', '@RG\tID:h', ...lines].join('\n')}\n`,
  };
}

/** The fields of SAM for the reads of one template. */
function recordsOf(name, reads, random) {
  const isWhole = reads.length > 1 && reads.every(({ chrom, end }) => chrom === reads[0].chrom && end !== undefined);
  const span = Math.max(...reads.map(({ end }) => end)) - Math.min(...reads.map(({ start }) => start));
  const leftmost = reads.findIndex(({ start }) => reads.every((other) => other.start >= start));
  const sign = random.chance(0.2) ? -1 : 1;
  return reads.map(({ chrom, start, flag, cigar, bases }, index) => {
    const mate = reads.length > 1 ? reads[(index + 1) % reads.length] : undefined;
    const mateFlags = mate ? 1 | (index === 0 ? 64 : 128) | ((mate.flag & 20) << 1) : 0;
    const mateChrom = !mate || mate.chrom === '*' ? '*' : mate.chrom === chrom ? '=' : mate.chrom;
    const hasQualities = bases !== '*' && random.chance(0.8);
    return [
      ...[name, flag | mateFlags, chrom, start + 1, flag & 4 ? 0 : random.integer(0, 60), cigar],
      ...[mateChrom, (mate?.start ?? -1) + 1, isWhole ? sign * (index === leftmost ? span : -span) : 0],
      ...[bases, hasQualities ? bases.replace(/./g, () => random.pick('#5?I')) : '*'],
      ...TAGS.filter(() => random.chance(0.2)),
      ...(bases.includes('C') && !(flag & 16) ? ['MM:Z:C+m?,0;', `ML:B:C,${random.integer(0, 255)}`] : []),
      ...random.pick([[], ['RG:Z:g'], ['RG:Z:h']]),
    ];
  });
}
