// Where things are. There is room for the limits in lib/modbam/pileup/kernel.ts, and a page costs nothing until it is
// touched. The first MiB is the compiler's.
const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

export const TABLE_INFOS: usize = MIB;
export const KINDS: usize = TABLE_INFOS + 4 * KIB;
/** A byte for each state of the tally. */
export const STATE_BASES: usize = KINDS + 4 * KIB;
export const CHROM: usize = STATE_BASES + KIB;
export const MARKS: usize = CHROM + 4 * KIB;
/** One for each call table. */
export const TABLES: usize = 2 * MIB;
export const TEXT: usize = 3 * MIB;
export const SITES: usize = 4 * MIB;
export const RECORD: usize = 10 * MIB;
/** For each base of the record's SEQ, the column that it counts in. */
export const COLUMNS: usize = 20 * MIB;
export const OCCURRENCES: usize = 30 * MIB;
export const RANKS: usize = 60 * MIB;
export const COUNTS: usize = 80 * MIB;
