// Writes a file for each sample, all in one pass.
import type { Reporter } from '../../io/reporter.js';
import { ManySinks } from '../../io/write/many-sinks.js';
import type { Output } from '../../io/write/output.js';
import type { Sink } from '../../io/write/sink.js';
import type { Batch, Batches } from '../../table/batch.js';
import { TextBuffer } from '../text/text-buffer.js';
import { openRowSink } from '../write-table.js';
import type { ExportLayout } from './layout.js';

export interface ExportPlan {
  readonly layout: ExportLayout;
  /** One for each sample. The samples share a row's counts equally. */
  readonly outputs: readonly Output[];
  /** The modified calls, their denominator, then the columns to append, which are the last of a sample's counts. */
  readonly countNames: readonly string[];
  readonly skipsUncovered: boolean;
  readonly report: Reporter;
}

export async function writeExports(batches: Batches, plan: ExportPlan): Promise<void> {
  const { layout, outputs, countNames, report } = plan;
  const out = new TextBuffer();
  const sinks: Sink[] = [];
  let skipped = 0;
  try {
    const many = new ManySinks();
    for (const output of outputs) sinks.push(many.open(() => openRowSink(output, layout.tabix)));
    const heading = layout.heading?.(countNames).join('\t');
    if (heading !== undefined) for (const sink of sinks) await sink.write(Buffer.from(`${heading}\n`));
    for await (const batch of batches) {
      for (const [sample, sink] of sinks.entries()) {
        skipped += writeSample(out, batch, sample, plan);
        await sink.write(out.take());
      }
    }
    for (const sink of sinks) await sink.close();
  } catch (error) {
    for (const sink of sinks) await sink.abort();
    throw error;
  }
  if (skipped > 0) report.skip('rows with no reads', skipped);
}

/** Returns how many rows were left out for having no reads. */
function writeSample(out: TextBuffer, batch: Batch, sample: number, plan: ExportPlan): number {
  const { layout, outputs, countNames, skipsUncovered } = plan;
  const { counts, width, length } = batch;
  const share = width / outputs.length;
  const firstAdded = share - (countNames.length - 2);
  const isSkipping = skipsUncovered || !layout.listsUncovered;
  let skipped = 0;
  for (let row = 0, at = sample * share; row < length; row++, at += width) {
    if (isSkipping && counts[at + 1] === 0) skipped++;
    else if (layout.isShown?.(batch, row, at) ?? true) {
      layout.write(out, batch, row, at);
      for (let added = firstAdded; added < share; added++) out.tab().number(counts[at + added]);
      out.newline();
    }
  }
  return skipped;
}
