import type { CramFile } from '@gmod/cram';
import type { GenericFilehandle } from 'generic-filehandle2';
import type { Chunks } from '../../io/chunks.js';
import { errorMessage, InputError, UsageError } from '../../io/errors.js';
import { countBytesRead } from '../../io/meter.js';
import { openPlainFile, type RandomAccess } from '../../io/random-access.js';
import type { Rewindable } from '../../io/rewindable.js';
import type { Alignments, OpenOptions } from '../alignments.js';
import { headerFromText, headerLines } from '../bam/header.js';
import { findIndex } from '../tabix/seek.js';
import { openCrai } from './crai.js';
import { decodeContainer } from './records.js';
import { CramReference } from './reference.js';

const FILE_DEFINITION_SIZE = 26;
/** The empty container that ends a file has "EOF" for its position. */
const END_POSITION = 0x454f46;
const END_SIZES = new Map([[2, 30], [3, 38]]); // prettier-ignore

export async function openCram(name: string, raw: Rewindable, { reference, report }: OpenOptions): Promise<Alignments> {
  const bytes = raw.isFile ? openPlainFile(raw.path) : await raw.spooled();
  const { CramFile } = await import('@gmod/cram');
  const cram = new CramFile({ filehandle: handleOn(bytes), cacheSize: 1, validateChecksums: true });
  const guarded = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      if (error instanceof InputError || error instanceof UsageError) throw error;
      const advice = 'check that it is whole, and that --ref is the reference it was written with';
      throw new InputError(`cannot be read as CRAM (${errorMessage(error)}); ${advice}`, { file: name });
    });
  const after = async (position: number): Promise<number> => {
    const { _size, length } = await guarded(cram.getContainerAtPosition(position).getHeader());
    return position + _size + Math.max(0, length);
  };

  const end = await guarded(endOfData(cram, bytes.size, name));
  const [text] = Buffer.from((await guarded(cram.getHeaderText())) ?? '')
    .toString('latin1')
    .split('\0', 1);
  const header = headerFromText(text, name);
  const readGroups = headerLines(text, 'RG').map((fields) => fields.get('ID') ?? '');
  const sequences = new CramReference(name, header, reference);
  cram.fetchReferenceSequenceCallback = (contig, first, last) => sequences.fetch(contig, first, last);
  cram.options.checkSequenceMD5 = !sequences.hasChecksums;

  async function* containers(from: number, to: number): Chunks {
    for (let position = from; position < to; position = await after(position)) {
      yield* await guarded(decodeContainer(cram.getContainerAtPosition(position), readGroups));
    }
  }
  const start = await after(FILE_DEFINITION_SIZE);
  return {
    name,
    header,
    read: () => containers(start, end),
    async openIndex() {
      const path = findIndex(raw.path, ['.crai'], report);
      return path === undefined ? undefined : openCrai(path, end, containers);
    },
  };
}

async function endOfData(cram: CramFile, size: number, file: string): Promise<number> {
  const { majorVersion } = await cram.getDefinition();
  const end = size - (END_SIZES.get(majorVersion) ?? 0);
  const last = await cram
    .getContainerAtPosition(end)
    .getHeader()
    .catch(() => undefined);
  if (last?.refSeqStart === END_POSITION && last.numRecords === 0) return end;
  throw new InputError('is cut off: the CRAM end marker is missing; make or fetch it again', { file });
}

function handleOn(bytes: RandomAccess): GenericFilehandle {
  const unused = (): Promise<never> => Promise.reject(new Error('a CRAM file is never read whole'));
  return {
    read(length, position) {
      const target = new Uint8Array(Math.max(0, Math.min(length, bytes.size - position)));
      bytes.read(target, position);
      countBytesRead(target.length);
      return Promise.resolve(target);
    },
    readFile: unused,
    stat: () => Promise.resolve({ size: bytes.size }),
    close: () => Promise.resolve(),
  };
}
