// The numbers that the pileup's kernel and lib/modbam/pileup/ must agree on. Both compilers read this file, so it may
// hold only what is valid in TypeScript and in AssemblyScript.

// The columns of a tally.
export const DELETED = 0;
export const FAILS = 1;
/** The first of five columns of no-calls: one for each base, and one for any other letter. */
export const NO_CALLS = 2;
/** This column holds no count. It has a bit for each state that some read over the site has anywhere along it. */
export const CARRIED = 7;
/** From here on, each of the tally's states has a column of passing calls. */
export const FIRST_STATE = 8;

/** A call table has a byte for each pair of bytes in ML. */
export const TABLE_SIZE = 1 << 16;
/** `applyCallTables` returns this for a record that the decoder must read instead. */
export const REFUSED = -1;

/** The bytes in a `TableInfo` of calls.ts, which is two heads and then four integers. */
export const TABLE_INFO_SIZE = 32;
export const HEAD_SIZE = 8;

/** The bytes in a `Kind` of text.ts, which is a name and then four integers. */
export const KIND_SIZE = 32;
export const NAME_SIZE = 16;
