// Finds IUPAC motifs in a reference, on both strands.
import type { Fasta } from '../formats/fasta/fasta.js';
import { quote, UsageError } from '../io/errors.js';
import { type Kernel, kernel, Scratch } from '../io/kernel.js';
import { MINUS, PLUS } from '../table/batch.js';

/** A pattern, and the place in it of the base of interest. */
export interface Motif {
  /** IUPAC letters, in upper case. */
  readonly sequence: string;
  readonly offset: number;
}

export const CPG: Motif = { sequence: 'CG', offset: 0 };

/** The bits that mark a position as a site. */
export const ON_PLUS = 1 << PLUS;
export const ON_MINUS = 1 << MINUS;

/** A letter's index here is its set of bases, with bits for A, C, G and T. BAM codes bases the same way. */
export const IUPAC_LETTERS = '=ACMGRSVTWYHKDBN';
const COMPLEMENTS = '=TGKCYSBAWRDMHVN';

function baseBits(letters: string): Uint8Array {
  const bits = new Uint8Array(256);
  for (const letter of letters)
    bits[letter.charCodeAt(0)] = IUPAC_LETTERS.indexOf(letter.toUpperCase().replace('U', 'T'));
  return bits;
}
const UNMASKED_BITS = baseBits('ACGTU');
const ANY_CASE_BITS = baseBits('ACGTUacgtu');
const LOWER_CASE_BIT = 0x20;
/** The kernel works on 16 letters at a time, so it reads and writes this far past the end. */
const KERNEL_PADDING = 16;

/** Reads the two words of `--motif CG 0`. */
export function parseMotif(sequenceText: string, offsetText: string): Motif {
  const sequence = sequenceText.toUpperCase().replaceAll('U', 'T');
  if (!/^([ACGT]|[ACGTMRWSYKVHDBN]{2,})$/.test(sequence)) {
    throw new UsageError(`${quote(sequenceText)} is not a motif; give one of A, C, G and T, or several IUPAC letters`);
  }
  if (!/^\d+$/.test(offsetText) || Number(offsetText) >= sequence.length) {
    throw new UsageError(
      `the offset in ${sequence} must be from 0 to ${sequence.length - 1}, not ${quote(offsetText)}`,
    );
  }
  return { sequence, offset: Number(offsetText) };
}

/** The motif whose sites are all the positions that have a base. */
export const singleBase = (letter: string): Motif => ({ sequence: letter, offset: 0 });

/** Narrows a motif to its sites that have this base. Gives undefined if it can have none. */
export function narrowedTo(letter: string, { sequence, offset }: Motif): Motif | undefined {
  if ((IUPAC_LETTERS.indexOf(sequence[offset]) & IUPAC_LETTERS.indexOf(letter)) === 0) return undefined;
  return { sequence: sequence.slice(0, offset) + letter + sequence.slice(offset + 1), offset };
}

export function reverseComplement(sequence: string): string {
  return Array.from(sequence, (letter) => COMPLEMENTS[IUPAC_LETTERS.indexOf(letter)])
    .reverse()
    .join('');
}

export function isPalindromic({ sequence }: Motif): boolean {
  return sequence === reverseComplement(sequence);
}

/** How far the minus-strand site of a palindromic match lies from its plus-strand site. May be negative. */
export function partnerShift({ sequence, offset }: Motif): number {
  return sequence.length - 1 - 2 * offset;
}

/**
 * Gives a byte for each of `bases`, with `ON_PLUS` and `ON_MINUS` set at the sites. Matches may overlap. An N among the
 * bases never matches, nor does lower case with `mask`.
 */
export function markSites(bases: Uint8Array, motif: Motif, mask = false, wasm = kernel()): Uint8Array {
  const { sequence, offset } = motif;
  const patterns = compiled.get(motif) ?? compileBoth(motif);
  const fromKernel = wasm && markInKernel(wasm, bases, patterns, offset, mask);
  if (fromKernel) return fromKernel;
  const marks = new Uint8Array(bases.length);
  const bits = mask ? UNMASKED_BITS : ANY_CASE_BITS;
  markMatches(bases, bits, patterns[PLUS], marks.subarray(offset), ON_PLUS);
  markMatches(bases, bits, patterns[MINUS], marks.subarray(sequence.length - 1 - offset), ON_MINUS);
  return marks;
}

