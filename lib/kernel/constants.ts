// The numbers that the kernel and its callers must agree on. Both compilers read this file, so it may hold only what is
// valid in TypeScript and in AssemblyScript.

/** The bytes from one label of `putSiteRows` to the next. */
export const LABEL_SIZE = 256;
