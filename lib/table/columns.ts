// Stages that choose or regroup a table's count columns.
import {
  checkSamples,
  columnName,
  countColumns,
  type Header,
  isCountColumn,
  mapBatches,
  type Table,
} from './header.js';

/**
 * Gives a table other count columns. `targets` says, for each of its count columns, which of `columns` it is added
 * to; undefined leaves it out. `columns` must hold the table's text columns, in their order.
 */
export function regroupCounts(
  table: Table,
  columns: readonly string[],
  targets: readonly (string | undefined)[],
): Table {
  const offsets = new Map(columns.filter(isCountColumn).map((column, offset) => [column, offset]));
  const from = Int32Array.from(targets.flatMap((target, offset) => (target === undefined ? [] : [offset])));
  const to = from.map((offset) => offsets.get(targets[offset] ?? '') ?? 0);
  const width = offsets.size;
  return mapBatches(
    table,
    (batch) => {
      const counts = new Float64Array(batch.length * width);
      for (let row = 0; row < batch.length; row++) {
        for (let move = 0; move < from.length; move++) {
          counts[row * width + to[move]] += batch.counts[row * batch.width + from[move]];
        }
      }
      return { ...batch, width, counts };
    },
    { ...table.header, columns },
  );
}

/** The header's columns with `counts` in place of its count columns. Text columns stay before or after them. */
export function replaceCountColumns({ columns }: Header, counts: readonly string[]): string[] {
  const first = Math.max(0, columns.findIndex(isCountColumn));
  return [...columns.slice(0, first), ...counts, ...columns.slice(first).filter((column) => !isCountColumn(column))];
}

/** Keeps the given samples, in the given order. */
export function selectSamples(table: Table, samples: readonly string[]): Table {
  checkSamples(table.header, samples);
  const order = new Map([...new Set(samples)].map((sample, index) => [sample, index]));
  const counts = countColumns(table.header);
  const kept = counts.filter(({ sample }) => order.has(sample));
  kept.sort((a, b) => (order.get(a.sample) ?? 0) - (order.get(b.sample) ?? 0));
  const targets = counts.map((column) => (order.has(column.sample) ? columnName(column) : undefined));
  return regroupCounts(table, replaceCountColumns(table.header, kept.map(columnName)), targets);
}
