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

const POWERS = { '': 0, k: 3, m: 6, g: 9 };

/** A number of bases, such as `1500`, `1,500`, `1_500`, `1500bp` or `1.5kb`. It is NaN for anything else. */
export function parseBases(word: string): number {
  const match = /^(\d+(?:_\d+)*|\d{1,3}(?:,\d{3})+)(\.\d+)?([kmg]?)(?:bp?)?$/.exec(word.toLowerCase());
  if (!match) return NaN;
  const [, whole, fraction = '', unit] = match;
  // Multiplying would round: 1.001 times 1000 is not whole in doubles.
  const bases = Number(`${whole.replace(/[,_]/g, '')}${fraction}e${POWERS[unit as keyof typeof POWERS]}`);
  return Number.isInteger(bases) ? bases : NaN;
}

/** Reads `chrom`, `chrom:start-end`, `chrom:start-` or `chrom:-end`. A position may have commas, underscores or a unit. */
export function parseRegion(text: string): Region {
  const match = /^(.+):(\d[^-:]*)?-(\d[^-:]*)?$/.exec(text);
  const position = (word: string | undefined): number | undefined =>
    word === undefined ? undefined : parseBases(word.replaceAll(',', ''));
  if (!match || [match[2], match[3]].map(position).includes(NaN)) return { chrom: text, text, ...WHOLE_CONTIG };
  const start = position(match[2]) ?? 0;
  const end = Math.min(position(match[3]) ?? MAX_POSITION, MAX_POSITION);
  if (end <= start) throw new UsageError(`the region ${quote(text)} is empty; regions are 0-based and half-open`);
  return { chrom: match[1], text, start, end };
}

/** The part of contig `chrom` that the region selects, if any. */
export function spanOn(region: Region, chrom: string): Span | undefined {
  return chrom === region.text ? WHOLE_CONTIG : chrom === region.chrom ? region : undefined;
}
