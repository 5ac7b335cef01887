// DEFLATE (RFC 1951), for data whose inflated size is known. It trusts nothing: damaged data gives false.
//
// A table entry has the bits to drop in its low byte, the length of the code alone in the next four bits, then flags,
// and in its high half a literal, the base of a length or distance, or the place of a second-level table.

const END_OF_BLOCK: u32 = 0x1000;
const SUBTABLE: u32 = 0x2000;
const INVALID: u32 = 0x4000;
const LITERAL: u32 = 0x8000;

const LONGEST_CODE = 15;
const LITERAL_BITS = 10;
const DISTANCE_BITS = 8;
const PRECODE_BITS = 7;
const LITERAL_SYMBOLS = 288;
const DISTANCE_SYMBOLS = 32;
const PRECODE_SYMBOLS = 19;

// Room for a full second-level table for every symbol, which no code can exceed.
const LITERAL_TABLE = memory.data(4 * ((1 << LITERAL_BITS) + (LITERAL_SYMBOLS << (LONGEST_CODE - LITERAL_BITS))), 16);
const DISTANCE_TABLE = memory.data(
  4 * ((1 << DISTANCE_BITS) + (DISTANCE_SYMBOLS << (LONGEST_CODE - DISTANCE_BITS))),
  16,
);
const PRECODE_TABLE = memory.data(4 << PRECODE_BITS, 16);
/** The length of each symbol's code, with room for a repeat that runs past the last. */
const LENGTHS = memory.data(LITERAL_SYMBOLS + DISTANCE_SYMBOLS + 138);
const NEXT_CODES = memory.data(4 * (LONGEST_CODE + 1), 4);
const PRECODE_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

// Between blocks and in their headers, the input is read by bit position.
let input: usize = 0;
let position: u32 = 0;
let inputBits: u32 = 0;
let output: usize = 0;

function peekBits(): u32 {
  return load<u32>(input + (position >> 3)) >> (position & 7);
}

function takeBits(count: u32): u32 {
  const bits = peekBits() & ((1 << count) - 1);
  position += count;
  return bits;
}

/** Gives a symbol's table entry without its code's length. The low byte has the number of its extra bits. */
function meaningOf(table: usize, symbol: u32): u32 {
  if (table == PRECODE_TABLE) return symbol << 16;
  if (table == DISTANCE_TABLE) {
    if (symbol < 4) return (symbol + 1) << 16;
    const extra = (symbol >> 1) - 1;
    return symbol >= 30 ? INVALID : ((((2 + (symbol & 1)) << extra) + 1) << 16) | extra;
  }
  if (symbol < 256) return (symbol << 16) | LITERAL;
  if (symbol == 256) return END_OF_BLOCK;
  if (symbol >= 285) return symbol == 285 ? 258 << 16 : INVALID;
  const step = symbol - 257;
  if (step < 8) return (step + 3) << 16;
  const extra = (step >> 2) - 1;
  return ((((4 + (step & 3)) << extra) + 3) << 16) | extra;
}

function reverseBits(code: u32, length: u32): u32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length);
}

function fillEntries(table: usize, first: u32, step: u32, end: u32, entry: u32): void {
  for (let index = first; index < end; index += step) store<u32>(table + 4 * index, entry);
}

/** Returns false if the lengths ask for more codes than there are. */
function buildTable(table: usize, tableBits: u32, lengths: usize, symbols: u32): bool {
  memory.fill(NEXT_CODES, 0, 4 * (LONGEST_CODE + 1));
  let longest: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    store<u32>(NEXT_CODES + 4 * length, load<u32>(NEXT_CODES + 4 * length) + 1);
    longest = max(longest, length);
  }
  let code: u32 = 0;
  for (let length: u32 = 1; length <= <u32>LONGEST_CODE; length++) {
    const count = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, code);
    if (code + count > (<u32>1) << length) return false;
    code = (code + count) << 1;
  }

  const size: u32 = 1 << tableBits;
  const subtableBits = longest > tableBits ? longest - tableBits : 0;
  let free = size;
  fillEntries(table, 0, 1, size, INVALID);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    let length = <u32>load<u8>(lengths + symbol);
    if (length == 0) continue;
    const next = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, next + 1);
    const bits = reverseBits(next, length);
    if (length <= tableBits) {
      fillEntries(table, bits, 1 << length, size, meaningOf(table, symbol) + length + (length << 8));
      continue;
    }
    const slot = table + 4 * (bits & (size - 1));
    if (load<u32>(slot) == INVALID) {
      store<u32>(slot, (free << 16) | SUBTABLE | (subtableBits << 8) | tableBits);
      fillEntries(table, free, 1, free + (1 << subtableBits), INVALID);
      free += 1 << subtableBits;
    }
    length -= tableBits;
    const entry = meaningOf(table, symbol) + length + (length << 8);
    fillEntries(table + 4 * (load<u32>(slot) >> 16), bits >> tableBits, 1 << length, 1 << subtableBits, entry);
  }
  return true;
}

function buildTables(literals: u32, distances: u32): bool {
  return (
    buildTable(LITERAL_TABLE, LITERAL_BITS, LENGTHS, literals) &&
    buildTable(DISTANCE_TABLE, DISTANCE_BITS, LENGTHS + literals, distances)
  );
}

