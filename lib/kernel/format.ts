// Writes rows of a site table whose numbers are all whole. lib/formats/site-table/format.ts writes any row.
import { LABEL_SIZE } from './constants';
import { putField } from './digits';

const TAB: u8 = 0x09;
const NEWLINE: u8 = 0x0a;
/** The bytes of `+`, `-` and `.`. */
const STRANDS: u32 = 0x2e2d2b;

/** A label is its length in one byte, then its text. */
function putLabel(to: usize, label: usize): usize {
  const length = <usize>load<u8>(label);
  v128.store(to, v128.load(label, 1));
  if (length > 16) memory.copy(to, label + 1, length);
  return to + length;
}

/**
 * Turns doubles into unsigned 32-bit integers, in place. False if one is no such number. The doubles must be followed
 * by 24 bytes of zeros.
 */
export function toWholes(values: usize, count: u32): bool {
  // Adding 2^52 leaves a small whole number in the low half of a double, under a known high half.
  const shift = f64x2.splat(4503599627370496);
  const highHalves = i32x4.splat(0x43300000);
  let faults = i32x4.splat(0);
  for (let from = values, to = values, last = values + 8 * count; from < last; from += 32, to += 16) {
    const first = v128.load(from);
    const second = v128.load(from, 16);
    const a = f64x2.add(first, shift);
    const b = f64x2.add(second, shift);
    faults = v128.or(faults, v128.or(f64x2.ne(f64x2.sub(a, shift), first), f64x2.ne(f64x2.sub(b, shift), second)));
    faults = v128.or(faults, v128.xor(i32x4.shuffle(a, b, 1, 3, 5, 7), highHalves));
    v128.store(to, i32x4.shuffle(a, b, 0, 2, 4, 6));
  }
  return !v128.any_true(faults);
}

/**
 * The first of `labels` is the contig, and the others are the names, each after a tab. `sites` and `counts` are
 * integers. Returns where the text ends, and may write 16 bytes past that.
 */
export function putSiteRows(
  length: u32,
  width: u32,
  labels: usize,
  start: usize,
  end: usize,
  name: usize,
  sites: usize,
  strand: usize,
  counts: usize,
  text: usize,
): usize {
  let to = text;
  let at = counts;
  for (let row: usize = 0; row < length; row++) {
    to = inline.always(putLabel(to, labels));
    to = inline.always(putField(to, TAB, load<u32>(start + 4 * row)));
    to = inline.always(putField(to, TAB, load<u32>(end + 4 * row)));
    to = inline.always(putLabel(to, labels + <usize>LABEL_SIZE * (1 + <usize>load<u16>(name + 2 * row))));
    to = inline.always(putField(to, TAB, load<u32>(sites + 4 * row)));
    store<u16>(to, ((STRANDS >> (8 * <u32>load<u8>(strand + row))) << 8) | TAB);
    to += 2;
    // Each count is fetched a turn early, so that it need not wait for the address of the text before it.
    for (let count = load<u32>(at), last = at + 4 * width; at < last; at += 4) {
      const next = load<u32>(at, 4);
      to = inline.always(putField(to, TAB, count));
      count = next;
    }
    store<u8>(to++, NEWLINE);
  }
  return to;
}
