// The WebAssembly kernel, in AssemblyScript. It allocates nothing: lib/io/kernel.ts lays out its memory.
export { findBase } from './bases';
export { pairToRows, placePairs, rowsToColumns } from './counts';
export { foldForCrc } from './crc';
export { decodeLz4, unshuffle } from './blosc';
export { putSiteRows, toWholes } from './format';
export { inflate } from './inflate';
export { markMatches, toBaseSets } from './motif';
export { countSame, findFields, readIntegers } from './split';

/** Where the kernel's own tables end. */
export function firstFreeByte(): usize {
  return __heap_base;
}
export { fitTwoMeans } from './two-means';
