// A simulated bacterial methylome: random bases, modified at planted motifs, with noise.
import { join } from 'node:path';
import { bedMethylLine, fastaRecord, writeLines } from './files.js';
import { Random } from './random.js';

export const PLANTED = [
  { code: 'a', sequence: 'GATC', offset: 1 },
  { code: 'm', sequence: 'CCWGG', offset: 1 },
  { code: 'a', sequence: 'GCACNNNNNNGTT', offset: 2 },
];

const CHOICES = { R: 'AG', Y: 'CT', W: 'AT', S: 'CG', K: 'GT', M: 'AC', B: 'CGT', D: 'AGT', H: 'ACT', V: 'ACG', N: 'ACGT' }; // prettier-ignore
const COMPLEMENT = { A: 'T', C: 'G', G: 'C', T: 'A' };
const CODES = { A: 'a', C: 'm' };
const choicesOf = (letter) => CHOICES[letter] ?? letter;

/** `copies` more of each motif are written into it, so that a short genome has enough of a long motif. */
export function bacterialGenome({ length, motifs = PLANTED, copies = 0, seed = 1 }) {
  const random = new Random(`bacterium ${seed}`);
  const bases = Array.from({ length }, () => random.pick('ACGT'));
  for (const { sequence } of motifs) {
    for (let copy = 0; copy < copies; copy++) {
      const at = random.integer(0, length - sequence.length);
      [...sequence].forEach((letter, place) => (bases[at + place] = random.pick(choicesOf(letter))));
    }
  }
  return bases.join('');
}

/**
 * A call for each A and C on both strands. `missed` of a motif's sites are not modified, `stray` of the other sites
 * are, and `partial` of all sites are modified in some cells only.
 */
function* bacterialCalls(genome, { motifs = PLANTED, missed = 0.03, stray = 0.002, partial = 0.01, seed = 1 } = {}) {
  const random = new Random(`bacterial calls ${seed}`);
  const strands = { '+': genome, '-': Array.from(genome, (base) => COMPLEMENT[base]).reverse().join('') }; // prettier-ignore
  const planted = { '+': sitesOf(strands['+'], motifs), '-': sitesOf(strands['-'], motifs) };
  for (let position = 0; position < genome.length; position++) {
    const strand = genome[position] in CODES ? '+' : '-';
    const at = strand === '+' ? position : genome.length - 1 - position;
    const isModified = planted[strand].has(at) ? !random.chance(missed) : random.chance(stray);
    const fraction = random.chance(partial) ? 0.4 : isModified ? 0.92 : 0.02;
    const valid = random.integer(12, 28);
    yield {
      chrom: 'chromosome',
      position,
      strand,
      code: CODES[strands[strand][at]],
      valid,
      mod: random.binomial(valid, fraction),
    };
  }
}

function sitesOf(bases, motifs) {
  return new Set(
    motifs.flatMap(({ sequence, offset }) => {
      const pattern = new RegExp(`(?=${[...sequence].map((letter) => `[${choicesOf(letter)}]`).join('')})`, 'g');
      return Array.from(bases.matchAll(pattern), ({ index }) => index + offset);
    }),
  );
}

/** Writes bacterium.fa and bacterium.bed.gz. */
export async function writeBacterium(folder, options) {
  const genome = bacterialGenome(options);
  await writeLines(join(folder, 'bacterium.fa'), [fastaRecord('chromosome', genome)]);
  await writeLines(join(folder, 'bacterium.bed.gz'), bacterialCalls(genome, options), bedMethylLine);
}
