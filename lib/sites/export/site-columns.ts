// What an export shows of each site: the rows of its codes become columns, as modality has them.
import { type Batch, type Batches, concatBatches, sliceBatch } from '../../table/batch.js';
import type { Table } from '../../table/header.js';
import { withNextStart } from '../../table/order.js';
import type { ColumnChoice } from './columns.js';
import { Pivot } from './pivot.js';

/** A row's counts are `columns` for each sample in turn. The rows of one position stay in one batch. */
export async function* siteColumns(table: Table, choice: ColumnChoice): Batches {
  const pivot = new Pivot(table, choice);
  let held: Batch | undefined;
  for await (const { batch: next, nextStart } of withNextStart(table.batches)) {
    const batch: Batch = held ? concatBatches(held, next) : next;
    let whole = batch.length;
    while (whole > 0 && batch.start[whole - 1] === nextStart) whole--;
    held = whole < batch.length ? sliceBatch(batch, whole, batch.length) : undefined;
    const pieces = pivot.convert(sliceBatch(batch, 0, whole));
    if (pieces.length > 0) yield pieces.reduce(concatBatches);
  }
  pivot.finish();
}
