// Sorts the samples of a track into the groups that it draws.
import { InputError, listSome, quote } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { describeSamples } from '../samples.js';
import type { SiteTrack } from './read-sites.js';

export interface Group {
  readonly name: string;
  /** Indexes of samples. */
  readonly members: readonly number[];
}

/** modality writes labels in upper case, whatever the sheet has. So case counts only where it tells labels apart. */
export function matchingLabels(wanted: string, labels: readonly string[]): string[] {
  return labels.includes(wanted) ? [wanted] : labels.filter((label) => label.toUpperCase() === wanted.toUpperCase());
}

/** The groups that a track draws, the reference first. With no `group`, each sample is one. */
export async function groupsOf(track: SiteTrack, samples: readonly string[], report: Reporter): Promise<Group[]> {
  const { sampleSheet, group, groupNames } = track;
  const options = {
    sampleSheet: group === undefined ? undefined : sampleSheet,
    orderByGroup: group,
    caseSensitive: true,
  };
  const trait = (await describeSamples(samples, options, report)).group;
  const labels = trait?.values ?? samples;
  const levels = trait?.stated ?? samples;
  return [...new Set(groupNames ?? levels)].map((name) => {
    const matches = matchingLabels(name, levels);
    const members = [...labels.keys()].filter((sample) => matches.includes(labels[sample]));
    if (members.length > 0) return { name, members };
    const file = displayName(options.sampleSheet ?? track.data);
    throw new InputError(`has no group ${quote(name)}; it has ${listSome(levels)}`, { file });
  });
}
