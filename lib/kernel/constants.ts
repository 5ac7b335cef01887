// The numbers that the kernel and its callers must agree on. Both compilers read this file, so it may hold only what is
// valid in TypeScript and in AssemblyScript.

/** The bytes from one label of `putSiteRows` to the next. */
export const LABEL_SIZE = 256;

/** A product of many factors is divided by this, 2^100, before it can overflow. */
export const RESCALE = 1.2676506002282294e30;
export const LOG_OF_RESCALE = 69.31471805599453;
