// Seeded random reads as SAM, built from their calls, and naive answers worked out from those calls.
import { Random } from '../../examples/simulate/random.js';

const COMPLEMENTS = { A: 'T', C: 'G', G: 'C', T: 'A', N: 'N' };
export const reverseComplement = (bases) =>
  [...bases]
    .map((base) => COMPLEMENTS[base])
    .reverse()
    .join('');

/** Each is the entries of one read: base, strand, codes and mode. */
const MODELS = ['C+hm?', 'C+m?', 'C+m. A+a.', 'C+hm.', 'C+hm? G-hm?', 'A+a? T-a?', 'C+m? C-o?', 'N+n?', ''];

export function samText(contigs, ...lines) {
  const header = Object.entries(contigs).map(([name, bases]) => `@SQ\tSN:${name}\tLN:${bases.length ?? bases}\n`);
  return `@HD\tVN:1.6\n${header.join('')}${lines
    .flat()
    .map((line) => `${line.replaceAll(' ', '\t')}\n`)
    .join('')}`;
}

export const fastaText = (contigs) =>
  Object.entries(contigs)
    .map(([name, bases]) => `>${name}\n${bases}\n`)
    .join('');

/** `{ genome, reads, sam }`. A read has `columns`, for the reference positions that it spans, and `calls`. */
export function randomReads(seed, { count = 150, length = 600, models = MODELS } = {}) {
  const random = new Random(seed);
  const basesOf = (size) =>
    Array.from({ length: size }, () => random.pick(['A', 'C', 'G', 'T', 'CG']))
      .join('')
      .slice(0, size);
  const genome = { one: basesOf(length), two: basesOf(length) };
  const reads = Object.keys(genome).flatMap((chrom) =>
    Array.from({ length: count / 2 }, () => random.integer(0, length - 150))
      .sort((a, b) => a - b)
      .map((start, index) => {
        const read = {
          name: `${chrom}_${index}`,
          chrom,
          start,
          isReverse: random.chance(0.5),
          haplotype: random.integer(1, 3),
        };
        Object.assign(read, align(random, genome[chrom], start, basesOf));
        return Object.assign(read, call(random, read, random.pick(models)));
      }),
  );
  const lines = reads.map(({ name, isReverse, chrom, start, cigar, bases, haplotype, tags }) =>
    [
      name,
      isReverse ? 16 : 0,
      chrom,
      start + 1,
      60,
      cigar,
      '* 0 0',
      bases,
      'I'.repeat(bases.length),
      `HP:i:${haplotype}`,
      ...tags,
    ].join(' '),
  );
  return { genome, reads, sam: samText(genome, lines) };
}

function align(random, reference, start, basesOf) {
  const columns = new Map();
  let [cigar, bases, position] = ['2S', basesOf(2), start];
  for (let left = random.integer(1, 5); left > 0; left--) {
    const [run, size, kind] = [random.integer(5, 24), random.integer(1, 4), left > 1 ? random.pick('IDN') : 'S'];
    for (let step = 0; step < run; step++, position++) {
      columns.set(position, bases.length);
      bases += random.chance(0.06) ? random.pick('ACGTN') : reference[position];
    }
    cigar += `${run}M${size}${kind}`;
    if ('IS'.includes(kind)) bases += basesOf(size);
    else for (let step = 0; step < size; step++, position++) if (kind === 'D') columns.set(position, 'deleted');
  }
  return { cigar, bases, columns };
}

function call(random, { bases, isReverse }, model) {
  const forward = isReverse ? reverseComplement(bases) : bases;
  const [calls, ml] = [[], []];
  let mm = '';
  for (const [head, letter, strand, names, mode] of model.matchAll(/(\w)([+-])(\w+)([?.])/g)) {
    const codes = names.match(/\d+|./g);
    mm += head;
    let skipped = 0;
    [...forward].forEach((base, position) => {
      if (letter !== 'N' && base !== letter) return;
      const isListed = base !== 'N' && random.chance(0.7);
      let room = 254;
      const bytes = codes.map(() => room - (room -= random.integer(0, room)));
      if (isListed) ml.push(...bytes);
      mm += isListed ? `,${skipped}` : '';
      skipped = isListed ? 0 : skipped + 1;
      if (!isListed && mode === '?') return;
      calls.push({
        position,
        offset: isReverse ? bases.length - 1 - position : position,
        strand,
        referenceStrand: (strand === '+') === isReverse ? '-' : '+',
        base: strand === '+' ? base : COMPLEMENTS[base],
        isInferred: !isListed,
        probabilities: codes.map((code, index) => [code, isListed ? (bytes[index] + 0.5) / 256 : 0]),
      });
    });
    mm += ';';
  }
  return { calls, tags: model === '' ? [] : [`MM:Z:${mm}`, `ML:B:${['C', ...ml].join(',')}`] };
}

/** `[state, confidence]`, with `-` for canonical. */
export function likeliest({ probabilities }) {
  const canonical = ['-', probabilities.reduce((rest, [, probability]) => rest - probability, 1)];
  return [...probabilities, canonical].reduce((best, state) => (state[1] >= best[1] ? state : best));
}

/** Rows of chrom, position, code, strand, then valid, mod, canonical, other, delete, fail, diff and nocall. */
export function naivePileup({ genome, reads }, threshold) {
  const rows = [];
  for (const [chrom, { length }] of Object.entries(genome)) {
    for (let position = 0; position < length; position++) {
      const over = reads.filter((read) => read.chrom === chrom && read.columns.has(position));
      for (const strand of '+-') {
        const events = over.flatMap((read) => eventsAt(read, position, strand, threshold));
        const count = (pattern) => events.filter((event) => new RegExp(`^${pattern}$`).test(event)).length;
        const carried = over.flatMap(({ calls }) =>
          calls
            .filter(({ referenceStrand }) => referenceStrand === strand)
            .flatMap(({ base, probabilities }) => probabilities.map(([code]) => code + base)),
        );
        for (const [code, base] of [...new Set(carried)].sort()) {
          const [valid, mod, canonical] = ['.', code, '-'].map((state) => count(`pass ${base} ${state}`));
          const rest = [count('delete'), count('fail'), count(`(pass|nocall) [^${base}].*`), count(`nocall ${base}`)];
          if (valid > 0)
            rows.push([chrom, position, code, strand, valid, mod, canonical, valid - mod - canonical, ...rest]);
        }
      }
    }
  }
  return rows;
}

function eventsAt({ columns, calls, bases, isReverse }, position, strand, threshold) {
  const offset = columns.get(position);
  const isOwn = strand === (isReverse ? '-' : '+');
  const here = calls.filter((each) => each.offset === offset);
  if (offset === 'deleted') return isOwn ? ['delete'] : [];
  if (here.length === 0)
    return isOwn && bases[offset] !== 'N' ? [`nocall ${isReverse ? COMPLEMENTS[bases[offset]] : bases[offset]}`] : [];
  return here
    .filter(({ referenceStrand }) => referenceStrand === strand)
    .map((each) => (likeliest(each)[1] >= threshold ? `pass ${each.base} ${likeliest(each)[0]}` : 'fail'));
}

/** The same columns of a bedMethyl. */
export const pileupCells = (rows) =>
  rows.map((row) => [0, 1, 3, 5, 9, 11, 12, 13, 14, 15, 16, 17].map((column) => row.split(' ')[column]).join(' '));
