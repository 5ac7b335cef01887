// What REF and ALT say about the VCF record that a reader is at.
import { COMMA, DOT } from '../text/bytes.js';
import type { LineReader } from '../text/line-reader.js';
import { ALT, REF } from './header.js';

const ASTERISK = 0x2a;
const LOWER_CASE = 0x20;
const IS_BASE = new Uint8Array(256);
for (const letter of Buffer.from('ACGTNacgtn')) IS_BASE[letter] = 1;
const ANY_OTHER = Buffer.from('<*>');
const GATK_ANY_OTHER = Buffer.from('<NON_REF>');
/** How GATK 3.4 spelt `*`. */
const OLD_SPANNING_DELETION = Buffer.from('<*:DEL>');

export const NO_ALLELE = -1;

/** The number of alleles, counting REF and each ALT. */
export function alleleCount(lines: LineReader): number {
  if (lines.soleByte(ALT) === DOT) return 1;
  let count = 2;
  for (let at = lines.startOf(ALT), end = lines.endOf(ALT); at < end; at++) if (lines.bytes[at] === COMMA) count++;
  return count;
}

/** Whether the record names no alternative allele. */
export function isInvariant(lines: LineReader): boolean {
  const { bytes } = lines;
  const from = lines.startOf(ALT);
  const to = lines.endOf(ALT);
  if (to === from + 1) return bytes[from] === DOT;
  return spells(bytes, from, to, GATK_ANY_OTHER) || spells(bytes, from, to, ANY_OTHER);
}

function spells(bytes: Buffer, from: number, to: number, word: Buffer): boolean {
  if (to - from !== word.length) return false;
  for (let at = from; at < to; at++) if (bytes[at] !== word[at - from]) return false;
  return true;
}

function alleleEnd(bytes: Buffer, from: number, end: number): number {
  let to = from;
  while (to < end && bytes[to] !== COMMA) to++;
  return to;
}

/** The first allele after number `after` that is `*`, which stands for a deletion that an earlier record describes. */
export function nextSpanningDeletion(lines: LineReader, after: number): number {
  const { bytes } = lines;
  const end = lines.endOf(ALT);
  for (let from = lines.startOf(ALT), allele = 1; from < end; allele++) {
    const to = alleleEnd(bytes, from, end);
    const isDeleted = to === from + 1 ? bytes[from] === ASTERISK : spells(bytes, from, to, OLD_SPANNING_DELETION);
    if (isDeleted && allele > after) return allele;
    from = to + 1;
  }
  return NO_ALLELE;
}

/** Whether REF and every ALT are one base, apart from those that stand for no allele of the record's own. */
export function isSingleBase(lines: LineReader): boolean {
  const { bytes } = lines;
  if (lines.endOf(REF) - lines.startOf(REF) > 1) return false;
  for (let from = lines.startOf(ALT), end = lines.endOf(ALT), to; from < end; from = to + 1) {
    to = alleleEnd(bytes, from, end);
    if (to - from > 1 && !isPlaceholder(bytes, from, to)) return false;
  }
  return true;
}

function isPlaceholder(bytes: Buffer, from: number, to: number): boolean {
  return [ANY_OTHER, GATK_ANY_OTHER, OLD_SPANNING_DELETION].some((word) => spells(bytes, from, to, word));
}

/** Whether an ALT replaces a base of REF after the first, as an MNP or a haplotype does, and a plain indel does not. */
export function substitutesLaterBases(lines: LineReader): boolean {
  const { bytes } = lines;
  const refStart = lines.startOf(REF);
  const refLength = lines.endOf(REF) - refStart;
  if (refLength < 2) return false;
  const end = lines.endOf(ALT);
  for (let from = lines.startOf(ALT); from < end;) {
    const to = alleleEnd(bytes, from, end);
    const shorter = Math.min(refLength, to - from);
    let suffix = 0;
    while (suffix < shorter && isSame(bytes[refStart + refLength - 1 - suffix], bytes[to - 1 - suffix])) suffix++;
    // The first base is the record's own site, and may differ.
    let prefix = 1;
    while (prefix < shorter && isSame(bytes[refStart + prefix], bytes[from + prefix])) prefix++;
    if (prefix + suffix < shorter && areBases(bytes, from, to)) return true;
    from = to + 1;
  }
  return false;
}

const isSame = (base: number, other: number): boolean => (base | LOWER_CASE) === (other | LOWER_CASE);

function areBases(bytes: Buffer, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (!IS_BASE[bytes[at]]) return false;
  return true;
}
