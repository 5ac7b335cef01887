// The ways in which a record's modification tags can be unusable.

const REPAIR = 'restore the tags from the whole reads with modbam-repair';

/** Why a record has no calls, and what to do about it. The names are modkit's. */
export const PROBLEMS = {
  'MM-tag-missing': {
    what: 'no MM tag',
    remedy: 'call modified bases, and keep their tags when aligning, or restore them with modbam-repair',
  },
  'invalid-MM-tag': { what: 'an MM tag that is malformed or runs past the read', remedy: REPAIR },
  'invalid-strand': { what: 'a strand other than + or - in the MM tag', remedy: REPAIR },
  'invalid-ML-tag': { what: 'an ML tag that is too short or not of bytes', remedy: REPAIR },
  'invalid-MN-tag': { what: 'an MN tag that is not the length of the read', remedy: REPAIR },
  'non-primary-no-MN': { what: 'a non-primary alignment and no MN tag', remedy: REPAIR },
} as const;

export type Problem = keyof typeof PROBLEMS;
