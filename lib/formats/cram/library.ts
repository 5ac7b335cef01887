// @gmod/cram finds the blocks of a file and inflates them. It trusts what it reads, and damage can send it into a loop
// with no end, so what it is given is checked first.
import zlib from 'node:zlib';
import type { CramFile } from '@gmod/cram';
import type { GenericFilehandle } from 'generic-filehandle2';
import { bytesOf } from '../../io/chunks.js';
import { countBytesRead } from '../../io/read/meter.js';
import type { RandomAccess } from '../../io/read/random-access.js';

/** The library asks for the most that a header could take, which may be more than is left. */
const MOST_OVERREAD = 64;

export async function openCramFile(bytes: RandomAccess): Promise<CramFile> {
  const library = await import('@gmod/cram');

  class CheckedCramFile extends library.CramFile {
    override async readBlockFromBuffer(buffer: Uint8Array, at: number, position: number) {
      const { _size, compressedSize, contentType } = await this.readBlockHeader(position);
      const end = at + _size + compressedSize;
      if (compressedSize < 0 || end > buffer.length) throw new Error('a block does not fit in its slice');
      const hasChecksum = (await this.getDefinition()).majorVersion >= 3;
      if (hasChecksum && zlib.crc32(buffer.subarray(at, end)) !== bytesOf(buffer).readUInt32LE(end))
        throw new Error('a block does not match its checksum');
      const block = await super.readBlockFromBuffer(buffer, at, position);
      const isParsed = contentType === 'COMPRESSION_HEADER' || contentType === 'MAPPED_SLICE_HEADER';
      return isParsed ? { ...block, content: bounded(block.content) } : block;
    }

    override async _uncompress(...[method, input, size]: Parameters<CramFile['_uncompress']>) {
      if (method !== 'gzip') return super._uncompress(method, input, size);
      const data = zlib.gunzipSync(input, { maxOutputLength: size });
      if (data.length !== size) throw new Error('a block is shorter than it claims');
      return data;
    }
  }
  return new CheckedCramFile({ filehandle: handleOn(bytes), validateChecksums: true });
}

/** The same bytes, but reading past their end is an error. */
function bounded(bytes: Uint8Array): Uint8Array {
  return new Proxy(bytes, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      if (value === undefined) throw new Error('a header runs past its block');
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
}

function handleOn(bytes: RandomAccess): GenericFilehandle {
  const unused = (): Promise<never> => Promise.reject(new Error('a CRAM file is never read whole'));
  return {
    read(length, position) {
      if (position < 0 || length > bytes.size - position + MOST_OVERREAD)
        return Promise.reject(new Error('a container or block runs past the end of the file'));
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
