// Matches a list of populations to the samples that the data has.
import { membership, type Population } from '../formats/popgen/meta.js';
import { InputError, listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

/** Populations, and the file or table that they came from. */
export interface Assignment {
  readonly file: string;
  readonly populations: readonly Population[];
}

export interface Matched {
  /** The populations, with only the members that the data has. */
  readonly populations: readonly Population[];
  /** The data's samples that are in no population. */
  readonly unlisted: readonly string[];
}

/** With no assignment, all samples form one population. `data` names their source. */
export function matchPopulations(
  assignment: Assignment | undefined,
  samples: readonly string[],
  data: string,
  report: Reporter,
): Matched {
  if (!assignment) return { populations: [{ name: 'default', samples }], unlisted: [] };
  const { file, populations } = assignment;
  const listed = membership(populations);
  const present = new Set(samples);
  const unlisted = samples.filter((sample) => !listed.has(sample));
  if (unlisted.length === samples.length) {
    const both = `it has ${listSome(listed.keys(), 3)}, and ${data} has ${listSome(samples, 3)}`;
    throw new InputError(`names no sample of ${data}: ${both}; make the names agree`, { file });
  }
  const absent = [...listed.keys()].filter((sample) => !present.has(sample));
  if (absent.length > 0) report.warn(`${file}: lists ${listSome(absent)}, which ${data} does not have`);
  return {
    populations: populations.map(({ name, samples: members }) => ({
      name,
      samples: members.filter((sample) => present.has(sample)),
    })),
    unlisted,
  };
}
