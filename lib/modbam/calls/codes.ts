import { BASE_LETTERS } from '../../formats/bam/record.js';
import { quote, UsageError } from '../../io/errors.js';
import { parseCode } from '../../table/codes.js';

/** A base is an index into this. Its complement is 3 less that. */
export const BASES = 'ACGT';
export const NOT_A_BASE = 4;
/** The same, with the letter that an MM tag has for `NOT_A_BASE`. */
export const READ_BASES = `${BASES}N`;
/** For each of BAM's sixteen base codes. */
export const BASE_OF_BAM_CODE = Uint8Array.from(BASE_LETTERS, (letter) =>
  BASES.includes(letter) ? BASES.indexOf(letter) : NOT_A_BASE,
);

export function complement(base: number): number {
  return base === NOT_A_BASE ? base : 3 - base;
}

/** A modification code. The numbers sort as modkit's codes do: canonical, letters by ASCII, then ChEBI numbers. */
export type Code = number;
export const CANONICAL: Code = 0;
const FIRST_CHEBI = 128;

export function codeFrom(text: string): Code | undefined {
  if (/^[A-Za-z]$/.test(text)) return text.charCodeAt(0);
  return /^\d{1,10}$/.test(text) ? FIRST_CHEBI + Number(text) : undefined;
}

export function codeName(code: Code): string {
  return code === CANONICAL ? '-' : isChebi(code) ? String(code - FIRST_CHEBI) : String.fromCharCode(code);
}

function isChebi(code: Code): boolean {
  return code >= FIRST_CHEBI;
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

/** The order of modkit's check-tags and validate. */
export function chebiFirst(a: Code, b: Code): number {
  return Number(isChebi(b)) - Number(isChebi(a)) || a - b;
}
