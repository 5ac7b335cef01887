// The one rule for a sample whose input has no rows. An empty shard is legitimate, but a writer that was killed inside
// `<(…)` leaves the same nothing, and no shell reports that.
import { InputError } from '../errors.js';
import type { Reporter } from '../reporter.js';

export interface EmptyRule {
  readonly forbidEmpty?: boolean;
}

/** `outcome` completes "has no rows, so …". */
export function reportEmpty(file: string, outcome: string, { forbidEmpty }: EmptyRule, report: Reporter): void {
  if (forbidEmpty)
    throw new InputError('has no rows, and --forbid-empty was given; check the command that wrote it', { file });
  report.warn(`${file}: has no rows, so ${outcome}; --forbid-empty makes this an error`);
}
