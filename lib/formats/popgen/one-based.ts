// The tables of the pop- and fst- tools look like BED, but count from 1, as clam's do.
import type { Reporter } from '../../io/reporter.js';

const FIRST_TITLES = [
  'population\t(pi|watterson_theta|projection)',
  'population1\tpopulation2\t(dxy|fst|population3\tpbs)',
  'sample\tpopulation\thet_total',
];
const CLAM_HEADER = new RegExp(`^chrom\tstart\tend\t(${FIRST_TITLES.join('|')})(\t|$)`);

export const NO_BASE_ZERO = "a start of 0 cannot be, under clam's header; if the rows are BED, put # before the header";

/** What a table with this header line calls the first base of a contig. */
export function firstBaseUnder(headerLine: string | undefined, file: string, report: Reporter): 0 | 1 {
  if (!CLAM_HEADER.test(headerLine ?? '')) return 0;
  report.note(`${file}: has clam's header, so its starts are read as 1-based`);
  return 1;
}
