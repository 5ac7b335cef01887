import type { Loss } from '../io/reporter.js';

export const ROWS = 'rows';

/** The loss of rows that do not fit the reference. Where most do not, the reference is the wrong one. */
export const offReference = (what: string): Loss => ({
  of: ROWS,
  what,
  remedy: 'give the reference that the reads were aligned to',
});
