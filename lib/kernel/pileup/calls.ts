// Turns the usual MM and ML tags straight into columns, by the tables of lib/modbam/pileup/call-tables.ts. It knows
// nothing of probabilities or thresholds. A record that it refuses goes to the decoder, which also says what is wrong.
import { findBase } from '../bases';
import { HEAD_SIZE, NO_CALLS, REFUSED, TABLE_INFO_SIZE, TABLE_SIZE } from './constants';
import { COLUMNS, OCCURRENCES, RANKS, TABLE_INFOS, TABLES } from './memory';

const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const ZERO = 0x30;

/** Says which MM entries a call table is for. */
@unmanaged
class TableInfo {
  /** The text of each head, padded with zeros. */
  firstHead: u64;
  secondHead: u64;
  base: i32;
  codeCount: i32;
  /** The column for a base that is not listed, or 0 if such a base has no call. */
  inferredColumn: i32;
  carried: i32;
}
if (offsetof<TableInfo>() != TABLE_INFO_SIZE || offsetof<TableInfo>('base') != 2 * HEAD_SIZE)
  ERROR('TableInfo is not as in constants.ts');

/** How far the MM tag has been read. */
let cursor: usize = 0;
let calls = 0;

/** How many calls the last record that was taken has, listed or inferred. */
export function callsApplied(): i32 {
  return calls;
}

/** Reads an entry's head into one word. Gives 0 for a head of more than eight bytes, or one that the tag ends in. */
function readHead(): u64 {
  let head: u64 = 0;
  for (let shift: u64 = 0; shift <= 64; shift += 8, cursor++) {
    const byte = <i32>load<u8>(cursor);
    if (byte == COMMA || byte == SEMICOLON) return head;
    if (byte == 0) break;
    head |= (<u64>byte) << shift;
  }
  return 0;
}

/** Reads an entry's skip counts into `RANKS`, moves past its semicolon, and returns the number of ranks. */
function readRanks(limit: u32): i32 {
  let at = cursor;
  let count = 0;
  let byte = <i32>load<u8>(at);
  for (let rank: u32 = -1; byte == COMMA; count++) {
    let skip = <u32>load<u8>(++at) - ZERO;
    if (skip > 9) return REFUSED;
    for (byte = load<u8>(++at); <u32>(byte - ZERO) <= 9 && skip < limit; byte = load<u8>(++at))
      skip = 10 * skip + byte - ZERO;
    rank += skip + 1;
    if (rank >= limit) return REFUSED;
    store<u32>(4 * count, rank, RANKS);
  }
  cursor = at + 1;
  return byte == SEMICOLON ? count : REFUSED;
}

/** Moves past the next `length` bytes if they repeat those at `from`, or else returns false. */
function readRepeat(from: usize, length: usize): bool {
  for (let done: usize = 0; done < length; done += 16) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(from + done), v128.load(cursor + done)));
    if (differences != 0 && done + <usize>ctz(differences) < length) return false;
  }
  cursor += length;
  return true;
}

function infoAt(index: i32): TableInfo {
  return changetype<TableInfo>(TABLE_INFOS + index * TABLE_INFO_SIZE);
}

function findTable(firstHead: u64, secondHead: u64, tableCount: i32): i32 {
  for (let index = 0; index < tableCount; index++)
    if (infoAt(index).firstHead == firstHead && infoAt(index).secondHead == secondHead) return index;
  return REFUSED;
}

function replaceColumn(from: i32, to: i32, length: i32): void {
  for (let offset = 0; offset < length; offset += 16) {
    const columns = v128.load(offset, COLUMNS);
    v128.store(offset, v128.bitselect(i8x16.splat(<i8>to), columns, i8x16.eq(columns, i8x16.splat(<i8>from))), COLUMNS);
  }
}

/** Puts the record's calls in `COLUMNS`, and returns its `CARRIED` bits. After `REFUSED`, `COLUMNS` is not valid. */
export function applyCallTables(
  tableCount: i32,
  bases: usize,
  length: i32,
  isReverse: bool,
  mm: usize,
  ml: usize,
  mlEnd: usize,
): i32 {
  const origin = isReverse ? length - 1 : 0;
  const step = isReverse ? -1 : 1;
  let carried = 0;
  let basesSeen = 0;
  calls = 0;
  if (length & 1) store<u8>(bases + (length >> 1), load<u8>(bases + (length >> 1)) & 0xf0);
  for (cursor = mm; load<u8>(cursor) != 0;) {
    const firstHead = readHead();
    const skips = cursor;
    const listed = readRanks(length);
    if (listed == REFUSED) return REFUSED;
    const skipsLength = cursor - skips;
    const isPair = load<u8>(cursor) == <u8>firstHead;
    const secondHead = isPair ? readHead() : 0;
    if (isPair && (secondHead == 0 || !readRepeat(skips, skipsLength))) return REFUSED;

    const index = findTable(firstHead, secondHead, tableCount);
    if (index == REFUSED) return REFUSED;
    const info = infoAt(index);
    const mlNext = ml + listed * info.codeCount;
    if (basesSeen & (1 << info.base) || mlNext > mlEnd) return REFUSED;
    basesSeen |= 1 << info.base;
    const code = 1 << (isReverse ? 3 - info.base : info.base);
    const occurrences = findBase(bases, length, code, isReverse, OCCURRENCES);
    if (listed > 0 && load<i32>(4 * (listed - 1), RANKS) >= occurrences) return REFUSED;

    const count = info.inferredColumn ? occurrences : listed;
    calls += count;
    if (count > 0) carried |= info.carried;
    if (info.inferredColumn) replaceColumn(NO_CALLS + info.base, info.inferredColumn, length);

    const table = TABLES + index * TABLE_SIZE;
    const stride = isPair ? 1 : info.codeCount;
    const toSecond = isPair ? listed : info.codeCount - 1;
    for (let at = 0; at < 4 * listed; at += 4, ml += stride) {
      const column = load<u8>(table + ((<usize>load<u8>(ml + toSecond)) << 8) + load<u8>(ml));
      if (column == 0) return REFUSED;
      store<u8>(origin + step * load<i32>(4 * load<i32>(at, RANKS), OCCURRENCES), column, COLUMNS);
    }
    ml = mlNext;
  }
  return ml == mlEnd ? carried : REFUSED;
}
