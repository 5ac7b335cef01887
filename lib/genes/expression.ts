// Matches the ids of an expression table to genes, though either may have versions on its ids.
import type { Gene } from '../formats/gene-tables/gene.js';
import { warnOfTwins } from '../formats/side-files/labels.js';
import { listSome } from '../io/errors.js';
import { type Reporter, skipOutOf } from '../io/reporter.js';

const withoutVersion = (id: string): string => id.replace(/\.[1-9]\d{0,2}(?=(_PAR_Y)?$)/, '');

/**
 * Only Ensembl's ids are known to end in a version. In others, such as F54D8.1 and F54D8.2, that part can tell two
 * genes apart.
 */
const isEnsembl = (id: string): boolean => /^ENS[A-Z]*\d/.test(id);

/** The statuses of an expression table under the genes' own ids. An id matches exactly, or else without its version. */
export function matchExpression(
  genes: readonly Gene[],
  statuses: ReadonlyMap<string, string>,
  file: string,
  report: Reporter,
): Map<string, string> {
  const byBareId = new Map(
    [...statuses.keys()]
      .filter((id) => isEnsembl(id) || id === withoutVersion(id))
      .map((id) => [withoutVersion(id), id]),
  );
  const sharers = new Map<string, number>();
  for (const bare of [...new Set(genes.map(({ id }) => id))].map(withoutVersion))
    sharers.set(bare, (sharers.get(bare) ?? 0) + 1);
  const matched = new Map<string, string>();
  const used = new Set<string>();
  for (const { id } of genes) {
    const bare = withoutVersion(id);
    const key = statuses.has(id) ? id : sharers.get(bare) === 1 ? byBareId.get(bare) : undefined;
    if (key === undefined) continue;
    matched.set(id, statuses.get(key) ?? '');
    used.add(key);
  }
  const ids = genes.slice(0, 3).map(({ id }) => id);
  const likeness = `it has ${listSome(statuses.keys(), 3)}, and the genes' ids are like ${listSome(ids)}`;
  const what = `ids of ${file} that are not among the genes`;
  if (matched.size === 0) report.warn(`${file} names no gene: ${likeness}`);
  const remedy = `${likeness}; --biotypes all keeps every gene`;
  if (matched.size > 0)
    skipOutOf(report, { of: `ids of ${file}`, what, remedy }, statuses.size - used.size, statuses.size);
  warnOfTwins(matched.values(), `in ${file}`, report);
  return matched;
}
