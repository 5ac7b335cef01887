// The output of dmr-test.
import type { Batch } from '../../table/batch.js';
import { type Header, textColumns } from '../../table/header.js';
import { formatBatches, writeFixedColumns, writeTextColumns } from '../site-table/format.js';
import { formatPreamble } from '../site-table/preamble.js';

export const GROUP_COLUMNS = ['group_1', 'group_2'] as const;
export const P_VALUE_COLUMN = 'dmr_pvalue';
export const Q_VALUE_COLUMN = 'dmr_qvalue';
export const RESULT_COLUMNS = [
  'mean_coverage',
  'mean_mod_group_1',
  'mean_mod_group_2',
  'mod_fold_change',
  'mod_difference',
  'test_statistic',
  P_VALUE_COLUMN,
] as const;

/** A double is sure to hold this many digits, which is more than the tests' own arithmetic keeps. */
const P_VALUE_DIGITS = 15;

export interface DmrTable {
  /** The header of the table that was tested, with any `##` lines that the test adds. */
  readonly header: Header;
  readonly contrasts: readonly (readonly [string, string])[];
  /** In place of its counts, a row has `RESULT_COLUMNS` for each contrast in turn. */
  readonly batches: AsyncIterable<Batch>;
}

export function formatDmrTable({ header, contrasts, batches }: DmrTable, command?: string): AsyncGenerator<Uint8Array> {
  const columns = [...GROUP_COLUMNS, ...RESULT_COLUMNS, ...textColumns(header)];
  const groups = contrasts.map((pair) => Buffer.from(`\t${pair.join('\t')}`));
  // A site has a row for each contrast, so even single sites make a table of regions.
  return formatBatches(formatPreamble({ ...header, rows: 'regions', columns }, command), batches, (out, batch) => {
    const results = batch.counts;
    for (let row = 0, at = 0; row < batch.length; row++) {
      for (const pair of groups) {
        writeFixedColumns(out, batch, row).bytes(pair);
        for (let column = 1; column < RESULT_COLUMNS.length; column++) out.tab().rounded(results[at++]);
        writeTextColumns(out.tab().rounded(results[at++], P_VALUE_DIGITS), batch, row).newline();
      }
    }
  });
}
