// Simulated long reads with modification tags, and an indexed BAM to hold them.
import { writeFile } from 'node:fs/promises';
import { encodeRecord } from '#lib/formats/bam/encode.js';
import { encodeBamHeader } from '#lib/formats/bam/header.js';
import { ContigIndex } from '#lib/formats/tabix/binning.js';
import { BED_LAYOUT, encodeIndex } from '#lib/formats/tabix/encode.js';
import { BgzfSink } from '#lib/io/write/bgzf-sink.js';
import { openBinarySink } from '#lib/io/write/output.js';

const [A, C, G, T] = Buffer.from('ACGT');
const [MATCH, INSERTION, DELETION, SOFT_CLIP] = [0, 1, 2, 4];
const BASES_BETWEEN_ERRORS = 50;

/** A read of `reference` from `start` to `end`, with a few errors and clips. `origins` has each base's position, or -1. */
function sequenceRead(random, reference, start, end) {
  const bases = Buffer.allocUnsafe(2 * (end - start) + 64);
  const origins = new Int32Array(bases.length).fill(-1);
  const cigar = [];
  let length = 0;
  const operate = (kind, count) =>
    cigar.at(-1) % 16 === kind ? (cigar[cigar.length - 1] += 16 * count) : cigar.push(16 * count + kind);
  const invent = (kind, count) => {
    operate(kind, count);
    for (let left = count; left > 0; left--) bases[length++] = random.pick([A, C, G, T]);
  };
  invent(SOFT_CLIP, random.integer(1, 20));
  for (let position = start; position < end;) {
    const run = Math.min(end - position, 3 + Math.floor(-Math.log(random.uniform()) * BASES_BETWEEN_ERRORS));
    operate(MATCH, run);
    for (let left = run; left > 0; left--) bases[length] = reference[(origins[length++] = position++)];
    if (end - position < 4) continue;
    const [error, size] = [random.uniform(), random.integer(1, 2)];
    if (error < 0.3) invent(INSERTION, size);
    else if (error < 0.6) invent(MATCH, size);
    else operate(DELETION, size);
    if (error >= 0.3) position += size;
  }
  invent(SOFT_CLIP, random.integer(1, 20));
  return { position: start, cigar, bases: bases.subarray(0, length), origins };
}

/** The probability of a modification, as an ML byte: mostly near the truth. */
const byteFor = (random, isModified) => {
  const doubt = Math.floor(170 * random.uniform() ** 4);
  return isModified ? 255 - doubt : doubt;
};

/** Calls `visit` with the offset in SEQ of each `base` of the read as it was sequenced, and lists those it accepts. */
function skipList({ bases }, isReverse, [forward, reverse], visit) {
  const wanted = isReverse ? reverse : forward;
  let text = '';
  for (let step = 0, skipped = 0; step < bases.length; step++) {
    const offset = isReverse ? bases.length - 1 - step : step;
    if (bases[offset] !== wanted) continue;
    if (!visit(offset)) skipped++;
    else [text, skipped] = [`${text},${skipped}`, 0];
  }
  return text;
}

/**
 * MM and ML as a basecaller writes them: 5hmC and 5mC at each CpG, or with `allContexts`, those and 6mA wherever they
 * are not plainly absent. A duplex read has 5mC on its other strand too. `isMethylated` is given the CpG's position.
 */
export function modificationTags(random, read, { isReverse, isMethylated, allContexts, isDuplex }) {
  const { bases, origins } = read;
  const cpgAt = (offset) => (bases[offset] === C ? bases[offset + 1] === G : bases[offset - 1] === C);
  const stateAt = (offset) =>
    origins[offset] >= 0 && cpgAt(offset) && isMethylated(origins[offset] - (bases[offset] === G));
  const [h, m, others] = [[], [], []];
  const cytosines = skipList(read, isReverse, [C, G], (offset) => {
    if (!cpgAt(offset) && !(allContexts && random.chance(0.2))) return false;
    m.push(byteFor(random, stateAt(offset)));
    return h.push(Math.floor((255 - m.at(-1)) * random.uniform() ** 8));
  });
  const mode = allContexts ? '.' : '?';
  let mm = `C+h${mode}${cytosines};C+m${mode}${cytosines};`;
  if (allContexts)
    mm += `A+a.${skipList(read, isReverse, [A, T], () => random.chance(0.2) && others.push(byteFor(random, random.chance(0.1))))};`;
  if (isDuplex)
    mm += `G-m?${skipList(read, isReverse, [G, C], (offset) => cpgAt(offset) && others.push(byteFor(random, stateAt(offset))))};`;
  const ml = Buffer.from(h.concat(m, others));
  return [Buffer.from(`MMZ${mm}\0MLBC`), Buffer.from(Uint32Array.of(ml.length).buffer), ml];
}

/** Reads over a contig `{ id, bases }`, by position. `tagsOf` gives a read's encoded tags. */
export function* readsOver(random, contig, { depth, readLength, tagsOf }) {
  const size = contig.bases.length;
  const gap = () => (-Math.log(random.uniform()) * readLength) / depth;
  for (let at = gap() - readLength, number = 1; at < size - 50; at += gap()) {
    const start = Math.max(0, Math.floor(at));
    const end = Math.min(size, Math.floor(at + readLength * Math.exp(0.6 * random.normal() - 0.18)));
    if (end - start < 50) continue;
    const read = sequenceRead(random, contig.bases, start, end);
    const isReverse = random.chance(0.5);
    const qualities = Buffer.allocUnsafe(read.bases.length);
    for (let offset = 0; offset < qualities.length; offset++) qualities[offset] = 10 + 30 * random.uniform();
    const name = `simulated_${contig.id}_${number++}`;
    yield { ...read, name, contig: contig.id, end, flag: isReverse ? 16 : 0, qualities, tags: tagsOf(read, isReverse) };
  }
}

/** Writes reads of contigs `{ name, length }`, with a `.bai` unless `order` says that they are not sorted by position. */
export async function writeBam(path, contigs, reads, order = 'coordinate') {
  const lines = contigs.map(({ name, length }) => `@SQ\tSN:${name}\tLN:${length}\n`).join('');
  const text = `@HD\tVN:1.6\tSO:${order}\n${lines}@CO\tsimulated reads\n`;
  const header = encodeBamHeader({
    text,
    contigs: contigs.map(({ name }) => name),
    lengths: contigs.map(({ length }) => length),
  });
  const sink = new BgzfSink(openBinarySink(path));
  const indexes = [];
  let offset = header.length;
  await sink.write(header);
  for (const read of reads) {
    const record = encodeRecord({
      mappingQuality: 60,
      mateContig: -1,
      matePosition: -1,
      templateLength: 0,
      ...read,
      name: Buffer.from(read.name),
    });
    (indexes[read.contig] ??= new ContigIndex('', offset)).add(
      read.position,
      read.end,
      offset,
      (offset += record.length),
    );
    await sink.write(record);
  }
  await sink.close();
  if (order !== 'coordinate') return;
  // After its header, a tabix index is laid out as a BAI is.
  const all = contigs.map((_, contig) => indexes[contig] ?? new ContigIndex('', 0));
  const { bytes } = encodeIndex(all, BED_LAYOUT, (at) => sink.virtualOffset(at));
  await writeFile(
    `${path}.bai`,
    Buffer.concat([Buffer.from('BAI\x01'), bytes.subarray(4, 8), bytes.subarray(36 + all.length)]),
  );
}
