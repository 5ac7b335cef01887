import { BGZF_HEADER_SIZE, blockSize, END_MARKER, inflateBgzf, missingEndMarker } from '../bgzf.js';
import { type Chunks, collect } from '../chunks.js';
import { InputError } from '../errors.js';
import { fileSize, readRaw } from './raw-input.js';

/** A place in a BGZF file. */
interface VirtualOffset {
  readonly blockPosition: number;
  readonly dataPosition: number;
}

const unpacked = (offset: bigint): VirtualOffset => ({
  blockPosition: Number(offset >> 16n),
  dataPosition: Number(offset & 0xffffn),
});

const readBytes = (path: string, start: number, length: number): Promise<Buffer> =>
  collect(readRaw(path, { start, end: start + length }));

/** A reader that seeks never meets the end of the file, so it has to look. */
export async function checkEndMarker(path: string): Promise<void> {
  const tail = await readBytes(path, Math.max(0, (fileSize(path) ?? 0) - END_MARKER.length), END_MARKER.length);
  if (!tail.equals(END_MARKER)) throw missingEndMarker(path);
}

/** The inflated bytes from one virtual offset up to another. */
export async function* readBgzfRange(path: string, first: bigint, last: bigint): Chunks {
  const [from, to] = [first, last].map(unpacked);
  if (to.blockPosition > (fileSize(path) ?? 0)) {
    throw new InputError('its index points past its end; index it again', { file: path });
  }
  let toSkip = from.dataPosition;
  for await (const data of dataUpTo(path, from.blockPosition, to)) {
    if (toSkip < data.length) yield data.subarray(toSkip);
    toSkip = Math.max(0, toSkip - data.length);
  }
}

async function* dataUpTo(path: string, start: number, { blockPosition, dataPosition }: VirtualOffset): Chunks {
  const inflate = (from: number, to: number): Chunks =>
    inflateBgzf(readRaw(path, { start: from, end: to }), path, false);
  yield* inflate(start, blockPosition);
  if (dataPosition === 0) return;
  const size = blockSize(await readBytes(path, blockPosition, BGZF_HEADER_SIZE), 0, path);
  yield (await collect(inflate(blockPosition, blockPosition + size))).subarray(0, dataPosition);
}
