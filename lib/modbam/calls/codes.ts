// Bases and modification codes as small numbers, which hot loops can compare and use as indices.
import { BASE_LETTERS } from '../../formats/bam/record.js';
import { quote, UsageError } from '../../io/errors.js';
import { codeOfKey, isChebiKey, keyOfCode, parseCode } from '../../table/codes.js';

/** A base is an index into this string. Its complement is 3 minus that index. */
export const BASES = 'ACGT';
export const NOT_A_BASE = 4;
/** The bases, followed by the letter that an MM tag has for `NOT_A_BASE`. */
export const READ_BASES = `${BASES}N`;
/** The base for each of BAM's sixteen base codes. */
export const BASE_OF_BAM_CODE = Uint8Array.from(BASE_LETTERS, (letter) =>
  BASES.includes(letter) ? BASES.indexOf(letter) : NOT_A_BASE,
);

export function complement(base: number): number {
  return base === NOT_A_BASE ? base : 3 - base;
}

/** A modification code, as the number that `keyOfCode` gives. Canonical sorts before every code. */
export type Code = number;
export const CANONICAL: Code = 0;

/** Reads a code as an MM tag may have it: a letter or a ChEBI number. */
export function codeFrom(text: string): Code | undefined {
  return /^([A-Za-z]|\d{1,10})$/.test(text) ? keyOfCode(text) : undefined;
}

export function codeName(code: Code): string {
  return code === CANONICAL ? '-' : codeOfKey(code);
}

/** A base's own letter stands for any modification of it. */
export function anyModificationOf(base: number): Code {
  return BASES.charCodeAt(base);
}

export function codeInFlag(word: string, flag: string): Code {
  const code = codeFrom(parseCode(word));
  if (code === undefined)
    throw new UsageError(`${flag} takes a modification code, a letter or a ChEBI number, not ${quote(word)}`);
  return code;
}

export const ascending = (a: number, b: number): number => a - b;

/** Orders codes as modkit's check-tags and validate do. */
export function chebiFirst(a: Code, b: Code): number {
  return Number(isChebiKey(b)) - Number(isChebiKey(a)) || a - b;
}
