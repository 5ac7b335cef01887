// The pileup's kernel: a module of its own, as its counts stay in its memory. lib/modbam/pileup/ drives it.
export { applyCallTables, callsApplied } from './calls';
export { CHROM, COLUMNS, COUNTS, KINDS, MARKS, RECORD, SITES, STATE_BASES, TABLE_INFOS, TABLES, TEXT } from './memory';
export { addRead, listSites, startTally, unpackBases } from './tally';
export { startRows, writeRows } from './text';
