import type { Reporter } from '../../io/reporter.js';
import type { RowKind } from '../../table/header.js';

/** A row's number of bases, and of sites. */
export interface RowSize {
  readonly width: number;
  readonly sites: number;
}

/** The sizes of the whole rows at the start of a text table. */
export function rowSizesIn(head: Buffer): RowSize[] {
  return head
    .toString('latin1')
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t', 5).map(Number))
    .filter((cells) => cells.length === 5 && !Number.isNaN(cells[1]))
    .map(([, start, end, , sites]) => ({ width: end - start, sites }));
}

/** Tells sites from regions, by the first rows of a table that has lost its `##rows` line. */
export function guessRowKind(rows: readonly RowSize[], file: string, report: Reporter): RowKind {
  if (rows.some(({ width, sites }) => sites !== width)) return 'regions';
  if (rows.every(({ width }) => width === 1)) return 'sites';
  // Every base is a site, as in a depth table. Windows share a width; runs do not.
  const widest = Math.max(...rows.map(({ width }) => width));
  const kind = 2 * rows.filter(({ width }) => width === widest).length > rows.length ? 'regions' : 'sites';
  const meaning = kind === 'regions' ? 'totals' : 'values at each base';
  report.warn(
    `${file}: has no ##rows line, so its numbers are taken as ${meaning}; add ##rows=sites or ##rows=regions`,
  );
  return kind;
}
