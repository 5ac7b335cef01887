// Holds a header's names against what a layout takes each column for.
import { quote } from '../../io/errors.js';
import { looseName } from '../side-files/cells.js';
import type { Layout } from './layouts.js';

const ROLES = {
  mod: 'the modified calls',
  unmod: 'the unmodified calls',
  valid: 'the coverage',
  share: 'the share of modified calls',
};
type Role = keyof typeof ROLES;

/** What a column of such a name can hold. The first pattern that matches decides, and a name that none does can be anything. */
const ROLES_OF_NAMES: readonly (readonly [RegExp, ...Role[]])[] = [
  [/(un|non|not)_?(meth|mod)|canonical|^(u|t|um|num_?ts?|freq_?t|t_?counts?)$/, 'unmod'],
  [/perc|pct|frac|freq|ratio|beta|level|%/, 'share'],
  [/(meth|mod).*(cov|total)|total.*(meth|mod)/, 'mod', 'valid'],
  [/cov|depth|total|valid|^(n|dp|(n|num)?_?reads)$/, 'valid'],
  [/^(x|num_?cs?)$|(count|num|reads|^n_).*(meth|mod)|(meth|mod).*(count|reads)/, 'mod'],
  [/meth|mod|^mc?$/, 'mod', 'share'],
];

function rolesIn({ mod, valid, share }: Layout): (readonly [field: number, role: Role])[] {
  if (valid.length === 0) return [];
  const rest = valid.find((field) => field !== mod.field) ?? valid[0];
  return [
    [mod.field, mod.outOf === undefined ? 'mod' : 'share'],
    [rest, valid.length === 1 ? 'valid' : 'unmod'],
    ...(share ? [[share.field, 'share'] as const] : []),
  ];
}

/** The first name that the layout contradicts, in words. */
export function headerProblem(names: readonly string[], layout: Layout): string | undefined {
  for (const [field, role] of rolesIn(layout)) {
    const name = names.at(field) ?? '';
    const roles = ROLES_OF_NAMES.find(([pattern]) => pattern.test(looseName(name)));
    if (roles && !roles.includes(role))
      return `the header calls column ${field + 1} ${quote(name)}, where ${layout.title} has ${ROLES[role]}`;
  }
  return undefined;
}
