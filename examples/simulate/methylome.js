// A simulated methylome: CpGs in islands and open sea, with differences planted in known places.
import { Random } from './random.js';

export const WINDOW = 1000;
const PLANTED_EVERY = 40_000;
const PLANTED_SHIFT = 2.5;
const LEAST_CPGS = 3;
/** A sample departs from its group by this much in log odds, and anew after about NOISE_REACH bases. */
const BETWEEN_SAMPLES = 0.25;
const NOISE_REACH = 1000;

/**
 * A contig's DMRs, of 500 to 4,000 bases and at least three CpGs, which start at any base. `shift` is how the cases' log odds differ: they gain
 * methylation where the DMR touches an island, and lose it elsewhere.
 */
export function dmrsOf(contig) {
  const random = new Random(`DMRs ${contig.name}`);
  const windows = [...windowsOf(contig)];
  return Array.from({ length: Math.floor(contig.length / PLANTED_EVERY) }, (_, index) => {
    const start = index * PLANTED_EVERY + random.integer(18_000, 24_000);
    const nearby = windows.slice(Math.floor(start / WINDOW), Math.floor(start / WINDOW) + 6);
    const cpgs = nearby.flatMap(({ cpgs }) => cpgs).filter((cpg) => cpg >= start);
    const end = Math.max(start + Math.round(500 * 8 ** random.uniform()), cpgs[LEAST_CPGS - 1] + 2);
    const isGain = nearby.some((window) => window.isIsland && window.start < end);
    return { start, end, shift: isGain ? PLANTED_SHIFT : -PLANTED_SHIFT };
  });
}

export function shiftAt(dmrs, position) {
  const dmr = dmrs[Math.floor(position / PLANTED_EVERY)];
  return dmr && position >= dmr.start && position < dmr.end ? dmr.shift : 0;
}

/** The windows of a contig, the same for every sample. Levels are log odds. */
export function* windowsOf({ name, length }) {
  const random = new Random(`genome ${name}`);
  for (let start = 0; start < length; start += WINDOW) {
    const isIsland = random.chance(0.04);
    const level = (isIsland ? -2.5 : 1.4) + 0.5 * random.normal();
    const cpgs = [];
    const end = Math.min(start + WINDOW, length);
    const gap = () => 2 + Math.floor(-Math.log(random.uniform()) * (isIsland ? 15 : 130));
    for (let position = start + gap(); position < end - 2; position += gap()) cpgs.push(position);
    yield { start, end, cpgs, level, isIsland };
  }
}

/** One sample's reads: `{ chrom, position, strand, mod, valid }` for each covered cytosine, or for each CpG if `merged`. */
export function* callsOf(contigs, { id, isCase, depth, merged = false }) {
  const random = new Random(`sample ${id}`);
  for (const contig of contigs) {
    const dmrs = isCase ? dmrsOf(contig) : [];
    let [noise, noiseEnd] = [0, 0];
    for (const { cpgs, level } of windowsOf(contig)) {
      for (const cpg of cpgs) {
        if (cpg >= noiseEnd)
          [noise, noiseEnd] = [BETWEEN_SAMPLES * random.normal(), cpg - NOISE_REACH * Math.log(random.uniform())];
        const fraction = 1 / (1 + Math.exp(-(level + shiftAt(dmrs, cpg) + noise)));
        for (const strand of merged ? '.' : '+-') {
          const valid = Math.round(depth * Math.exp(0.35 * random.normal()));
          const mod = random.binomial(valid, fraction);
          if (random.chance(0.98))
            yield { chrom: contig.name, position: strand === '-' ? cpg + 1 : cpg, strand, mod, valid };
        }
      }
    }
  }
}

/** Bases that have a CG at the contig's CpGs and nowhere else. */
export function sequenceOf(contig) {
  const random = new Random(`bases ${contig.name}`);
  const bases = [];
  while (bases.length < contig.length) bases.push(random.pick(bases.at(-1) === 'C' ? 'ACT' : 'ACGT'));
  for (const { cpgs } of windowsOf(contig)) for (const cpg of cpgs) bases.splice(cpg, 2, 'C', 'G');
  return bases.join('');
}

/** Half controls, half cases. */
export function cohortOf(size) {
  return Array.from({ length: size }, (_, index) => {
    const isCase = index >= size / 2;
    const condition = isCase ? 'case' : 'control';
    const number = (index % (size / 2)) + 1;
    return { id: `${condition}_${number}`, condition, isCase, age: 38 + ((index * 17) % 29), batch: 'ab'[number % 2] };
  });
}

export function sampleSheetOf(samples) {
  const rows = samples.map(({ id, condition, age, batch }) => [id, condition, age, batch]);
  return ['sample_id,condition,age,batch', ...rows, ''].join('\n');
}
