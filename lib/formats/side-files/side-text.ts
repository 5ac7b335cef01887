// Side files are the small ones that people type, or save from a spreadsheet.
import { isUtf8 } from 'node:buffer';
import { Readable, type Transform, type TransformCallback } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type Split from 'split2';
import { awaitedLater, type Chunks } from '../../io/chunks.js';
import { InputError, type Place, UpstreamError } from '../../io/errors.js';
import { requirePackage } from '../../io/packages.js';
import { type Input, openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { ERROR_PREFIX } from '../../io/write/stdout.js';
import { plainText } from '../text/encoding.js';
import { lineBlocks } from '../text/line-blocks.js';

/** A path, or an input that the caller has opened in order to look at its head. */
export type Source = string | Input;

export const opened = async (source: Source): Promise<Input> =>
  typeof source === 'string' ? openInput(source) : source;

/** Bytes outside ASCII, given as Latin-1. Each run is judged alone, so that one stray byte spoils no other letter. */
function decodeRun(run: string): string {
  const bytes = Buffer.from(run, 'latin1');
  // Outside streaming mode, some releases of Node decode Windows-1252 as Latin-1.
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

async function* utf8Blocks(input: Input, report: Reporter): Chunks {
  for await (const block of lineBlocks(plainText(input), input.name)) {
    if (isUtf8(block)) {
      yield block;
    } else {
      report.warn(`${input.name}: is not UTF-8, so it is read as Windows-1252; save it as UTF-8 if names look wrong`);
      yield Buffer.from(block.toString('latin1').replace(/[\x80-\xff]+/g, decodeRun));
    }
  }
}

/** A stream of what `map` makes of each line, whatever the file's compression, encoding and line ends. */
async function splitLines(
  source: Source,
  report: Reporter,
  map: (line: string, place: Place) => unknown,
): Promise<[Readable, Transform]> {
  const input = await opened(source);
  const file = input.name;
  const split = requirePackage('split2') as typeof Split;
  let line = 0;
  const splitter = split(/\r\n|\r|\n/, (text: string) => {
    if (text.startsWith(ERROR_PREFIX)) throw new UpstreamError(text.slice(ERROR_PREFIX.length), file);
    return map(text, { file, line: ++line });
  });
  return [Readable.from(utf8Blocks(input, report)), splitter];
}

/** Calls `visit` with each line, blank ones too. */
export async function forEachLine(
  source: Source,
  report: Reporter,
  visit: (line: string, place: Place) => void,
): Promise<void> {
  const [text, splitter] = await splitLines(source, report, (line, place) => {
    visit(line, place);
  });
  await pipeline(text, splitter.resume());
}

/** What `parse` makes of each line, less the lines for which it gives undefined. It reads no faster than it is read. */
export async function* mapLines<T>(
  source: Source,
  report: Reporter,
  parse: (line: string, place: Place) => T | undefined,
): AsyncGenerator<T> {
  const { objectTransform } = await import('through2');
  const [text, splitter] = await splitLines(source, report, (line, place) => [line, place]);
  const parser = objectTransform((line: [string, Place], _: BufferEncoding, done: TransformCallback) => {
    let parsed: T | undefined;
    try {
      parsed = parse(...line);
    } catch (error) {
      done(error as Error);
      return;
    }
    done(null, parsed);
  });
  const finished = awaitedLater(pipeline(text, splitter, parser));
  yield* parser as AsyncIterable<T>;
  await finished;
}

/** The most characters in a file that is read whole. */
export const MAX_SIDE_FILE = 64 * 2 ** 20;

export const tooLarge = (file: string): InputError =>
  new InputError('is too large for a side file; is it the right one?', { file });

/** Gives each line its newline, and refuses the file once it passes `MAX_SIDE_FILE`. */
function boundedLines(): (line: string, place: Place) => string {
  let size = 0;
  return (line, { file }) => {
    size += line.length + 1;
    if (size > MAX_SIDE_FILE) throw tooLarge(file);
    return `${line}\n`;
  };
}

/** The whole text, with a newline after each line. */
export async function readSideText(source: Source, report: Reporter): Promise<string> {
  const bounded = boundedLines();
  let text = '';
  await forEachLine(source, report, (line, place) => {
    text += bounded(line, place);
  });
  return text;
}

/** The same text as a stream, a line at a time. */
export function sideTextLines(source: Source, report: Reporter): AsyncGenerator<string> {
  return mapLines(source, report, boundedLines());
}
