// What figures call a contrast and the two directions of its difference, in each of dmr-test's designs.
import { namesGroups } from '../../formats/dmr/columns.js';
import { JOINT_SIDES } from '../../formats/dmr/dmr-test.js';
import type { Family } from '../../formats/dmr/results.js';
import { listed, modificationLabel } from '../parts.js';

export interface Wording {
  readonly kind: 'pair' | 'trait' | 'joint' | 'interaction';
  /** Names the contrast, with the tested group before the reference. */
  readonly contrast: string;
  /** What is subtracted from what. */
  readonly difference: string;
  /** For a positive difference and a negative one. */
  readonly higher: string;
  readonly lower: string;
}

/** `columns` are the names in the table's header, which show the design. */
export function wordingOf([first, second]: readonly string[], columns: readonly string[]): Wording {
  const after = (prefix: string): string[] =>
    columns.flatMap((column) => (column.startsWith(prefix) ? [column.slice(prefix.length)] : []));
  if (first === JOINT_SIDES[0] && second === JOINT_SIDES[1]) {
    const contrast = listed(after('mean_mod_in_')) || 'all groups';
    return { kind: 'joint', contrast, difference: 'highest group − lowest', higher: 'Differing', lower: 'Differing' };
  }
  const trait = namesGroups([first, second]) ? undefined : first.slice(0, first.lastIndexOf('='));
  const contrast = trait === undefined ? `${second} vs ${first}` : `trend with ${trait}`;
  const difference = `${second} − ${first}`;
  const levels = after('mod_difference_in_');
  if (levels.length > 0) {
    const [higher, lower] = levels.length === 2 ? levels.toReversed().map((level) => `More positive in ${level}`) : [];
    const between = levels.length === 2 ? `${levels[1]} minus that in ${levels[0]}` : 'one level minus that in another';
    return {
      kind: 'interaction',
      contrast: `${contrast}, compared between ${listed(levels)}`,
      difference: `${difference} in ${between}`,
      ...(levels.length === 2 ? { higher, lower } : { higher: 'Differing', lower: 'Differing' }),
    };
  }
  return trait === undefined
    ? { kind: 'pair', contrast, difference, higher: `Higher in ${second}`, lower: `Lower in ${second}` }
    : { kind: 'trait', contrast, difference, higher: `Rising with ${trait}`, lower: `Falling with ${trait}` };
}

/** The groups as the table names them, or else as its format does. */
export function groupsOf({ groups, columns }: Family): readonly [string, string] {
  return groups ?? (columns.source === 'dmr-test' ? ['group 1', 'group 2'] : ['a', 'b']);
}

export const wordingFor = (family: Family): Wording => wordingOf(groupsOf(family), family.columns.names);

export function contrastLabel(name: string | undefined, { contrast }: Wording): string {
  return name === undefined ? contrast : `${modificationLabel(name)}: ${contrast}`;
}

export function familyLabel(family: Family): string {
  return family.groups ? contrastLabel(family.name, wordingFor(family)) : family.fileName;
}

/** The title of an axis of differences. */
export function differenceTitle(family: Family): string {
  const what = family.name === undefined ? 'fraction modified' : `${modificationLabel(family.name)} fraction`;
  return `Difference in ${what} (${wordingFor(family).difference})`;
}