function useFixedCodes(): bool {
  memory.fill(LENGTHS, 8, LITERAL_SYMBOLS);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + LITERAL_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return buildTables(LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
}

function readCodes(): bool {
  const literals = takeBits(5) + 257;
  const distances = takeBits(5) + 1;
  const precodes = takeBits(4) + 4;
  memory.fill(LENGTHS, 0, PRECODE_SYMBOLS);
  for (let index: u32 = 0; index < precodes; index++) store<u8>(LENGTHS + load<u8>(PRECODE_ORDER + index), takeBits(3));
  if (!buildTable(PRECODE_TABLE, PRECODE_BITS, LENGTHS, PRECODE_SYMBOLS)) return false;

  let count: u32 = 0;
  while (count < literals + distances) {
    const entry = load<u32>(PRECODE_TABLE + 4 * (peekBits() & ((1 << PRECODE_BITS) - 1)));
    const symbol = entry >> 16;
    position += entry & 0xff;
    if (entry & INVALID || position > inputBits || (symbol == 16 && count == 0)) return false;
    if (symbol < 16) {
      store<u8>(LENGTHS + count++, symbol);
      continue;
    }
    const repeats = symbol == 16 ? 3 + takeBits(2) : symbol == 17 ? 3 + takeBits(3) : 11 + takeBits(7);
    memory.fill(LENGTHS + count, symbol == 16 ? load<u8>(LENGTHS + count - 1) : 0, repeats);
    count += repeats;
  }
  return count == literals + distances && buildTables(literals, distances);
}

function copyStored(outputEnd: usize): bool {
  position = (position + 7) & ~7;
  const length = takeBits(16);
  if ((takeBits(16) ^ length) != 0xffff || position + 8 * length > inputBits || output + length > outputEnd)
    return false;
  memory.copy(output, input + (position >> 3), length);
  position += 8 * length;
  output += length;
  return true;
}

function lookUp(table: usize, tableBits: u32, bits: u64): u32 {
  const index: u32 = (<u32>bits) & ((1 << tableBits) - 1);
  return load<u32>(table + (index << 2));
}

function lookUpSecond(table: usize, entry: u32, bits: u64): u32 {
  return inline.always(lookUp(table + ((entry >> 16) << 2), (entry >> 8) & 15, bits));
}

/** An entry's base plus the extra bits that follow its code. */
function valueOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + (((<u32>bits) & ((1 << entry) - 1)) >> ((entry >> 8) & 15));
}

function decodeSymbols(outputStart: usize, outputEnd: usize): bool {
  const inputEnd = input + (inputBits >> 3) + 8;
  let from = input + (position >> 3) + 7;
  let to = output;
  let bits = (load<u64>(from - 7) & 0x00ffffffffffffff) >> (<u64>(position & 7));
  let count: u32 = 56 - (position & 7);
  // Each pass tops `bits` up to 56 or more, which is enough for a length and a distance with their extra bits.
  // Shifts use only the low six bits of an entry, and `count` only its low byte, so entries need no masking.
  let entry = inline.always(lookUp(LITERAL_TABLE, LITERAL_BITS, bits));
  while (to <= outputEnd && from <= inputEnd) {
    bits |= load<u64>(from) << (<u64>count);
    from += 7 - ((count >> 3) & 7);
    count |= 56;

    if (entry & LITERAL) {
      let left = 4;
      do {
        store<u8>(to++, entry >> 16);
        bits >>= <u64>entry;
        count -= entry;
        entry = inline.always(lookUp(LITERAL_TABLE, LITERAL_BITS, bits));
      } while (entry & LITERAL && --left);
      continue;
    }
    if (entry & (SUBTABLE | END_OF_BLOCK | INVALID)) {
      if (entry & INVALID) return false;
      bits >>= <u64>entry;
      count -= entry;
      if (entry & END_OF_BLOCK) {
        position = 8 * <u32>(from - input) - (count & 0xff);
        output = to;
        return true;
      }
      entry = inline.always(lookUpSecond(LITERAL_TABLE, entry, bits));
      continue;
    }

    const length = inline.always(valueOf(entry, bits));
    bits >>= <u64>entry;
    count -= entry;
    entry = inline.always(lookUp(DISTANCE_TABLE, DISTANCE_BITS, bits));
    if (entry & (SUBTABLE | INVALID)) {
      if (entry & INVALID) return false;
      bits >>= <u64>entry;
      count -= entry;
      entry = inline.always(lookUpSecond(DISTANCE_TABLE, entry, bits));
      if (entry & INVALID) return false;
    }
    const distance = <usize>inline.always(valueOf(entry, bits));
    bits >>= <u64>entry;
    count -= entry;
    if (distance > to - outputStart) return false;
    // A top-up loads all 64 bits, so at least 16 are left to find the next entry before the copy.
    entry = inline.always(lookUp(LITERAL_TABLE, LITERAL_BITS, bits));

    const end = to + length;
    if (distance >= 16 || distance >= length) {
      do {
        v128.store(to, v128.load(to - distance));
        to += 16;
      } while (to < end);
    } else {
      // Each store settles `distance` more bytes of the pattern.
      const pattern = distance == 1 ? v128.load8_splat(to - 1) : v128.load(to - distance);
      const step = distance == 1 ? <usize>16 : distance;
      do {
        v128.store(to, pattern);
        to += step;
      } while (to < end);
    }
    to = end;
  }
  return false;
}

/** True if the data inflates to exactly `size` bytes. It may read 32 bytes past the input, and write 512 past the output. */
export function inflate(from: usize, length: u32, to: usize, size: u32): bool {
  input = from;
  position = 0;
  inputBits = 8 * length;
  output = to;
  let isLast = false;
  while (!isLast) {
    isLast = takeBits(1) == 1;
    const type = takeBits(2);
    const hasCodes = type == 1 ? useFixedCodes() : type == 2 && readCodes();
    if (!(type == 0 ? copyStored(to + size) : hasCodes && decodeSymbols(to, to + size))) return false;
    if (position > inputBits) return false;
  }
  return output == to + size;
}
