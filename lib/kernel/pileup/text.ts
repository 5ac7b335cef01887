// Writes a tally as bedMethyl: the counterpart of RowMaker and writeBedMethylRows together.
import { fourDigits, putField } from '../digits';
import { CARRIED, DELETED, FAILS, FIRST_STATE, KIND_SIZE, NAME_SIZE, NO_CALLS } from './constants';
import { CHROM, COUNTS, KINDS, SITES, STATE_BASES, TEXT } from './memory';
import { columnSize, firstMinusSite } from './tally';

/** `writeRows` stops once it has written this many bytes, so that they stay in the cache. */
const ENOUGH: usize = 1 << 17;
const TAB: u8 = 9;
const NEWLINE = 10;
const DOT = 0x2e;
const PLUS_SIGN = 0x2b;
const MINUS_SIGN = 0x2d;
/** The eight bytes of a tab and then `255,0,0`. */
const COLOUR: u64 = 0x302c302c35353209;

@unmanaged
class Kind {
  /** The row's name, with a tab before it. */
  name: v128;
  nameLength: i32;
  base: i32;
  column: i32;
  canonicalColumn: i32;
}
if (offsetof<Kind>() != KIND_SIZE || offsetof<Kind>('nameLength') != NAME_SIZE) ERROR('Kind is not as in constants.ts');

/** The number of valid calls on each base at the current site. */
const VALID = memory.data(16, 16);

let plus: usize = 0;
let minus: usize = 0;

/** Copies 16 bytes at a time, so it may write up to 15 bytes past the end. */
function putCopy(at: usize, from: usize, length: usize): usize {
  for (let done: usize = 0; done < length; done += 16) v128.store(at + done, v128.load(from + done));
  return at + length;
}

/** The percentage is worked out in single precision and ties round to even, as modkit prints it. */
function putPercent(from: usize, separator: u8, part: i32, whole: i32): usize {
  const hundredths = <u32>nearest(<f64>((<f32>part / <f32>whole) * 100) * 100);
  const at = putField(from, separator, hundredths / 100);
  store<u32>(at, ((fourDigits(hundredths % 100) >> 8) & ~0xff) | DOT);
  return at + 3;
}

function countAt(site: usize, column: i32): i32 {
  return load<i32>(<usize>column * columnSize + site, COUNTS);
}

export function startRows(): void {
  plus = 0;
  minus = firstMinusSite;
}

/** Writes the next rows to `TEXT`, and returns where they end. Once all have been written, it writes none. */
export function writeRows(chromLength: usize, start: u32, stateCount: i32, kindCount: i32, gap: u8): usize {
  let at = TEXT;
  while (at < TEXT + ENOUGH) {
    const isPlus = load<i32>(plus, SITES) <= load<i32>(minus, SITES);
    const site = isPlus ? plus : minus;
    if (load<i32>(site, SITES) == i32.MAX_VALUE) break;
    plus += 4 * usize(isPlus);
    minus += 4 * usize(!isPlus);

    let all = 0;
    for (let state = 0; state < stateCount; state++) all += countAt(site, FIRST_STATE + state);
    if (all == 0) continue;
    for (let base = 0; base < 4; base++) all += countAt(site, NO_CALLS + base);
    v128.store(VALID, i32x4.splat(0));
    for (let state = 0; state < stateCount; state++) {
      const sum = VALID + 4 * <usize>load<u8>(state, STATE_BASES);
      store<i32>(sum, load<i32>(sum) + countAt(site, FIRST_STATE + state));
    }

    const position = start + load<u32>(site, SITES);
    for (let index = 0; index < kindCount; index++) {
      const kind = changetype<Kind>(KINDS + index * KIND_SIZE);
      const valid = load<i32>(4 * kind.base, VALID);
      if (valid == 0 || (kind.column >= 0 && !((countAt(site, CARRIED) >> (kind.column - FIRST_STATE)) & 1))) continue;
      const canonical = countAt(site, kind.canonicalColumn);
      const modified = kind.column >= 0 ? countAt(site, kind.column) : valid - canonical;
      const noCalls = countAt(site, NO_CALLS + kind.base);

      const span = putCopy(at, CHROM, chromLength);
      const spanEnd = putField(putField(span, TAB, position), TAB, position + 1);
      v128.store(spanEnd, kind.name);
      at = putField(spanEnd + kind.nameLength, TAB, valid);
      store<u16>(at, ((isPlus ? PLUS_SIGN : MINUS_SIGN) << 8) | TAB);
      at = putCopy(at + 2, span, spanEnd - span);
      store<u64>(at, COLOUR);
      at = putPercent(putField(at + 8, TAB, valid), gap, modified, valid);
      at = putField(at, gap, modified);
      at = putField(at, gap, canonical);
      at = putField(at, gap, valid - canonical - modified);
      at = putField(at, gap, countAt(site, DELETED));
      at = putField(at, gap, countAt(site, FAILS));
      at = putField(at, gap, all - valid - noCalls);
      at = putField(at, gap, noCalls);
      store<u8>(at++, NEWLINE);
    }
  }
  return at;
}
