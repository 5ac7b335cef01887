import { kernel, LEAST_KERNEL_ROWS } from '../../io/kernel.js';
import { type Batch, STRAND_SYMBOLS } from '../../table/batch.js';
import { isCountColumn, type Table } from '../../table/header.js';
import { TextBuffer } from '../text/text-buffer.js';
import { formatPreamble } from './preamble.js';
import { formatWholeRows } from './whole-rows.js';

/** Writes a row's chrom, start, end, name, sites and strand. */
export function writeFixedColumns(out: TextBuffer, batch: Batch, row: number): TextBuffer {
  out.text(batch.chrom).tab().number(batch.start[row]).tab().number(batch.end[row]).tab();
  out.text(batch.names[batch.name[row]]).tab().number(batch.sites[row]).tab();
  return out.byte(STRAND_SYMBOLS.charCodeAt(batch.strand[row]));
}

/** Writes a row's text columns, each after a tab. */
export function writeTextColumns(out: TextBuffer, batch: Batch, row: number): TextBuffer {
  for (const column of batch.texts) out.tab().text(column[row]);
  return out;
}

/** The text that `writeBatch` makes of each batch, after `head`. */
export async function* formatBatches(
  head: string,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  writeBatch: (out: TextBuffer, batch: Batch) => void,
): AsyncGenerator<Uint8Array> {
  const out = new TextBuffer().text(head);
  for await (const batch of batches) {
    writeBatch(out, batch);
    if (out.isFull) yield out.take();
  }
  yield out.take();
}

export function formatSiteTable({ header, batches }: Table, command?: string): AsyncGenerator<Uint8Array> {
  // How many count columns come before each text column.
  const countsBefore = header.columns
    .flatMap((column, at) => (isCountColumn(column) ? [] : [at]))
    .map((at, text) => at - text);
  return formatBatches(formatPreamble(header, command), batches, (out, batch) => {
    const wasm = batch.length >= LEAST_KERNEL_ROWS ? kernel() : null;
    const whole = wasm && formatWholeRows(wasm, batch);
    if (whole) {
      out.bytes(whole);
      return;
    }
    const { counts, width, texts } = batch;
    for (let row = 0; row < batch.length; row++) {
      writeFixedColumns(out, batch, row);
      let from = row * width;
      for (let text = 0; text < countsBefore.length; text++) {
        const to = row * width + countsBefore[text];
        out.numbers(counts, from, to).tab().text(texts[text][row]);
        from = to;
      }
      out.numbers(counts, from, (row + 1) * width).newline();
    }
  });
}
