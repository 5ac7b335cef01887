import type { Chunks } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import { isArrow } from '../arrow/messages.js';
import { arrowAsText } from '../arrow/parse.js';
import { NEWLINE, RETURN } from './bytes.js';
import { unlessWriterDied } from './ending.js';

const BINARY_FORMATS = [
  { magic: 'BAM\x01', what: 'a BAM file' },
  { magic: 'CRAM', what: 'a CRAM file' },
  { magic: 'BCF\x02', what: 'a BCF file' },
  { magic: 'PK\x03\x04', what: 'a zip archive or a workbook' },
];

function utf16Encoding(head: Buffer): string | undefined {
  // Without a byte-order mark, ASCII in UTF-16 shows as every other byte being zero.
  const start = head.toString('hex', 0, 8);
  if (/^(fffe|([0-7][^0]00|[1-7]000){4})/.test(start)) return 'utf-16le';
  return /^(feff|(00[0-7][^0]|00[1-7]0){4})/.test(start) ? 'utf-16be' : undefined;
}

/** The input's text with no byte-order mark, out of UTF-16, and with a newline for each line end that was a lone CR. */
export function plainText(input: Input): Chunks {
  const { head, name } = input;
  if (isArrow(head)) return arrowAsText(input);
  const encoding = utf16Encoding(head);
  if (!encoding && head.subarray(0, 1024).includes(0)) {
    const known = BINARY_FORMATS.find(({ magic }) => head.toString('latin1', 0, 4) === magic);
    throw new InputError(`is ${known?.what ?? 'binary data'}, where text is expected`, { file: name });
  }
  const chunks = unlessWriterDied(input);
  const hasMark = head.toString('hex', 0, 3) === 'efbbbf';
  const text = encoding ? transcoded(chunks, encoding) : hasMark ? withoutFirst(chunks, 3) : chunks;
  return head.includes(RETURN) && !head.includes(NEWLINE) ? returnsAsNewlines(text) : text;
}

async function* transcoded(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

async function* withoutFirst(chunks: Chunks, count: number): Chunks {
  let toSkip = count;
  for await (const chunk of chunks) {
    yield chunk.subarray(toSkip);
    toSkip = Math.max(0, toSkip - chunk.length);
  }
}

async function* returnsAsNewlines(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let at = chunk.indexOf(RETURN); at >= 0; at = chunk.indexOf(RETURN, at)) chunk[at] = NEWLINE;
    yield chunk;
  }
}
