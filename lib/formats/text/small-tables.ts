// The small tables that the reporting tools print.

export type Cells = readonly (string | number)[];

export function tabSeparated(rows: readonly Cells[]): string {
  return rows.map((cells) => `${cells.join('\t')}\n`).join('');
}

/** Columns lined up with spaces, as modkit prints them. Each line starts with `lead`. */
export function padded(rows: readonly Cells[], lead = ''): string {
  const widthOf = (column: number): number => Math.max(...rows.map((cells) => String(cells[column]).length));
  const lineOf = (cells: Cells): string =>
    cells.map((cell, column) => ` ${String(cell).padEnd(column < cells.length - 1 ? widthOf(column) : 0)} `).join('');
  return rows.map((cells) => `${lead}${lineOf(cells)}\n`).join('');
}

export function inKeyOrder<Value>(map: ReadonlyMap<number, Value>): [number, Value][] {
  return [...map].sort(([a], [b]) => a - b);
}
