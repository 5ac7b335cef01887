// The address of each area of the pileup kernel's memory. The areas have room for the limits in
// lib/modbam/pileup/kernel.ts, and a page costs nothing until it is touched. The first MiB is left to the compiler's
// own tables.
const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

/** A `TableInfo` for each call table. */
export const TABLE_INFOS: usize = MIB;
/** A `Kind` for each kind of row. */
export const KINDS: usize = TABLE_INFOS + 4 * KIB;
/** The base of each of the tally's states, as a byte. */
export const STATE_BASES: usize = KINDS + 4 * KIB;
/** The contig's name. */
export const CHROM: usize = STATE_BASES + KIB;
/** A byte for each position of the locus, with a bit for each strand that is chosen. */
export const MARKS: usize = CHROM + 4 * KIB;
/** The call tables, of `TABLE_SIZE` bytes each. */
export const TABLES: usize = 2 * MIB;
/** The rows that `writeRows` wrote last. */
export const TEXT: usize = 3 * MIB;
/** The `sites` of SiteTally. */
export const SITES: usize = 4 * MIB;
/** A copy of the current BAM record. */
export const RECORD: usize = 10 * MIB;
/** For each base of the record's SEQ, the column that it counts in. */
export const COLUMNS: usize = 20 * MIB;
/** The positions of one base in the read as it was sequenced. */
export const OCCURRENCES: usize = 30 * MIB;
/** Which of those occurrences an MM entry lists. */
export const RANKS: usize = 60 * MIB;
/** The `counts` of SiteTally, which may fill the rest of the memory. */
export const COUNTS: usize = 80 * MIB;
