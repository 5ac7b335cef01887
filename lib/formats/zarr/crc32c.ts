// The checksum that ends a shard's index, and may end a chunk. zarrita only cuts it off.
import { bytesOf } from '../../io/chunks.js';

const SIZE = 4;
const POLYNOMIAL = 0x82f63b78;

let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
}

export function crc32c(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function crc32cCodec(): object {
  return {
    kind: 'bytes_to_bytes',
    computeEncodedSize: (size: number) => size + SIZE,
    decode(bytes: Uint8Array): Uint8Array {
      const data = bytes.subarray(0, -SIZE);
      if (bytes.length < SIZE || bytesOf(bytes).readUInt32LE(data.length) !== crc32c(data))
        throw new Error('it fails its crc32c checksum');
      return data;
    },
  };
}
