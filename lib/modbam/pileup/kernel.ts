// Loads the pileup's WebAssembly module, which is built from lib/kernel/pileup/, and states its limits.
import { instantiate } from '../../io/kernel.js';

// The kernel has room for this much. Plain code takes anything larger.
export const LONGEST_SPAN = (1 << 19) - 1;
export const LONGEST_RECORD = 8 << 20;
export const LONGEST_CHROM = 4000;
export const MOST_CALL_TABLES = 16;

type Area =
  | 'CHROM'
  | 'COLUMNS'
  | 'COUNTS'
  | 'KINDS'
  | 'MARKS'
  | 'RECORD'
  | 'SITES'
  | 'STATE_BASES'
  | 'TABLE_INFOS'
  | 'TABLES'
  | 'TEXT';

/** The functions of lib/kernel/pileup/. */
interface Functions {
  readonly listSites: (span: number, strand: number, slot: number) => number;
  readonly startTally: (firstMinusSlot: number, slotCount: number) => void;
  readonly unpackBases: (bases: number, length: number, isReverse: number) => void;
  readonly applyCallTables: (
    tableCount: number,
    bases: number,
    length: number,
    isReverse: number,
    mm: number,
    ml: number,
    mlEnd: number,
  ) => number;
  readonly callsApplied: () => number;
  readonly addRead: (
    cigar: number,
    operations: number,
    length: number,
    start: number,
    strand: number,
    carried: number,
    deletedColumn: number,
  ) => number;
  readonly startRows: () => void;
  readonly writeRows: (
    chromLength: number,
    start: number,
    stateCount: number,
    kindCount: number,
    gap: number,
  ) => number;
}

export interface PileupKernel extends Functions {
  readonly bytes: Buffer<ArrayBuffer>;
  /** Where each area starts in `bytes`. */
  readonly at: Readonly<Record<Area, number>>;
}

type Exports = Functions &
  Record<Area, { readonly value: number }> & { readonly memory: { readonly buffer: ArrayBuffer } };

/** Makes a new instance, which serves one tally. Gives null where WebAssembly cannot run. */
export function pileupKernel(): PileupKernel | null {
  const exports = instantiate('pileup') as Exports | null;
  if (!exports) return null;
  const areas = Object.entries<Exports[keyof Exports]>({ ...exports }).flatMap(([name, item]) =>
    'value' in item ? [[name, item.value]] : [],
  );
  return {
    ...exports,
    bytes: Buffer.from(exports.memory.buffer),
    at: Object.fromEntries(areas) as Record<Area, number>,
  };
}
