// BGZF blocks, as in section 4.1 of the SAM specification.
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { type Chunks, mapAhead } from './chunks.js';
import { errorMessage, InputError } from './errors.js';
import { damaged, inflateGzip } from './gzip.js';
import { type Kernel, kernel } from './kernel.js';

export const BGZF_HEADER_SIZE = 18;
const MAX_BLOCK_SIZE = 0x10000;
/** htslib's choice: even data that does not compress then fits a block. */
export const BLOCK_DATA_SIZE = 0xff00;
export const END_MARKER = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');

const TRAILER_SIZE = 8;
const GROUP_DATA_SIZE = 1 << 20;
const GROUPS_AHEAD = 3;
const LEAST_TO_FOLD = 1 << 13;

const gunzip = promisify(zlib.gunzip);
const gzip = promisify(zlib.gzip);

export function isBgzf(bytes: Buffer, at = 0): boolean {
  return (
    bytes.length >= at + BGZF_HEADER_SIZE &&
    bytes.readUInt32BE(at) === 0x1f8b0804 &&
    bytes.readUInt32BE(at + 12) === 0x42430200
  );
}

/** The compressed size of the block whose header is at `at`. */
export function blockSize(bytes: Buffer, at: number, file: string): number {
  const size = isBgzf(bytes, at) ? bytes.readUInt16LE(at + 16) + 1 : 0;
  if (size < BGZF_HEADER_SIZE + TRAILER_SIZE) throw damaged('a BGZF block has no header', file);
  return size;
}

/** Whole blocks, side by side, and the size of their data. */
export interface BlockGroup {
  readonly blocks: Buffer;
  readonly dataSize: number;
}

/** Cuts a BGZF stream into groups that inflate to about a megabyte. Plain gzip may follow an end marker. */
export async function* blockGroups(
  chunks: Chunks | Iterable<Buffer>,
  file: string,
  needsEndMarker = true,
): AsyncGenerator<BlockGroup, void> {
  let rest: Buffer = Buffer.alloc(0);
  let lastDataSize = 0;
  const source = (async function* () {
    yield* chunks;
  })();
  for await (const chunk of source) {
    const bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    let from = 0;
    let at = 0;
    let dataSize = 0;
    let isBgzfOver = false;
    while (at + BGZF_HEADER_SIZE <= bytes.length) {
      isBgzfOver = needsEndMarker && lastDataSize === 0 && !isBgzf(bytes, at);
      if (isBgzfOver) break;
      const next = at + blockSize(bytes, at, file);
      if (next > bytes.length) break;
      lastDataSize = bytes.readUInt32LE(next - 4);
      if (lastDataSize > MAX_BLOCK_SIZE) throw damaged('a BGZF block claims more than 64 KiB', file);
      dataSize += lastDataSize;
      at = next;
      if (dataSize >= GROUP_DATA_SIZE) {
        yield { blocks: bytes.subarray(from, at), dataSize };
        from = at;
        dataSize = 0;
      }
    }
    if (at > from) yield { blocks: bytes.subarray(from, at), dataSize };
    rest = bytes.subarray(at);
    if (isBgzfOver) {
      yield* repacked(rest, source, file);
      return;
    }
  }
  if (needsEndMarker && (rest.some((byte) => byte !== 0) || lastDataSize > 0)) throw missingEndMarker(file);
}

/** Plain gzip as BGZF blocks. That is a detour, but the case is rare, and every reader of groups can then take it. */
async function* repacked(first: Buffer, others: Chunks, file: string): AsyncGenerator<BlockGroup, void> {
  async function* bytes(): Chunks {
    yield first;
    yield* others;
  }
  for await (const chunk of inflateGzip(bytes(), file)) {
    for (let at = 0; at < chunk.length; at += BLOCK_DATA_SIZE) {
      const data = chunk.subarray(at, at + BLOCK_DATA_SIZE);
      yield { blocks: await deflateBlock(data, 0), dataSize: data.length };
    }
  }
}

export function missingEndMarker(file: string): InputError {
  return new InputError('is cut off: the BGZF end marker is missing; make or fetch it again', { file });
}

// One call inflates all blocks of a group and checks each CRC. The spare bytes save zlib a second buffer.
const inflateOptions = (dataSize: number): zlib.ZlibOptions => ({
  chunkSize: dataSize + 64,
  maxOutputLength: dataSize + 1,
});

