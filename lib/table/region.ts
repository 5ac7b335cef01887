import { quote, UsageError } from '../io/errors.js';
import { MAX_POSITION } from './limits.js';

/** A range of positions, 0-based and half-open. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Region extends Span {
  readonly chrom: string;
  /** The region as it was typed. A contig's name may itself look like a region, as `HLA-A*01:01` does. */
  readonly text: string;
}

export const WHOLE_CONTIG: Span = { start: 0, end: MAX_POSITION };

/** Reads `chrom`, `chrom:start-end`, `chrom:start-` or `chrom:-end`. Commas in numbers are ignored. */
export function parseRegion(text: string): Region {
  const match = /^(.+):(\d[\d,]*)?-(\d[\d,]*)?$/.exec(text);
  if (!match) return { chrom: text, text, ...WHOLE_CONTIG };
  const position = (digits: string | undefined): number | undefined =>
    digits === undefined ? undefined : Number(digits.replaceAll(',', ''));
  const start = position(match[2]) ?? 0;
  const end = Math.min(position(match[3]) ?? MAX_POSITION, MAX_POSITION);
  if (end <= start) throw new UsageError(`the region ${quote(text)} is empty; regions are 0-based and half-open`);
  return { chrom: match[1], text, start, end };
}

/** The part of contig `chrom` that the region selects, if any. */
export function spanOn(region: Region, chrom: string): Span | undefined {
  return chrom === region.text ? WHOLE_CONTIG : chrom === region.chrom ? region : undefined;
}
