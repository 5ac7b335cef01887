// A motif as the search sees it: a set of bases at each place of a context.
import type { Base } from '../table/codes.js';
import { IUPAC_LETTERS, type Motif } from './reference-motif.js';

/** Each place holds a bit for each of A, C, G and T that may be there. The modified base's own place is always `FREE`. */
export type Pattern = Uint8Array;

export const BASES = ['A', 'C', 'G', 'T'] as const;
export const FREE = 0b1111;

/** How many bases a context has on each side of the modified one. */
export interface Flanks {
  readonly before: number;
  readonly after: number;
}

export function emptyPattern({ before, after }: Flanks): Pattern {
  return new Uint8Array(before + 1 + after).fill(FREE);
}

/** Gives undefined if the motif does not fit in a context. */
export function patternOf({ sequence, offset }: Motif, flanks: Flanks): Pattern | undefined {
  if (offset > flanks.before || sequence.length - 1 - offset > flanks.after) return undefined;
  const pattern = emptyPattern(flanks);
  pattern.set(Array.from(sequence, (letter) => IUPAC_LETTERS.indexOf(letter)), flanks.before - offset); // prettier-ignore
  return pattern.with(flanks.before, FREE);
}

/** The motif has N for the free places inside it, and none at its ends. */
export function motifOf(pattern: Pattern, base: Base, { before }: Flanks): Motif {
  const letters = Array.from(pattern, (bases, place) => (place === before ? base : IUPAC_LETTERS[bases])).join('');
  const first = letters.search(/[^N]/);
  return { sequence: letters.slice(first).replace(/N+$/, ''), offset: before - first };
}

export const keyOf = (pattern: Pattern): string => String.fromCharCode(...pattern);

export const isEqual = (x: Pattern, y: Pattern): boolean => x.every((bases, place) => bases === y[place]);

export function distinct(patterns: readonly Pattern[]): Pattern[] {
  return [...new Map(patterns.map((pattern) => [keyOf(pattern), pattern])).values()];
}

/**
 * This is modkit's relation, and not inclusion: wherever y restricts a place, x restricts it to those bases or more. x
 * may restrict other places too.
 */
export function covers(x: Pattern, y: Pattern): boolean {
  if (x.every((bases) => bases === FREE)) return isEqual(x, y);
  return y.every((bases, place) => bases === FREE || (x[place] !== FREE && (x[place] & bases) === bases));
}

/** While any pattern covers another, the one that covers the most replaces those. */
export function merge(patterns: readonly Pattern[]): Pattern[] {
  let kept = distinct(patterns);
  for (;;) {
    const covered = kept.map((x) => kept.filter((y) => x !== y && covers(x, y)));
    const most = covered.reduce((best, list) => (list.length > best.length ? list : best), []);
    if (most.length === 0) return kept;
    kept = kept.filter((pattern) => !most.includes(pattern));
  }
}

const RELATIONS = ['Equal', 'Subset', 'Superset', 'Disjoint'] as const;

/** Says how x relates to y, with a rank that is lower the closer they are. */
export function relate(x: Pattern, y: Pattern): { relation: (typeof RELATIONS)[number]; rank: number } {
  const index = [isEqual(x, y), covers(y, x), covers(x, y), true].indexOf(true);
  const relation = RELATIONS[index];
  return { relation, rank: index + (relation === 'Disjoint' ? differences(x, y) : 0) };
}

function differences(x: Pattern, y: Pattern): number {
  const members = (bases: number): number => (bases === FREE ? 0 : bases);
  const inOnlyOne = (place: number): number => members(x[place]) ^ members(y[place]);
  return x.reduce((sum, _, place) => sum + BASES.filter((_, base) => inOnlyOne(place) & (1 << base)).length, 0);
}
