// Lists a tally's sites and counts reads at them. SiteTally and PlainRead in lib/modbam/pileup/ do the same in plain
// code.
import { listMatches } from '../bases';
import { CARRIED, NO_CALLS } from './constants';
import { COLUMNS, COUNTS, MARKS, SITES } from './memory';

const CONSUMES_READ = 0b110010011;
const CONSUMES_REFERENCE = 0b110001101;
const DELETION = 2;

/** These two are in bytes. A site is given by its offset in `SITES`, which is also its offset in each column. */
export let columnSize: usize = 0;
export let firstMinusSite: usize = 0;

/** Lists a strand's sites from `slot` on, and returns the slot after them. 16 bytes of zeros must follow the marks. */
export function listSites(span: i32, strand: i32, slot: usize): usize {
  let out = SITES + 4 * slot;
  for (let offset = 0; offset < span; offset += 16) {
    const bits = i8x16.bitmask(i8x16.shl(v128.load(offset, MARKS), 7 - strand));
    out = listMatches(bits >> 8, offset + 8, listMatches(bits & 255, offset, out));
  }
  return (out - SITES) >> 2;
}

export function startTally(firstMinusSlot: usize, slotCount: usize): void {
  firstMinusSite = 4 * firstMinusSlot;
  columnSize = 4 * slotCount;
}

/** Gives each base the column of its no-calls. */
export function unpackBases(bases: usize, length: usize, isReverse: bool): void {
  const baseOfCode = isReverse
    ? i8x16(4, 3, 2, 4, 1, 4, 4, 4, 0, 4, 4, 4, 4, 4, 4, 4)
    : i8x16(4, 0, 1, 4, 2, 4, 4, 4, 3, 4, 4, 4, 4, 4, 4, 4);
  const columnOfCode = i8x16.add(baseOfCode, i8x16.splat(<i8>NO_CALLS));
  for (let offset: usize = 0; offset < length; offset += 32) {
    const bytes = v128.load(bases + (offset >> 1));
    const high = i8x16.swizzle(columnOfCode, i8x16.shr_u(bytes, 4));
    const low = i8x16.swizzle(columnOfCode, v128.and(bytes, i8x16.splat(15)));
    v128.store(offset, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), COLUMNS);
    v128.store(
      offset + 16,
      i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      COLUMNS,
    );
  }
}

function firstSiteFrom(position: i32, strand: i32): usize {
  let low = strand ? firstMinusSite : 0;
  for (let high = (strand ? columnSize : firstMinusSite) - 4; low < high;) {
    const middle = ((low + high) >> 3) << 2;
    if (load<i32>(middle, SITES) < position) low = middle + 4;
    else high = middle;
  }
  return low;
}

function markCarried(from: usize, to: usize, carried: i32): void {
  const column = COUNTS + <usize>CARRIED * columnSize;
  let at = column + from;
  for (; at + 16 <= column + to; at += 16) v128.store(at, v128.or(v128.load(at), i32x4.splat(carried)));
  for (; at < column + to; at += 4) store<i32>(at, load<i32>(at) | carried);
}

function increment(at: usize): void {
  store<i32>(at, load<i32>(at, COUNTS) + 1, COUNTS);
}

/**
 * Counts `COLUMNS` at the sites of a strand. `start` is the read's offset from the tally's start. Returns false if the
 * CIGAR does not fit SEQ.
 */
export function addRead(
  cigar: usize,
  operations: usize,
  length: u32,
  start: i32,
  strand: i32,
  carried: i32,
  deletedColumn: usize,
): bool {
  const size = columnSize;
  let site = firstSiteFrom(start, strand);
  let firstCarried = site;
  let position = start;
  let offset: u32 = 0;
  for (let at = cigar, last = cigar + 4 * operations; at < last; at += 4) {
    const kind = load<i32>(at) & 15;
    const run = load<i32>(at) >>> 4;
    const shift = offset - position;
    position += run & -((CONSUMES_REFERENCE >> kind) & 1);
    offset += run & -((CONSUMES_READ >> kind) & 1);
    if (offset > length) return false;
    let next = load<i32>(site, SITES);
    if (next >= position) continue;
    if ((CONSUMES_READ >> kind) & 1) {
      for (; next < position; next = load<i32>((site += 4), SITES))
        increment(<usize>load<u8>(next + shift, COLUMNS) * size + site);
    } else if (kind == DELETION) {
      for (; load<i32>(site, SITES) < position; site += 4) increment(deletedColumn * size + site);
    } else {
      markCarried(firstCarried, site, carried);
      firstCarried = site = firstSiteFrom(position, strand);
    }
  }
  markCarried(firstCarried, site, carried);
  return offset == length;
}
