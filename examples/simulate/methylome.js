// A simulated methylome: CpGs in islands and open sea, with differences planted in known windows.
import { Random } from './random.js';

export const WINDOW = 1000;
const PLANTED_EVERY = 40;
const PLANTED_SHIFT = 2.5;
const BETWEEN_SAMPLES = 0.25;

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
    const isPlanted = (start / WINDOW) % PLANTED_EVERY === PLANTED_EVERY / 2 && cpgs.length > 0;
    yield { start, end, cpgs, level, isIsland, shift: isPlanted ? -Math.sign(level) * PLANTED_SHIFT : 0 };
  }
}

/** One sample's reads: `{ chrom, position, strand, mod, valid }` for each covered cytosine, or for each CpG if `merged`. */
export function* callsOf(contigs, { id, isCase, depth, merged = false }) {
  const random = new Random(`sample ${id}`);
  for (const contig of contigs) {
    for (const { cpgs, level, shift } of windowsOf(contig)) {
      const fraction = 1 / (1 + Math.exp(-(level + (isCase ? shift : 0) + BETWEEN_SAMPLES * random.normal())));
      for (const cpg of cpgs) {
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
