// Turns the shared flags that choose contigs and samples into the choices themselves.
import type { Values } from '../../cli/options.js';
import type { aggregateOptions } from '../../cli/shared-options.js';
import { readContigList } from '../../formats/side-files/contig-list.js';
import { readSampleSheet } from '../../formats/side-files/sample-sheet.js';
import type { Reporter } from '../../io/reporter.js';
import { combineSamples } from '../../sites/combine-samples.js';
import type { Table } from '../../table/header.js';

export async function allowedContigsOf(
  { allowedChromosomes }: { readonly allowedChromosomes: string | undefined },
  report: Reporter,
): Promise<Set<string> | undefined> {
  return allowedChromosomes === undefined ? undefined : readContigList(allowedChromosomes, report);
}

/** The table as it is, unless `--aggregate-by-group` is given. */
export async function aggregated(
  table: Table,
  options: Values<typeof aggregateOptions>,
  report: Reporter,
): Promise<Table> {
  const { aggregateByGroup: column, sampleSheet, caseSensitive } = options;
  if (column === undefined || sampleSheet === undefined) return table;
  return combineSamples(table, { samples: await readSampleSheet(sampleSheet, report), column, caseSensitive }, report);
}
