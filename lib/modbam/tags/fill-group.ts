// Merges the entries of an MM tag that speak of one strand and base.
import { ABSENT, type CallGroup } from '../calls/call-group.js';
import { ascending, type Code } from '../calls/codes.js';
import { ANY_BASE, type Entry } from './mm-parser.js';

/** Each byte stands for a range of probabilities, and is read as its middle. */
const PROBABILITIES = Float32Array.from({ length: 256 }, (_, byte) => (byte + 0.5) / 256);
export const CERTAIN_BYTE = 255;
export const HIGHEST_PROBABILITY = PROBABILITIES[CERTAIN_BYTE];

/** An entry with its part of the ML tag. */
export interface Listing extends Entry {
  readonly group: CallGroup;
  readonly bytes: Uint8Array;
}

const infers = ({ head }: Listing): boolean => head.mode !== '?' && head.base !== ANY_BASE;

export function fillGroup(group: CallGroup, listings: readonly Listing[], occurrences: Int32Array): void {
  const [{ head, ranks }] = listings;
  const codes = codesOf(listings);
  const mode = listings.every((listing) => listing.head.mode === head.mode) ? head.mode : '.';
  if (listings.every((listing) => !infers(listing) && areEqual(listing.ranks, ranks))) {
    group.reset(codes, mode, ranks.length);
    fillListedOnly(group, listings, occurrences);
  } else {
    group.reset(codes, mode, occurrences.length);
    fillEveryOccurrence(group, listings, occurrences);
    if (!listings.some(infers)) group.keep((call) => group.inferred[call] === 0);
    group.mode = mode;
  }
  // An `N` entry infers nothing, but the entry that it is written back as would.
  if (!listings.some(infers)) group.mode = '?';
}

function codesOf(listings: readonly Listing[]): Code[] {
  const codes: Code[] = [];
  for (const { head } of listings) for (const code of head.codes) if (!codes.includes(code)) codes.push(code);
  return codes.sort(ascending);
}

function areEqual(a: Int32Array, b: Int32Array): boolean {
  if (a === b || a.length !== b.length) return a === b;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function fillListedOnly(group: CallGroup, listings: readonly Listing[], occurrences: Int32Array): void {
  const { positions, probabilities, count, codes } = group;
  const { ranks } = listings[0];
  const width = codes.length;
  for (let call = 0; call < count; call++) positions[call] = occurrences[ranks[call]];
  group.inferred.fill(0, 0, count);
  probabilities.fill(0, 0, count * width);
  for (const { head, bytes } of listings) {
    const step = head.codes.length;
    for (let first = 0; first < step; first++) {
      let to = codes.indexOf(head.codes[first]);
      for (let from = first; from < bytes.length; from += step, to += width)
        probabilities[to] += PROBABILITIES[bytes[from]];
    }
  }
}

function fillEveryOccurrence(group: CallGroup, listings: readonly Listing[], occurrences: Int32Array): void {
  const { probabilities, inferred, count, codes } = group;
  const width = codes.length;
  group.positions.set(occurrences);
  inferred.fill(1, 0, count);
  probabilities.fill(0, 0, count * width);
  for (let column = 0; column < width; column++) {
    if (listings.some((listing) => infers(listing) && listing.head.codes.includes(codes[column]))) continue;
    for (let at = column; at < count * width; at += width) probabilities[at] = ABSENT;
  }
  for (const { head, ranks, bytes } of listings) {
    const step = head.codes.length;
    for (let first = 0; first < step; first++) {
      const column = codes.indexOf(head.codes[first]);
      for (let listed = 0; listed < ranks.length; listed++) {
        const call = ranks[listed];
        const before = probabilities[call * width + column];
        probabilities[call * width + column] =
          (before === ABSENT ? 0 : before) + PROBABILITIES[bytes[listed * step + first]];
        inferred[call] = 0;
      }
    }
  }
}
