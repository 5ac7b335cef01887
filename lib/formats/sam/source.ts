import { InputError, UpstreamError } from '../../io/errors.js';
import { type Input, openInput } from '../../io/read/input.js';
import type { Rewindable } from '../../io/read/rewindable.js';
import { ERROR_PREFIX } from '../../io/write/stdout.js';
import type { Alignments } from '../alignments/source.js';
import { headerFromText } from '../bam/header.js';
import { HASH, NEWLINE, RETURN } from '../text/bytes.js';
import { plainText } from '../text/encoding.js';
import { lineBlocks } from '../text/line-blocks.js';
import { parseSamLine } from './parse.js';

const AT_SIGN = 0x40;

export async function openSam(input: Input, raw: Rewindable): Promise<Alignments> {
  const { name: file, path } = input;
  let text = '';
  let headerLength = 0;
  for await (const lines of linesOf(input)) {
    const end = lines.findIndex((line) => line[0] !== AT_SIGN);
    for (const line of end < 0 ? lines : lines.slice(0, end)) text += `${line.toString('latin1')}\n`;
    headerLength += end < 0 ? lines.length : end;
    if (end >= 0) break;
  }
  const header = headerFromText(text, file);
  const contigIds = new Map(header.contigs.map((name, contig) => [name, contig]));
  if (contigIds.size < header.contigs.length) throw new InputError('its header lists a contig twice', { file });
  return {
    name: file,
    header,
    async *read(again) {
      let line = 0;
      for await (const lines of linesOf(await openInput(path, { bytes: raw.read(again) }))) {
        const records = lines.flatMap((bytes) =>
          ++line <= headerLength || bytes.length === 0 ? [] : [parseSamLine(bytes, contigIds, { file, line })],
        );
        if (records.length > 0) yield Buffer.concat(records);
      }
    },
    openIndex: () => Promise.resolve(undefined),
  };
}

async function* linesOf(input: Input): AsyncGenerator<Buffer[]> {
  const file = input.name;
  for await (const block of lineBlocks(plainText(input), file)) {
    const lines: Buffer[] = [];
    for (let from = 0; from < block.length;) {
      const end = block.indexOf(NEWLINE, from);
      if (end < 0) throw new InputError('is cut off: its last line has no newline', { file });
      const line = block.subarray(from, block[end - 1] === RETURN ? end - 1 : end);
      if (line[0] === HASH && line.toString().startsWith(ERROR_PREFIX)) {
        throw new UpstreamError(line.toString().slice(ERROR_PREFIX.length), file);
      }
      lines.push(line);
      from = end + 1;
    }
    yield lines;
  }
}
