import type { Gene } from '../formats/annotation/gene.js';
import { warnOfTwins } from '../formats/side/labels.js';
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';

/** Only Ensembl's ids have versions. In other sources' ids, such as LinJ.01.0010, the last part is the gene's own. */
const withoutVersion = (id: string): string => id.replace(/^(ENS[A-Z]*\d{11})\.\d+(?=(_PAR_Y)?$)/, '$1');

/** The statuses of an expression table under the genes' own ids. An id matches exactly, or else less its version. */
export function matchExpression(
  genes: readonly Gene[],
  statuses: ReadonlyMap<string, string>,
  file: string,
  report: Reporter,
): Map<string, string> {
  const byBareId = new Map([...statuses.keys()].map((id) => [withoutVersion(id), id]));
  const matched = new Map<string, string>();
  const used = new Set<string>();
  for (const { id } of genes) {
    const key = statuses.has(id) ? id : byBareId.get(withoutVersion(id));
    if (key === undefined) continue;
    matched.set(id, statuses.get(key) ?? '');
    used.add(key);
  }
  if (matched.size === 0) {
    const ids = genes.slice(0, 3).map(({ id }) => id);
    report.warn(
      `${file} names no gene: it has ${listSome(statuses.keys(), 3)}, and the genes' ids are like ${listSome(ids)}`,
    );
  }
  report.skip(`ids of ${file} that are not among the genes`, statuses.size - used.size);
  warnOfTwins(matched.values(), `in ${file}`, report);
  return matched;
}
