import type { Span } from '../../table/region.js';

export const PROTEIN_CODING = 'protein_coding';

/** Text that the source does not give is empty, but for the name, which is then the id. */
export interface Gene extends Span {
  readonly chrom: string;
  readonly strand: number;
  readonly id: string;
  readonly name: string;
  readonly biotype: string;
  readonly description: string;
}

/** Each list is the union over the gene's transcripts: disjoint spans, in order. */
export interface GeneParts {
  readonly exons: readonly Span[];
  readonly utr5: readonly Span[];
  readonly utr3: readonly Span[];
}

export interface GeneModel extends Gene, GeneParts {}

/** For each label, such as a tissue, the status of each gene id that has one: UP, DOWN, NDE or any text. */
export type Expression = ReadonlyMap<string, ReadonlyMap<string, string>>;

export interface GeneTable {
  /** What messages call the file. */
  readonly file: string;
  readonly genes: readonly Gene[];
  readonly expression: Expression;
}
