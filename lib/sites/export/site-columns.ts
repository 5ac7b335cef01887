// What an export shows of each site: the rows of its codes become columns, as modality has them.
import { type Batches, concatBatches } from '../../table/batch.js';
import type { Table } from '../../table/header.js';
import { wholeStarts } from '../../table/order.js';
import { foldMotifs } from '../fold-motifs.js';
import type { ColumnChoice } from './columns.js';
import { Pivot } from './pivot.js';

/** A row's counts are `columns` for each sample in turn. The rows of one position stay in one batch. */
export async function* siteColumns(table: Table, choice: ColumnChoice): Batches {
  const pivot = new Pivot(table, choice);
  const whole = { ...table, batches: wholeStarts(table.batches) };
  for await (const batch of (choice.eachCode ? whole : foldMotifs(whole, choice.report)).batches) {
    const pieces = pivot.convert(batch);
    if (pieces.length > 0) yield pieces.reduce(concatBatches);
  }
  pivot.finish();
}
