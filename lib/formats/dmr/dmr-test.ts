// The output of dmr-test and dmr-find.
import type { Batch } from '../../table/batch.js';
import { type Header, textColumns } from '../../table/header.js';
import { formatBatches, writeFixedColumns, writeTextColumns } from '../site-table/format.js';
import { formatPreamble } from '../site-table/preamble.js';
import type { TextBuffer } from '../text/text-buffer.js';

export const GROUP_COLUMNS = ['group_1', 'group_2'] as const;
/** What stands in those columns for a test of all groups at once. */
export const JOINT_SIDES = ['lowest', 'highest'] as const;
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
export const SEED_COLUMNS = ['seed_start', 'seed_end'] as const;
export const REGION_COLUMNS = [Q_VALUE_COLUMN, ...SEED_COLUMNS] as const;

/** A double is sure to hold this many digits, which is more than the tests' own arithmetic keeps. */
const P_VALUE_DIGITS = 15;

/** Gives a function that writes the values of these columns, which start at `at`, each after a tab. */
function resultWriter(columns: readonly string[]): (out: TextBuffer, values: Float64Array, at: number) => TextBuffer {
  const digits = columns.map((column) =>
    column === P_VALUE_COLUMN || column === Q_VALUE_COLUMN ? P_VALUE_DIGITS : 10,
  );
  return (out, values, at) => {
    for (let column = 0; column < digits.length; column++) out.tab().rounded(values[at + column], digits[column]);
    return out;
  };
}

/** Regions that an earlier test found bring its results along, which must not be taken for the new ones. */
function carriedColumns(header: Header, own: readonly string[]): string[] {
  const carried = textColumns(header);
  const taken = carried.some((column) => own.includes(column)) ? [...own, ...REGION_COLUMNS] : [];
  return carried.map((column) => (taken.includes(column) ? `region_${column}` : column));
}

/** `header` is that of the table that was tested, and `addedColumns` follow `RESULT_COLUMNS`. */
export function dmrPreamble(header: Header, addedColumns: readonly string[], command?: string): string {
  const own = [...GROUP_COLUMNS, ...RESULT_COLUMNS, ...addedColumns];
  // A site has a row for each contrast, so even single sites make a table of regions.
  return formatPreamble({ ...header, rows: 'regions', columns: [...own, ...carriedColumns(header, own)] }, command);
}

/** In place of its counts, a batch's row has the results and the added columns of each contrast in turn. */
export function dmrRowWriter(
  contrasts: readonly (readonly [string, string])[],
  addedColumns: readonly string[],
): (out: TextBuffer, batch: Batch) => void {
  const results = [...RESULT_COLUMNS, ...addedColumns];
  const writeResults = resultWriter(results);
  const groups = contrasts.map((pair) => Buffer.from(`\t${pair.join('\t')}`));
  return (out, batch) => {
    for (let row = 0, at = 0; row < batch.length; row++) {
      for (const pair of groups) {
        writeResults(writeFixedColumns(out, batch, row).bytes(pair), batch.counts, at);
        writeTextColumns(out, batch, row).newline();
        at += results.length;
      }
    }
  };
}

/** The regions that dmr-find has found. A row has the groups as its texts, and its results as its counts. */
export interface RegionTable {
  readonly header: Header;
  /** The columns that follow `RESULT_COLUMNS` and `REGION_COLUMNS`. */
  readonly addedColumns: readonly string[];
  readonly batches: Iterable<Batch>;
}

export function formatRegionTable(table: RegionTable, command?: string): AsyncGenerator<Uint8Array> {
  const results = [...RESULT_COLUMNS, ...REGION_COLUMNS, ...table.addedColumns];
  const writeResults = resultWriter(results);
  const head = formatPreamble({ ...table.header, rows: 'regions', columns: [...GROUP_COLUMNS, ...results] }, command);
  return formatBatches(head, table.batches, (out, batch) => {
    for (let row = 0; row < batch.length; row++) {
      writeTextColumns(writeFixedColumns(out, batch, row), batch, row);
      writeResults(out, batch.counts, row * batch.width).newline();
    }
  });
}
