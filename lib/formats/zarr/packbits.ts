// Booleans as bits, least significant first, with no padding between rows.
import type * as Zarrita from 'zarrita';
import type { ChunkMeta } from './chunk-meta.js';

type Booleans = Zarrita.Chunk<'bool'>;

/** For each value of four bits, those bits as four bytes. */
const SPREAD = Uint32Array.from({ length: 16 }, (_, bits) => Math.imul(bits, 0x204081) & 0x1010101);

function pack({ buffer, byteOffset, length }: Booleans['data']): Uint8Array {
  const flags = new Uint8Array(buffer, byteOffset, length);
  const packed = new Uint8Array(Math.ceil(length / 8));
  for (let byte = 0, at = 0; byte < packed.length; byte++) {
    let bits = 0;
    for (let bit = 0; bit < 8 && at < length; bit++) bits |= flags[at++] << bit;
    packed[byte] = bits;
  }
  return packed;
}

function unpack(packed: Uint8Array): ArrayBuffer {
  const words = new Uint32Array(2 * packed.length);
  for (let byte = 0; byte < packed.length; byte++) {
    words[2 * byte] = SPREAD[packed[byte] & 15];
    words[2 * byte + 1] = SPREAD[packed[byte] >> 4];
  }
  return words.buffer;
}

export function packbitsCodec(BoolArray: typeof Zarrita.BoolArray) {
  return (configuration: { padding_encoding?: string } | undefined, { dataType, shape }: ChunkMeta): object => {
    if (dataType !== 'bool') throw new Error('only booleans can be read from packed bits');
    const length = shape.reduce((product, size) => product * size, 1);
    const size = Math.ceil(length / 8);
    // Some writers add a byte that counts the spare bits.
    const padding = configuration?.padding_encoding ?? 'none';
    const first = padding === 'first_byte' ? 1 : 0;
    const stride = shape.map((_, axis) => length / shape.slice(0, axis + 1).reduce((a, b) => a * b));
    return {
      kind: 'array_to_bytes',
      encode: ({ data }: Booleans) => pack(data),
      decode(bytes: Uint8Array): Booleans {
        if (bytes.length !== size + (padding === 'none' ? 0 : 1)) throw new Error('it has the wrong size');
        return { data: new BoolArray(unpack(bytes.subarray(first, first + size)), 0, length), shape, stride };
      },
    };
  };
}
