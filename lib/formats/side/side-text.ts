// Side files are the small ones that people type, or save from a spreadsheet.
import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Chunks } from '../../io/chunks.js';
import { InputError, type Place, UpstreamError } from '../../io/errors.js';
import { openInput } from '../../io/input.js';
import { displayName } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { ERROR_PREFIX } from '../../io/stdout.js';
import { plainText } from '../text/encoding.js';
import { lineBlocks } from '../text/line-blocks.js';

async function* utf8Blocks(path: string, report: Reporter): Chunks {
  const input = await openInput(path);
  for await (const block of lineBlocks(plainText(input), input.name)) {
    if (isUtf8(block)) {
      yield block;
    } else {
      report.warn(`${input.name}: is not UTF-8, so it is read as Windows-1252; save it as UTF-8 if names look wrong`);
      // Outside streaming mode, some releases of Node decode this as Latin-1.
      yield Buffer.from(new TextDecoder('windows-1252').decode(block, { stream: true }));
    }
  }
}

/** Calls `visit` with each line, blank ones too, whatever the file's compression, encoding and line ends. */
export async function forEachLine(
  path: string,
  report: Reporter,
  visit: (line: string, place: Place) => void,
): Promise<void> {
  const { default: split } = await import('split2');
  const file = displayName(path);
  let line = 0;
  const splitter = split(/\r\n|\r|\n/, (text: string) => {
    if (text.startsWith(ERROR_PREFIX)) throw new UpstreamError(text.slice(ERROR_PREFIX.length), file);
    visit(text, { file, line: ++line });
  });
  await pipeline(Readable.from(utf8Blocks(path, report)), splitter.resume());
}

/** The whole text, with a newline after each line. */
export async function readSideText(path: string, report: Reporter): Promise<string> {
  const MOST_CHARACTERS = 64 * 2 ** 20;
  let text = '';
  await forEachLine(path, report, (line, { file }) => {
    text += `${line}\n`;
    if (text.length > MOST_CHARACTERS)
      throw new InputError('is too large for a side file; is it the right one?', { file });
  });
  return text;
}
