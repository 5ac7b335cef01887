// Where a gene's promoter and other regions lie.
import type { Gene } from '../formats/gene-tables/gene.js';
import { MINUS } from '../table/batch.js';
import { MAX_POSITION } from '../table/limits.js';
import type { Span } from '../table/region.js';

export interface Flanks {
  readonly promoterSize: number;
  /** The size of the flank past the gene's end, which modalysis calls its enhancer. */
  readonly enhancerSize: number;
  /** Read every gene as if it were on the plus strand, as modalysis does. */
  readonly ignoreStrand: boolean;
}

export const DEFAULT_FLANKS: Flanks = { promoterSize: 1000, enhancerSize: 1000, ignoreStrand: false };

const within = (start: number, end: number): Span => ({ start: Math.max(0, start), end: Math.min(end, MAX_POSITION) });

export function isReversed(gene: Gene, { ignoreStrand }: Pick<Flanks, 'ignoreStrand'>): boolean {
  return gene.strand === MINUS && !ignoreStrand;
}

/** The promoter, body and enhancer, in the order of `GENE_REGIONS`. A flank is empty at the start of a contig. */
export function regionsOf(gene: Gene, flanks: Flanks): [Span, Span, Span] {
  const { start, end } = gene;
  const { promoterSize, enhancerSize } = flanks;
  return isReversed(gene, flanks)
    ? [within(end, end + promoterSize), { start, end }, within(start - enhancerSize, start)]
    : [within(start - promoterSize, start), { start, end }, within(end, end + enhancerSize)];
}

/** `flank` bases on each side of the point where the gene starts. */
export function aroundStart(gene: Gene, flank: number, flanks: Pick<Flanks, 'ignoreStrand'>): Span {
  const point = isReversed(gene, flanks) ? gene.end : gene.start;
  return within(point - flank, point + flank);
}
