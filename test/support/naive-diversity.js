// Random VCF records of five samples, and their diversity by the slowest and plainest way.
import { formatRatio } from '#lib/formats/popgen/ratio-table.js';
import { tsv } from './shell.js';

export const SAMPLES = ['a', 'b', 'c', 'd', 'e'];
const POPULATIONS = { P: [0, 3], Q: [1, 4], R: [2] };
const ROH = [['x', 100, 700, 'a'], ['x', 500, 900, 'a'], ['y', 10, 50, 'e']]; // prettier-ignore
export const SIDE_FILES = { 'p.tsv': tsv('a P', 'b Q', 'c R', 'd P', 'e Q'), 'roh.bed': tsv(...ROH) };

/** Its ALT alleles, of which some may be spanning deletions, and a call for each sample. */
export function randomRecord(random, ploidies, altCount = random.pick([0, 1, 1, 1, 2, 11])) {
  const alts = Array.from({ length: altCount }, () =>
    random.pick(['G', 'G', 'G', 'G', 'G', 'GT', '*', '*', '<*:DEL>']),
  );
  const allele = () => (random.chance(0.2) ? '.' : random.integer(0, altCount));
  return { alts, calls: ploidies.map((ploidy) => Array.from({ length: ploidy }, allele)) };
}

/** For `vcf`, with the FORMAT `GT:DP`. A record with an `end` is a reference block. */
export function recordLine(random, chrom, position, { alts, calls, end }) {
  const texts = calls.map((call) => call.join(random.pick(['/', '|'])) + random.pick(['', ':7', ':12']));
  const alt = alts.join(',') || random.pick(['.', '<*>', '<NON_REF>']);
  return [chrom, position + 1, alt, ...(end ? [`END=${end}`] : []), ...texts].join(' ');
}

/** A record's calls, with a dot for each spanning deletion. */
export const callsOf = ({ alts, calls }) =>
  calls.map((call) => call.map((allele) => (alts[allele - 1]?.includes('*') ? '.' : allele)));

export const referenceCalls = (ploidies, callable = ploidies.map(() => 1)) =>
  ploidies.map((ploidy, sample) => new Array(ploidy * callable[sample]).fill(0));

/** Compares every pair of alleles, one by one. */
function naiveWindow(bases, sitesAt) {
  const sums = {};
  const add = (key, top, bottom) => (sums[key] = [(sums[key]?.[0] ?? 0) + top, (sums[key]?.[1] ?? 0) + bottom]);
  const differing = (pairs) => [pairs.filter(([a, b]) => a !== b).length, pairs.length];
  for (const base of bases) {
    const { chrom, position } = base;
    const sites = sitesAt(base);
    // A base where nothing counts still gives its window a row.
    for (const calls of sites.length > 0 ? sites : [SAMPLES.map(() => [])]) {
      const called = calls.map((call) => call.filter((allele) => allele !== '.'));
      const pools = Object.entries(POPULATIONS).map(([name, members]) => {
        const alleles = members.flatMap((sample) => called[sample]);
        return {
          name,
          alleles,
          within: differing(alleles.flatMap((a, at) => alleles.slice(at + 1).map((b) => [a, b]))),
        };
      });
      pools.forEach((p, at) => {
        add(`pi ${p.name}`, ...p.within);
        for (const q of pools.slice(at + 1)) {
          const [x, y] = differing(p.alleles.flatMap((a) => q.alleles.map((b) => [a, b])));
          add(`dxy ${p.name} ${q.name}`, x, y);
          const within = (p.within[0] / p.within[1] + q.within[0] / q.within[1]) / 2;
          add(`fst ${p.name} ${q.name}`, ...(Number.isNaN(within) ? [0, 0] : [x / y - within, x / y]));
        }
      });
      called.forEach((alleles, at) => {
        const terms = [Number(new Set(alleles).size > 1), Number(alleles.length > 0)];
        const inRoh = ROH.some(
          ([c, from, to, s]) => c === chrom && s === SAMPLES[at] && position >= from && position < to,
        );
        add(`het ${SAMPLES[at]}`, ...terms);
        add(`roh ${SAMPLES[at]}`, ...(inRoh ? [0, 0] : terms));
      });
    }
  }
  return sums;
}

const ratio = ([top, bottom]) => formatRatio(top / bottom);
// Fst sums fractions, so its last digits depend on the order in which records at one position are added.
const rounded = (lines) => lines.map((line) => line.replace(/\S+$/, (fst) => Math.round(fst * 1e12) + 0));

/** What `fourTables` should give. `bases` are all those of each contig, and `sitesAt` gives the calls that count at one. */
export function naiveTables(bases, sitesAt, size) {
  const windows = bases.flatMap(({ chrom, position }, at) => {
    if (position % size !== 0) return [];
    const inside = bases.slice(at, at + size).filter((base) => base.chrom === chrom);
    return [{ place: [chrom, position + 1, position + inside.length], sums: naiveWindow(inside, sitesAt) }];
  });
  const rowsOf = (statistic, cellsOf) =>
    windows.flatMap(({ place, sums }) =>
      Object.keys(sums)
        .filter((key) => key.startsWith(statistic))
        .map((key) => [...place, ...cellsOf(key.slice(statistic.length + 1), sums[key], sums)].join(' ')),
    );
  const withTerms = (owner, terms) => [owner, ratio(terms), terms[1], terms[0]];
  const het = (sample, terms, sums) => {
    const outside = sums[`roh ${sample}`];
    return [sample, 'PQRPQ'[SAMPLES.indexOf(sample)], ...terms, ratio(terms), ...outside, ratio(outside)];
  };
  const fst = rounded(rowsOf('fst', (pair, terms) => [pair, ratio(terms)]));
  return { pi: rowsOf('pi', withTerms), dxy: rowsOf('dxy', withTerms), fst, het: rowsOf('het', het) };
}

/** The rows of pop-pi, pop-dxy, fst-hudson and pop-het, from a file of windows. */
export async function fourTables(rows, file) {
  return {
    pi: await rows(`pop-pi ${file}`),
    dxy: await rows(`pop-dxy ${file}`),
    fst: rounded(await rows(`fst-hudson ${file}`)),
    het: await rows(`pop-het ${file}`),
  };
}
