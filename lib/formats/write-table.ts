import { openTextSink, type Output } from '../io/output.js';
import { type ByteStream, drainInto, type Sink } from '../io/sink.js';
import type { Table } from '../table/header.js';
import { formatSiteTable } from './site-table/format.js';
import { BED_LAYOUT, type TabixLayout } from './tabix/encode.js';

/** A sink for rows of text that have positions, which it indexes if `output` asks for that. */
export async function openRowSink(output: Output, layout: Partial<TabixLayout> = {}): Promise<Sink> {
  if (!output.tabix) return openTextSink(output.path);
  const { IndexingSink } = await import('./tabix/indexing-sink.js');
  return new IndexingSink(output.path, { ...BED_LAYOUT, ...layout });
}

export async function writeRows(rows: ByteStream, output: Output, layout?: Partial<TabixLayout>): Promise<void> {
  await drainInto(await openRowSink(output, layout), rows);
}

export async function writeTable(table: Table, output: Output): Promise<void> {
  await writeRows(formatSiteTable(table, output.command), output);
}
