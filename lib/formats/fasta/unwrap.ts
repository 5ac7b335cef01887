import { InputError, quote } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Spool } from '../../io/spool.js';
import { NEWLINE, SPACE } from '../text/bytes.js';
import { plainText } from '../text/encoding.js';
import { type FaiIndex, FaiIndexBuilder } from './fai-index.js';

export const GREATER_THAN = 0x3e;

/** Copies a FASTA's bases to a spool, without names or line ends, and says where each contig lies there. */
export async function unwrapFasta(input: Input, spool: Spool): Promise<FaiIndex> {
  const file = input.name;
  if (!input.head.toString('utf8', 0, 256).trimStart().startsWith('>')) {
    throw new InputError('is not FASTA, as it does not start with >', { file });
  }
  const starts = new Map<string, number>();
  const addContig = (title: string): void => {
    const [name] = title.trim().split(/\s/);
    if (starts.has(name)) throw new InputError(`has two sequences named ${quote(name)}`, { file });
    starts.set(name, spool.size);
  };

  // A contig may be one line of any length, so this works on chunks and not on lines.
  let title: Buffer | undefined;
  for await (const chunk of plainText(input)) {
    for (let at = 0; at < chunk.length;) {
      const found = chunk.indexOf(title ? NEWLINE : GREATER_THAN, at);
      const piece = chunk.subarray(at, found < 0 ? chunk.length : found);
      at += piece.length + 1;
      if (title) title = Buffer.concat([title, piece]);
      else spool.append(withoutBlanks(piece));
      if (found < 0) continue;
      if (title) addContig(title.toString());
      title = title ? undefined : Buffer.alloc(0);
    }
  }
  if (title) addContig(title.toString());

  const ends = [...starts.values(), spool.size].slice(1);
  const index = new FaiIndexBuilder();
  let contig = 0;
  for (const [name, offset] of starts) {
    const length = ends[contig++] - offset;
    index.add(name, { length, offset, lineBases: length + 1, lineWidth: length + 1 });
  }
  return index.build();
}

/** Removes the blanks in place, and returns the shortened bytes. */
export function withoutBlanks(bytes: Buffer): Buffer {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte > SPACE) bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}
