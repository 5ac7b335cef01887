import { basename } from 'node:path';
import type { CramFile } from '@gmod/cram';
import { bytesOf, type Chunks } from '../../io/chunks.js';
import { errorMessage, InputError, UsageError } from '../../io/errors.js';
import { openPlainFile, type RandomAccess } from '../../io/read/random-access.js';
import type { Rewindable } from '../../io/read/rewindable.js';
import type { Alignments, OpenOptions } from '../alignments/source.js';
import { headerFromText, headerLines, textOfHeader } from '../bam/header.js';
import { findIndex } from '../tabix/seek.js';
import { openCrai } from './crai.js';
import { openCramFile } from './library.js';
import { decodeContainer } from './records.js';
import { CramReference } from './reference.js';

const FILE_DEFINITION_SIZE = 26;
const VERSIONS = ['2.0', '2.1', '3.0', '3.1'];
/** The empty container that ends a file has "EOF" for its position. */
const END_POSITION = 0x454f46;
const END_SIZES = new Map([[2, 30], [3, 38]]); // prettier-ignore

export async function openCram(name: string, raw: Rewindable, options: OpenOptions): Promise<Alignments> {
  const bytes = raw.isFile ? openPlainFile(raw.path) : await raw.spooled();
  checkVersion(bytes, name);
  const [cram, { createHash }] = await Promise.all([openCramFile(bytes), import('node:crypto')]);
  const guarded = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      if (error instanceof InputError || error instanceof UsageError) throw error;
      const advice = 'make or fetch it again, or if samtools reads it, convert it to BAM';
      throw new InputError(`cannot be read as CRAM (${errorMessage(error)}); ${advice}`, { file: name });
    });
  const after = async (position: number): Promise<number> => {
    const { _size, length } = await guarded(cram.getContainerAtPosition(position).getHeader());
    return position + _size + Math.max(0, length);
  };

  const end = await guarded(endOfData(cram, bytes.size, name));
  const header = headerFromText(await guarded(headerText(cram)), name);
  const context = {
    contigCount: header.contigs.length,
    readGroups: headerLines(header.text, 'RG').map((fields) => fields.get('ID') ?? ''),
    reference: new CramReference(name, header, options, () => createHash('md5')),
    namePrefix: basename(raw.path),
  };

  async function* containers(from: number, to: number): Chunks {
    for (let position = from; position < to; position = await after(position)) {
      yield* await guarded(decodeContainer(cram.getContainerAtPosition(position), context));
    }
  }
  const start = await after(FILE_DEFINITION_SIZE);
  return {
    name,
    header,
    read: () => containers(start, end),
    async openIndex() {
      const path = findIndex(raw.path, ['.crai'], options.report);
      return path === undefined ? undefined : openCrai(path, end, containers);
    },
  };
}

function checkVersion(bytes: RandomAccess, file: string): void {
  if (bytes.size < FILE_DEFINITION_SIZE) throw cutOff(file);
  const numbers = new Uint8Array(2);
  bytes.read(numbers, 'CRAM'.length);
  const version = numbers.join('.');
  if (!VERSIONS.includes(version))
    throw new InputError(`is CRAM ${version}, which cannot be read; convert it with samtools view -b`, { file });
}

function cutOff(file: string): InputError {
  return new InputError('is cut off: the CRAM end marker is missing; make or fetch it again', { file });
}

/** The library's own reading would spoil any byte that is not UTF-8. */
async function headerText(cram: CramFile): Promise<string> {
  const block = bytesOf((await cram.getContainerAtPosition(FILE_DEFINITION_SIZE).getFirstBlock()).content);
  return textOfHeader(block.subarray(4, 4 + block.readUInt32LE(0)));
}

async function endOfData(cram: CramFile, size: number, file: string): Promise<number> {
  const { majorVersion } = await cram.getDefinition();
  const end = size - (END_SIZES.get(majorVersion) ?? 0);
  const last = await cram
    .getContainerAtPosition(end)
    .getHeader()
    .catch(() => undefined);
  if (last?.refSeqStart === END_POSITION && last.numRecords === 0) return end;
  throw cutOff(file);
}
