// Writes to stdout by its descriptor, and ends a pipe with a notice if the tool fails.
import fs from 'node:fs';
import { UsageError } from '../errors.js';
import { isPipe } from '../read/raw-input.js';
import { isTerminal } from '../terminal.js';
import { DescriptorSink, writeNotice } from './file-sink.js';
import { RecordSink } from './record-sink.js';
import type { Sink } from './sink.js';

export { ERROR_PREFIX } from './file-sink.js';

export const STDOUT = '-';

let opened: { readonly sink: DescriptorSink | RecordSink; readonly takesNotice: boolean } | undefined;

export function refuseTerminal(what = 'binary data'): void {
  if (isTerminal(1)) throw new UsageError(`will not write ${what} to a terminal; redirect it or use -o FILE`);
}

export function openStdout(isText: boolean): Sink {
  if (!isText) refuseTerminal();
  opened = { sink: new DescriptorSink(1, 'stdout'), takesNotice: isText };
  return opened.sink;
}

/** For binary output whose reader looks for an `##error=` line between records. Write whole records. */
export function openStdoutForRecords(): Sink {
  refuseTerminal();
  opened = { sink: new RecordSink(1, 'stdout'), takesNotice: true };
  return opened.sink;
}

export function stdoutIsPipe(): boolean {
  return isPipe(fs.fstatSync(1));
}

/**
 * Ends stdout with a line that fails whoever reads it: a pipe, or a file that already holds some rows.
 * A binary file format needs none, because it lacks its end marker.
 */
export async function endStdoutWithError(notice: string): Promise<void> {
  const sink = opened?.sink;
  const isPartialFile = sink?.hasSent && fs.fstatSync(1).isFile();
  if (sink?.hasSent && !opened?.takesNotice) return;
  if (sink instanceof RecordSink) await sink.abort();
  if (!stdoutIsPipe() && !isPartialFile) return;
  await writeNotice(1, notice, sink?.endsMidLine);
}
