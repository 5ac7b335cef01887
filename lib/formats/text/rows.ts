import { TextBuffer } from './text-buffer.js';

export type Row = readonly (string | number)[];

/** Tab-separated text, for tables the size of an annotation. NaN is written as `NA`. */
export async function* formatRows(rows: Iterable<Row> | AsyncIterable<Row>): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer();
  for await (const row of rows) {
    row.forEach((cell, column) => {
      if (column > 0) out.tab();
      if (typeof cell === 'number') out.real(cell);
      else out.text(cell.replace(/[\t\r\n]/g, ' '));
    });
    if (out.newline().isFull) yield out.take();
  }
  yield out.take();
}
