// Nanopore-like reads of the cohort's genome: four phased samples, duplex reads, and trimmed reads to repair.
import { join } from 'node:path';
import { writeLines } from '../files.js';
import { cohortOf, dmrsOf, sequenceOf, shiftAt, WINDOW, windowsOf } from '../methylome.js';
import { Random } from '../random.js';
import { modificationTags, readsOver, writeBam } from '../reads.js';
import { CONTIGS } from './cohort.js';

export const SAMPLES = cohortOf(4);
/** Reads cover only this much of each contig, which keeps the files small. */
export const COVERED = 65_000;
/** On the first contig, haplotype 1 is methylated here and haplotype 2 is not. */
const IMPRINTED = { start: 30_000, end: 33_000 };

const isImprinted = (contig, position) => contig.id === 0 && position >= IMPRINTED.start && position < IMPRINTED.end;

export default async function simulateReads(folder) {
  const path = (name) => join(folder, name);
  const contigs = CONTIGS.map((contig, id) => ({
    id,
    windows: [...windowsOf(contig)],
    dmrs: dmrsOf(contig),
    bases: Buffer.from(sequenceOf(contig).slice(0, COVERED)),
  }));

  function readsOf({ id, isCase, depth, isDuplex }) {
    const random = new Random(`reads ${id}`);
    const tagsOn = (contig) => (read, isReverse) => {
      const haplotype = random.integer(1, 2);
      const isMethylated = (position) => {
        const { level } = contig.windows[Math.floor(position / WINDOW)];
        return isImprinted(contig, position)
          ? haplotype === 1
          : random.chance(1 / (1 + Math.exp(-level - (isCase ? shiftAt(contig.dmrs, position) : 0))));
      };
      const phase = random.chance(0.9) ? [Buffer.from('HPC'), Buffer.of(haplotype)] : [];
      return [...phase, ...modificationTags(random, read, { isReverse, isMethylated, isDuplex })];
    };
    return contigs.flatMap((contig) => [
      ...readsOver(random, contig, { depth, readLength: 4000, tagsOf: tagsOn(contig) }),
    ]);
  }

  for (const sample of SAMPLES) await writeBam(path(`${sample.id}.bam`), CONTIGS, readsOf({ ...sample, depth: 20 }));
  await writeBam(path('duplex.bam'), CONTIGS, readsOf({ id: 'duplex', depth: 6, isDuplex: true }));

  const whole = readsOf({ id: 'untrimmed', depth: 1 });
  await writeBam(path('untrimmed.bam'), CONTIGS, whole, 'queryname');
  await writeBam(path('trimmed.bam'), CONTIGS, whole.map(withoutClips), 'queryname');

  const [{ windows }] = contigs;
  const sites = windows.slice(0, COVERED / WINDOW).flatMap(({ cpgs, level }) => cpgs.map((cpg) => ({ cpg, level })));
  await writeLines(
    path('reads-truth.bed'),
    sites,
    ({ cpg, level }) => `chr1\t${cpg}\t${cpg + 1}\t${level > 0 ? 'm' : '-'}\t0\t+`,
  );
}

function withoutClips(read) {
  const [from, to] = [read.cigar[0] >> 4, -(read.cigar.at(-1) >> 4)];
  return {
    ...read,
    cigar: read.cigar.slice(1, -1),
    bases: read.bases.subarray(from, to),
    qualities: read.qualities.subarray(from, to),
    tags: [],
  };
}
