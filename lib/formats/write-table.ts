// The one writer of tables, as text or as Arrow.
import { UsageError } from '../io/errors.js';
import { openTextSink, type Output } from '../io/write/output.js';
import { type ByteStream, drainInto, type Sink } from '../io/write/sink.js';
import { openStdoutForRecords, STDOUT } from '../io/write/stdout.js';
import type { Table } from '../table/header.js';
import { type CountType, formatArrowTable } from './arrow/format.js';
import { formatSiteTable } from './site-table/format.js';
import { BED_LAYOUT, type TabixLayout } from './tabix/encode.js';
import { IndexingSink } from './tabix/indexing-sink.js';

/** A sink for rows of text that have positions, which it indexes if `output` asks for that. */
export function openRowSink(output: Output, layout: Partial<TabixLayout> = {}): Sink {
  if (output.binary) throw new UsageError('--binary is for tables of counts, and this output is not one; leave it out');
  return output.tabix
    ? new IndexingSink(output.path, { ...BED_LAYOUT, ...layout })
    : openTextSink(output.path, output.bgzf);
}

export async function writeRows(rows: ByteStream, output: Output, layout?: Partial<TabixLayout>): Promise<void> {
  await drainInto(openRowSink(output, layout), rows);
}

export async function writeTable(table: Table, output: Output, countType?: CountType): Promise<void> {
  const { path, command, binary } = output;
  if (!binary) return writeRows(formatSiteTable(table, command), output);
  const sink = path === STDOUT ? openStdoutForRecords() : openTextSink(path);
  return drainInto(sink, formatArrowTable(table, command, countType));
}
