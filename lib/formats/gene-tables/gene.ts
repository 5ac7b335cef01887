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
  /** Its exons and UTRs, if they were read, in the form that `packParts` gives and `partOf` reads. */
  readonly parts?: readonly number[];
}

const PARTS = ['exons', 'utr5', 'utr3'] as const;
export type GenePart = (typeof PARTS)[number];

/** An annotation has millions of exons, so they are numbers: where each part's list ends, and then the starts and ends. */
export function packParts(parts: Record<GenePart, readonly Span[]>): number[] {
  const packed = PARTS.map(() => 0);
  PARTS.forEach((part, index) => {
    for (const { start, end } of parts[part]) packed.push(start, end);
    packed[index] = packed.length;
  });
  // A copy has no spare room.
  return packed.slice();
}

/** The union of a part over the gene's transcripts: disjoint spans, in order. */
export function partOf({ parts }: Gene, part: GenePart): Span[] {
  const index = PARTS.indexOf(part);
  const spans: Span[] = [];
  for (let at = index === 0 ? PARTS.length : (parts?.[index - 1] ?? 0); parts && at < parts[index]; at += 2)
    spans.push({ start: parts[at], end: parts[at + 1] });
  return spans;
}

/** For each label, such as a tissue, the status of each gene id that has one: UP, DOWN, NDE or any text. */
export type Expression = ReadonlyMap<string, ReadonlyMap<string, string>>;

export interface GeneTable {
  /** What messages call the file. */
  readonly file: string;
  readonly genes: readonly Gene[];
  readonly expression: Expression;
}
