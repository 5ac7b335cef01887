import type { Loss } from '../io/reporter.js';

export const ROWS = 'rows';

/** For rows that do not fit the reference. Where most do not, it is the wrong one. */
export const offReference = (what: string): Loss => ({
  of: ROWS,
  what,
  remedy: 'give the reference that the reads were aligned to',
});