/** Gives undefined if the bases and their marks do not fit the kernel's scratch space. */
function markInKernel(
  wasm: Kernel,
  bases: Uint8Array,
  patterns: Pattern[],
  offset: number,
  mask: boolean,
): Uint8Array | undefined {
  const { length } = bases;
  const size = patterns[PLUS].pattern.length;
  const scratch = new Scratch(wasm);
  const marksAt = scratch.take(length + KERNEL_PADDING);
  const setsAt = scratch.put(bases, KERNEL_PADDING);
  const plusAt = scratch.put(patterns[PLUS].pattern);
  const minusAt = scratch.put(patterns[MINUS].pattern);
  if (scratch.isOverfull) return undefined;
  wasm.bytes.fill(0, marksAt, marksAt + length);
  wasm.toBaseSets(setsAt, length, mask ? 0 : LOWER_CASE_BIT);
  wasm.markMatches(setsAt, length, plusAt, size, marksAt + offset, ON_PLUS);
  wasm.markMatches(setsAt, length, minusAt, size, marksAt + size - 1 - offset, ON_MINUS);
  // Node takes a short buffer from its pool, which saves time when there are many short contigs.
  const marks = Buffer.allocUnsafe(length);
  wasm.bytes.copy(marks, 0, marksAt, marksAt + length);
  return marks;
}

/** Marks a stretch of a contig as `markSites` does, up to the contig's end. Matches may reach beyond the stretch. */
export function referenceSites(
  fasta: Fasta,
  { chrom, start, end }: { readonly chrom: string; readonly start: number; readonly end: number },
  motif: Motif,
  mask = false,
): Uint8Array {
  const margin = motif.sequence.length - 1;
  const from = Math.max(0, start - margin);
  return markSites(fasta.read(chrom, from, end + margin), motif, mask).subarray(start - from, end - from);
}

/** Shift-and matching covers as many letters as a word has bits. The rest are compared. */
const HEAD_LENGTH = 30;

interface Pattern {
  /** The set of bases at each place. */
  readonly pattern: Uint8Array;
  /** For each base, the places in the head that allow it. */
  readonly placesOf: Int32Array;
}

/** Patterns are kept, because compiling one takes longer than searching a short contig. */
const compiled = new WeakMap<Motif, Pattern[]>();

function compileBoth(motif: Motif): Pattern[] {
  const patterns = [motif.sequence, reverseComplement(motif.sequence)].map(compile);
  compiled.set(motif, patterns);
  return patterns;
}

function compile(sequence: string): Pattern {
  const pattern = Uint8Array.from(sequence, (letter) => IUPAC_LETTERS.indexOf(letter));
  const placesOf = Int32Array.from({ length: 16 }, (_, base) =>
    pattern
      .subarray(0, HEAD_LENGTH)
      .reduce((places, allowed, place) => (allowed & base ? places | (1 << place) : places), 0),
  );
  return { pattern, placesOf };
}

function markMatches(
  bases: Uint8Array,
  bits: Uint8Array,
  { pattern, placesOf }: Pattern,
  marks: Uint8Array,
  mark: number,
): void {
  const last = Math.min(HEAD_LENGTH, pattern.length) - 1;
  const end = bases.length - (pattern.length - 1 - last);
  for (let at = 0, state = 0; at < end; at++) {
    state = ((state << 1) | 1) & placesOf[bits[bases[at]]];
    if (state >> last === 0) continue;
    let place = last + 1;
    while (place < pattern.length && pattern[place] & bits[bases[at - last + place]]) place++;
    if (place === pattern.length) marks[at - last] |= mark;
  }
}
