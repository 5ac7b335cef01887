// What the modbam tools leave out without being asked to, and what to do about each.
import type { Loss, Reporter } from '../io/reporter.js';
import type { TagDecoder } from './tags/decoder.js';
import { type Problem, PROBLEMS } from './tags/problems.js';

export const RECORDS = 'records';
export const CALLS = 'calls';

export const lostRecords = (what: string, remedy: string): Loss => ({ of: RECORDS, what, remedy });

export const UNMAPPED_RECORDS = lostRecords('unmapped records', 'align the reads first, keeping their MM and ML tags');
export const NOT_PRIMARY_RECORDS = lostRecords(
  'secondary, supplementary or duplicate records',
  'see which with samtools flagstat, and clear a wrong flag with samtools view --remove-flags',
);
export const RECORDS_WITHOUT_BASES = lostRecords(
  'records with no SEQ or no CIGAR',
  'align the reads again, and keep their sequences',
);

export const OVERFULL_CALLS: Loss = {
  of: CALLS,
  what: 'calls whose probabilities add up to more than 1',
  remedy: 'keep one of their codes with --ignore, or add the codes with modbam-adjust --convert',
};
export const CALLS_ON_UNKNOWN_BASES: Loss = {
  of: CALLS,
  what: 'calls on a base other than A, C, G or T',
  remedy: 'no tool can count these, though those that write reads keep them',
};

const EXTRA_TAGS = 'extra MM and ML tags';
const UNUSED_TAGS: Loss = {
  of: EXTRA_TAGS,
  what: "MM and ML tags that repeat a code of their record's first pair, or do not fit it",
  remedy: 'only the first pair is read, so remove any other from before the one that you want',
};

/** Makes a loss for each cause of invalid tags. `describe` is given the cause in words, and its usual remedy. */
export function lossesByProblem(describe: (cause: string, remedy: string) => Loss): Readonly<Record<Problem, Loss>> {
  const entries = Object.entries(PROBLEMS).map(([name, { what, remedy }]) => [
    name,
    describe(`${what} (${name})`, remedy),
  ]);
  return Object.fromEntries(entries) as Record<Problem, Loss>;
}

export const INVALID_RECORDS = lossesByProblem((cause, remedy) => lostRecords(`records with ${cause}`, remedy));

/** Warns of tags that could be read, but perhaps not as their writer meant. */
export class TagWarnings {
  private hasSeenNoMl = false;
  private hasSeenLongMl = false;

  constructor(private readonly report: Reporter) {}

  /** Looks at the record that the decoder read last, which must have been valid. */
  check({ tags, unusedTags, hasLongMl, entries }: TagDecoder): void {
    const { report } = this;
    if (tags.extra > 0) {
      report.saw(EXTRA_TAGS, tags.extra);
      report.skip(UNUSED_TAGS, unusedTags);
    }
    if (tags.ml < 0 && !this.hasSeenNoMl && entries.some(({ ranks }) => ranks.length > 0)) {
      this.hasSeenNoMl = true;
      report.warn(
        'some records have MM and no ML, so each base that they list counts as modified; if ML was lost, restore it with modbam-repair',
      );
    }
    if (hasLongMl && !this.hasSeenLongMl) {
      this.hasSeenLongMl = true;
      report.warn(
        'some records have more bytes in ML than MM lists, and the last are ignored; if the reads were trimmed, restore the tags with modbam-repair',
      );
    }
  }
}
