export const MAX_POSITION = 2 ** 32 - 1;
export const MAX_SAMPLES = 10_000;
/** The greatest size of a line of text or a binary record. */
export const MAX_RECORD_BYTES = 256 * 2 ** 20;
/** Distinct values of the `name` column. */
export const MAX_NAMES = 2 ** 16;