/** Inflates on this thread, into the start of `target` if one is given. */
export function inflateGroup({ blocks, dataSize }: BlockGroup, file: string, target?: Buffer): Buffer {
  const wasm = kernel();
  const data = target?.subarray(0, dataSize) ?? Buffer.allocUnsafeSlow(dataSize);
  if (wasm && inflateInKernel(wasm, blocks, data)) return data;
  // zlib also takes what the kernel refused, since it says what is wrong.
  try {
    zlib.gunzipSync(blocks, inflateOptions(dataSize)).copy(data);
    return data;
  } catch (error) {
    throw damaged(errorMessage(error), file);
  }
}

/** The CRC-32 of bytes in the kernel's memory. Folding them first is four times as fast as zlib alone. */
function checksum({ bytes, foldForCrc }: Kernel, at: number, length: number, folded: number): number {
  if (length < LEAST_TO_FOLD) return zlib.crc32(bytes.subarray(at, at + length));
  const foldedLength = foldForCrc(at, length, folded + LEAST_TO_FOLD, folded);
  return zlib.crc32(bytes.subarray(folded, folded + foldedLength), 0xffffffff);
}

function inflateInKernel(wasm: Kernel, blocks: Buffer, data: Buffer): boolean {
  const { bytes, scratch, inflate } = wasm;
  const isInPlace = data.buffer === bytes.buffer;
  for (let at = 0, done = 0; at < blocks.length;) {
    const next = at + blocks.readUInt16LE(at + 16) + 1;
    const size = blocks.readUInt32LE(next - 4);
    const outputAt = isInPlace ? data.byteOffset + done : scratch + 2 * MAX_BLOCK_SIZE;
    const deflated = blocks.subarray(at + BGZF_HEADER_SIZE, next - TRAILER_SIZE);
    bytes.set(deflated, scratch);
    if (size > MAX_BLOCK_SIZE || !inflate(scratch, deflated.length, outputAt, size)) return false;
    const crc = checksum(wasm, outputAt, size, scratch + 4 * MAX_BLOCK_SIZE);
    if (crc !== blocks.readUInt32LE(next - TRAILER_SIZE)) return false;
    if (!isInPlace) data.set(bytes.subarray(outputAt, outputAt + size), done);
    done += size;
    at = next;
  }
  return true;
}

let isKernelMemoryLent = false;

/** While `mayOverwrite` says so, each chunk takes the place of the one before, which spares the allocator and the cache. */
export async function* inflateBgzfHere(chunks: Chunks, file: string, mayOverwrite = (): boolean => false): Chunks {
  const size = GROUP_DATA_SIZE + MAX_BLOCK_SIZE;
  const wasm = isKernelMemoryLent ? null : kernel();
  const reused = wasm?.bytes.subarray(wasm.inflatedMemory, wasm.inflatedMemory + size) ?? Buffer.allocUnsafeSlow(size);
  if (wasm) isKernelMemoryLent = true;
  try {
    for await (const group of blockGroups(chunks, file))
      yield inflateGroup(group, file, mayOverwrite() ? reused : undefined);
  } finally {
    if (wasm) isKernelMemoryLent = false;
  }
}

/** Inflates on Node's thread pool, a few groups ahead of the reader. */
export function inflateBgzf(chunks: Chunks, file: string, needsEndMarker = true): Chunks {
  return mapAhead(blockGroups(chunks, file, needsEndMarker), GROUPS_AHEAD, ({ blocks, dataSize }) =>
    gunzip(blocks, inflateOptions(dataSize)).catch((error: unknown) => {
      throw damaged(errorMessage(error), file);
    }),
  );
}

/** Compresses at most `BLOCK_DATA_SIZE` bytes, on Node's thread pool. */
export async function deflateBlock(data: Uint8Array, level: number): Promise<Buffer> {
  const GZIP_HEADER_SIZE = 10;
  const member = await gzip(data, { level, chunkSize: MAX_BLOCK_SIZE });
  const block = Buffer.concat([END_MARKER.subarray(0, BGZF_HEADER_SIZE), member.subarray(GZIP_HEADER_SIZE)]);
  block.writeUInt16LE(block.length - 1, 16);
  return block;
}
