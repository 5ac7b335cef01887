// Blosc 1 frames. numcodecs has every compressor; the kernel has the usual one, LZ4, and is several times faster.
import { bytesOf } from '../../io/chunks.js';
import { type Kernel, kernel } from '../../io/kernel.js';
import { MAX_CHUNK_BYTES } from './keys.js';

const HEADER_SIZE = 16;
const BYTE_SHUFFLE = 0x01;
const VERBATIM = 0x02;
const BIT_SHUFFLE = 0x04;
const UNSPLIT = 0x10;
const LZ4 = 1;
const MOST_STREAMS = 16;
const LEAST_SPLIT_ITEMS = 128;
/** The kernel's scratch space has room for a block three times over: packed, shuffled and plain. */
const MOST_BLOCK_BYTES = 2 << 20;
const SLACK = 1 << 16;

// Zarr v3 names the shuffles, and numcodecs takes a name for no shuffle.
const SHUFFLES = ['noshuffle', 'shuffle', 'bitshuffle'];

interface Configuration {
  readonly cname: string;
  readonly clevel: number;
  readonly shuffle: number | string;
  readonly blocksize?: number;
}

interface Compressor {
  encode(bytes: Uint8Array): Promise<Uint8Array>;
  decode(bytes: Uint8Array): Promise<Uint8Array>;
}

async function numcodecsBlosc({ cname, clevel, shuffle, blocksize = 0 }: Configuration): Promise<Compressor> {
  // The package's own declarations do not resolve.
  const numcodecs: unknown = await import('numcodecs/blosc');
  const { default: Blosc } = numcodecs as { default: { fromConfig(config: object): Compressor } };
  return Blosc.fromConfig({
    cname,
    clevel,
    blocksize,
    shuffle: typeof shuffle === 'string' ? SHUFFLES.indexOf(shuffle) : shuffle,
  });
}

export function bloscCodec(configuration: Configuration): Compressor & { kind: string } {
  return {
    kind: 'bytes_to_bytes',
    encode: async (bytes) => (await numcodecsBlosc(configuration)).encode(bytes),
    async decode(bytes) {
      const frame = frameOf(bytesOf(bytes));
      const wasm = kernel();
      const isUsual = frame.flags >> 5 === LZ4 && !(frame.flags & (BIT_SHUFFLE | VERBATIM));
      if (wasm && isUsual && frame.blockSize <= MOST_BLOCK_BYTES) return decodeInKernel(wasm, frame);
      // A frame names its own compressor and shuffle.
      const plain = await (await numcodecsBlosc({ cname: 'lz4', clevel: 5, shuffle: 0 })).decode(bytes);
      if (plain.length !== frame.size) throw damagedFrame();
      return plain;
    },
  };
}

interface Frame {
  readonly bytes: Buffer;
  readonly flags: number;
  readonly itemSize: number;
  readonly size: number;
  readonly blockSize: number;
}

const damagedFrame = (): Error => new Error('its Blosc data is damaged');

function frameOf(bytes: Buffer): Frame {
  if (bytes.length < HEADER_SIZE || bytes[0] > 2 || bytes.readUInt32LE(12) !== bytes.length) throw damagedFrame();
  const frame = {
    bytes,
    flags: bytes[2],
    itemSize: bytes[3],
    size: bytes.readUInt32LE(4),
    blockSize: bytes.readUInt32LE(8),
  };
  const { flags, itemSize, size, blockSize } = frame;
  const leastLength = HEADER_SIZE + (flags & VERBATIM ? size : 8 * Math.ceil(size / blockSize));
  if (itemSize === 0 || size > MAX_CHUNK_BYTES || !(leastLength <= bytes.length)) throw damagedFrame();
  return frame;
}

function decodeInKernel(wasm: Kernel, { bytes, flags, itemSize, size, blockSize }: Frame): Uint8Array {
  const plain = new Uint8Array(Buffer.allocUnsafeSlow(size).buffer);
  const packedAt = wasm.scratch;
  const blockAt = packedAt + blockSize + SLACK;
  const plainAt = blockAt + blockSize + SLACK;
  const isSplit = !(flags & UNSPLIT) && itemSize <= MOST_STREAMS && blockSize / itemSize >= LEAST_SPLIT_ITEMS;
  const isShuffled = flags & BYTE_SHUFFLE && itemSize > 1;

  for (let done = 0, block = 0; done < size; done += blockSize, block++) {
    const length = Math.min(blockSize, size - done);
    const streamLength = isSplit && length === blockSize ? length / itemSize : length;
    if (!Number.isInteger(streamLength)) throw damagedFrame();
    for (
      let to = blockAt, at = bytes.readUInt32LE(HEADER_SIZE + 4 * block);
      to < blockAt + length;
      to += streamLength
    ) {
      const packedLength = at + 4 <= bytes.length ? bytes.readUInt32LE(at) : Infinity;
      at += 4 + packedLength;
      if (at > bytes.length || packedLength > streamLength + SLACK / 2) throw damagedFrame();
      const isRaw = packedLength === streamLength;
      bytes.copy(wasm.bytes, isRaw ? to : packedAt, at - packedLength, at);
      if (!isRaw && !wasm.decodeLz4(packedAt, packedLength, to, streamLength)) throw damagedFrame();
    }
    if (isShuffled) wasm.unshuffle(blockAt, length, itemSize, plainAt);
    const from = isShuffled ? plainAt : blockAt;
    wasm.bytes.copy(plain, done, from, from + length);
  }
  return plain;
}
