/** Why a record has no calls. The names are modkit's. */
export const PROBLEMS = {
  'MM-tag-missing': 'no MM tag',
  'ML-tag-missing': 'no ML tag',
  'invalid-MM-tag': 'an MM tag that is malformed or runs past the read',
  'invalid-strand': 'a strand other than + or - in the MM tag',
  'invalid-ML-tag': 'an ML tag that is too short or not of bytes',
  'invalid-MN-tag': 'an MN tag that is not the length of the read',
  'non-primary-no-MN': 'a non-primary alignment and no MN tag',
  'invalid-DNA-RNA-base': 'a call on a base other than A, C, G or T',
} as const;

export type Problem = keyof typeof PROBLEMS;

/** Completes "skipped 12 …". */
export function recordsWith(problem: Problem): string {
  return `records with ${PROBLEMS[problem]} (${problem})`;
}
