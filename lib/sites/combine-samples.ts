import { warnOfTwins } from '../formats/side-files/labels.js';
import { matchSamples, type SampleSheet } from '../formats/side-files/sample-sheet.js';
import { listSome, quote } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { regroupCounts, replaceCountColumns } from '../table/columns.js';
import { columnName, countColumns, requireSamples, type Table } from '../table/header.js';

export interface Grouping {
  readonly samples: SampleSheet;
  readonly column: string;
  /** Otherwise labels are put in upper case, as modality does. */
  readonly caseSensitive: boolean;
}

/** Adds up the samples of each group. Groups come in the order of the sheet. */
export function combineSamples(table: Table, { samples, column, caseSensitive }: Grouping, report: Reporter): Table {
  const labels = samples.sheet.values(column).map((label) => (caseSensitive ? label : label.toUpperCase()));
  if (!caseSensitive) warnOfTwins(labels, `under ${quote(column)}`, report);
  const { matched, unlisted } = matchSamples(samples, requireSamples(table.header), report);
  if (unlisted.length > 0)
    report.warn(`samples that ${samples.sheet.file} does not list are left out: ${listSome(unlisted)}`);

  const groupOf = new Map(matched.map((name, row) => [name, labels[row]]));
  const fieldsOf = new Map(labels.map((label) => [label, new Set<string>()]));
  const targets = countColumns(table.header).map(({ sample, field }) => {
    const group = groupOf.get(sample);
    if (group === undefined) return undefined;
    fieldsOf.get(group)?.add(field);
    return columnName({ sample: group, field });
  });
  const columns = [...fieldsOf].flatMap(([sample, fields]) =>
    [...fields].map((field) => columnName({ sample, field })),
  );
  return regroupCounts(table, replaceCountColumns(table.header, columns), targets);
}
