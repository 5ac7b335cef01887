// What REF and ALT say about the VCF record that a reader is at.
import { COMMA, DOT } from '../text/bytes.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { ALT, REF } from './header.js';

const ASTERISK = 0x2a;
const LESS_THAN = 0x3c;
const LOWER_CASE = 0x20;
const IS_BASE = new Uint8Array(256);
for (const letter of Buffer.from('ACGTNacgtn')) IS_BASE[letter] = 1;

export const NO_ALLELE = -1;

/** REF and each ALT. */
export function alleleCount(lines: LineReader): number {
  if (lines.soleByte(ALT) === DOT) return 1;
  let count = 2;
  for (let at = lines.startOf(ALT), end = lines.endOf(ALT); at < end; at++) if (lines.bytes[at] === COMMA) count++;
  return count;
}

const anyOtherAllele = new FieldCache((text) => text === '<*>' || text === '<NON_REF>');

/** Whether the record names no alternative allele. */
export function isInvariant(lines: LineReader): boolean {
  if (lines.soleByte(ALT) === DOT) return true;
  return lines.bytes[lines.startOf(ALT)] === LESS_THAN && anyOtherAllele.get(lines, ALT);
}

function alleleEnd(bytes: Buffer, from: number, end: number): number {
  let to = from;
  while (to < end && bytes[to] !== COMMA) to++;
  return to;
}

/** How GATK 3.4 spelt `*`. */
const OLD_SPANNING_DELETION = Buffer.from('<*:DEL>');

/** The first allele after number `after` that is `*`, which stands for a deletion that an earlier record describes. */
export function nextSpanningDeletion(lines: LineReader, after: number): number {
  const { bytes } = lines;
  const end = lines.endOf(ALT);
  for (let from = lines.startOf(ALT), allele = 1; from < end; allele++) {
    const to = alleleEnd(bytes, from, end);
    const isDeleted =
      to === from + 1
        ? bytes[from] === ASTERISK
        : to === from + OLD_SPANNING_DELETION.length && OLD_SPANNING_DELETION.compare(bytes, from, to) === 0;
    if (isDeleted && allele > after) return allele;
    from = to + 1;
  }
  return NO_ALLELE;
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
