// Several named groups, compared two at a time.
import { join } from 'node:path';
import { quote, UsageError } from '../../io/errors.js';
import { compareText } from '../../table/names.js';
import type { Group } from './samples.js';

export interface Pair {
  readonly groups: readonly Group[];
  readonly path: string;
}

/**
 * Every pair of groups, each with its file `[PREFIX_]A_B.bed` in `folder`. The name that sorts first is A.
 * With `refSample`, only the pairs that have that group.
 */
export function allPairs(
  groups: readonly Group[],
  folder: string,
  { prefix, refSample }: { readonly prefix?: string; readonly refSample?: string },
): Pair[] {
  const leading = prefix === undefined ? [] : [prefix];
  const unfit = [...leading, ...groups.map(({ name }) => name)].find((word) => /^$|[/\t\r\n]/.test(word));
  if (unfit !== undefined) throw new UsageError(`${quote(unfit)} cannot be part of a file's name; choose another`);
  if (groups.length < 2) throw new UsageError('--sample needs at least two different names');
  const isReference = ({ name }: Group): boolean => name === (refSample ?? name);
  if (!groups.some(isReference))
    throw new UsageError(`no --sample has the name ${quote(refSample ?? '')} of --ref-sample`);

  const sorted = groups.toSorted((a, b) => compareText(a.name, b.name));
  const paths = new Set<string>();
  return sorted.flatMap((a, index) =>
    sorted
      .slice(index + 1)
      .filter((b) => isReference(a) || isReference(b))
      .map((b) => {
        const path = join(folder, `${[...leading, a.name, b.name].join('_')}.bed`);
        if (paths.has(path)) throw new UsageError(`two pairs would both be written to ${path}; rename a sample`);
        paths.add(path);
        return { groups: [a, b], path };
      }),
  );
}
