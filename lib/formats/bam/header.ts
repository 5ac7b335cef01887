import type { Chunks } from '../../io/chunks.js';
import { InputError, quote } from '../../io/errors.js';
import { limitGarbage } from '../../io/garbage.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { damagedBam } from './record.js';

export const BAM_MAGIC = 'BAM\x01';

/** Two lengths, a name of one letter and its NUL. */
const LEAST_CONTIG_SIZE = 10;
const MANY_CONTIGS = 200_000;

export interface AlignmentHeader {
  /** The `@` lines, each with its newline, a character for each byte. */
  readonly text: string;
  readonly contigs: readonly string[];
  readonly lengths: readonly number[];
}

export function cutOff(file: string): InputError {
  return new InputError('is cut off inside a record; make or fetch it again', { file });
}

/** The fields of each header line of one kind, such as `SQ`. */
export function headerLines(text: string, kind: string): Map<string, string>[] {
  return text
    .split(/\r?\n/)
    .filter((line) => line.startsWith(`@${kind}\t`))
    .map((line) => new Map(line.split('\t').map((field) => [field.slice(0, 2), field.slice(3)])));
}

/** The header that SAM and CRAM give as text alone. */
export function headerFromText(text: string, file: string): AlignmentHeader {
  const lines = headerLines(text, 'SQ');
  const contigs = lines.map((fields) => Buffer.from(fields.get('SN') ?? '', 'latin1').toString());
  const lengths = lines.map((fields, contig) => {
    const length = fields.get('LN') ?? '';
    if (contigs[contig] !== '' && /^\d{1,10}$/.test(length) && Number(length) < 2 ** 31) return Number(length);
    throw new InputError(`the @SQ line of ${quote(contigs[contig])} needs an SN and an LN below 2^31`, { file });
  });
  return { text, contigs, lengths };
}

/** Reads the start of an inflated BAM. `size` is the number of bytes before the first record. */
export async function readBamHeader(chunks: Chunks, file: string): Promise<{ header: AlignmentHeader; size: number }> {
  const seen: Buffer[] = [];
  let length = 0;
  let needed = 0;
  for await (const chunk of chunks) {
    seen.push(chunk);
    length += chunk.length;
    if (length < needed) continue;
    const parsed = parseHeader(Buffer.concat(seen), file);
    if (typeof parsed !== 'number') return parsed;
    needed = parsed;
    if (needed > MAX_RECORD_BYTES) throw damagedBam('its header claims more than 256 MiB', file);
  }
  throw cutOff(file);
}

/** Gives a number of bytes to come back with, if there are too few. */
function parseHeader(bytes: Buffer, file: string): { header: AlignmentHeader; size: number } | number {
  const textEnd = bytes.length < 8 ? 8 : 8 + bytes.readUInt32LE(4);
  if (bytes.length < textEnd + 4) return textEnd + 4;
  const count = bytes.readUInt32LE(textEnd);
  // No name is read until all have come, since a draft assembly's million arrive in many pieces.
  let size = textEnd + 4;
  for (let left = count; left > 0; left--) {
    const nameEnd = size + 4 + (size + 4 > bytes.length ? 0 : bytes.readUInt32LE(size));
    if (nameEnd + 4 > bytes.length) return nameEnd + 4 + (left - 1) * LEAST_CONTIG_SIZE;
    if (nameEnd < size + 6 || bytes[nameEnd - 1] !== 0) throw damagedBam('its header has a contig with no name', file);
    size = nameEnd + 4;
  }
  if (count > MANY_CONTIGS) limitGarbage();
  const [contigs, lengths] = [new Array<string>(count), new Array<number>(count)];
  for (let contig = 0, at = textEnd + 4; contig < count; contig++) {
    const nameEnd = at + 4 + bytes.readUInt32LE(at);
    contigs[contig] = bytes.toString('utf8', at + 4, nameEnd - 1);
    lengths[contig] = bytes.readUInt32LE(nameEnd);
    at = nameEnd + 4;
  }
  return { header: { text: textOfHeader(bytes.subarray(8, textEnd)), contigs, lengths }, size };
}

/** BAM and CRAM may pad the text with NULs, and leave out its last newline. */
export function textOfHeader(bytes: Buffer): string {
  const [text] = bytes.toString('latin1').split('\0', 1);
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

export function encodeBamHeader({ text, contigs, lengths }: AlignmentHeader): Buffer {
  const uint32 = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);
  const references = contigs.flatMap((name, contig) => {
    const bytes = Buffer.from(`${name}\0`);
    return [uint32(bytes.length), bytes, uint32(lengths[contig])];
  });
  const start = [Buffer.from(BAM_MAGIC), uint32(text.length), Buffer.from(text, 'latin1'), uint32(contigs.length)];
  return Buffer.concat(start.concat(references));
}

/** A BAM may list its contigs in binary alone. SAM needs them as lines. */
export function formatSamHeader({ text, contigs, lengths }: AlignmentHeader): Buffer {
  const lines = /^@SQ\t/m.test(text) ? [] : contigs.map((name, contig) => `@SQ\tSN:${name}\tLN:${lengths[contig]}\n`);
  return Buffer.concat([Buffer.from(text, 'latin1'), Buffer.from(lines.join(''))]);
}

/** Adds a `@PG` line, chained to the last one. */
export function withProgram(header: AlignmentHeader, command: string, version: string): AlignmentHeader {
  const [name] = command.split(' ');
  const ids = headerLines(header.text, 'PG').map((fields) => fields.get('ID'));
  let id = name;
  for (let copy = 1; ids.includes(id); copy++) id = `${name}.${copy}`;
  const previous = ids.at(-1) === undefined ? '' : `\tPP:${ids.at(-1) ?? ''}`;
  const commandLine = Buffer.from(command.replace(/\p{Cc}/gu, ' ')).toString('latin1');
  return { ...header, text: `${header.text}@PG\tID:${id}\tPN:${name}${previous}\tVN:${version}\tCL:${commandLine}\n` };
}
