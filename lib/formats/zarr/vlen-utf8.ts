// Strings of any length: their number, then each one's length and bytes. A column of contigs or strands repeats itself,
// so a string is made or encoded only where it differs from the one before.
import { bytesOf } from '../../io/chunks.js';
import type { ChunkMeta } from './chunk-meta.js';

export function vlenUtf8Codec(_: unknown, { shape }: ChunkMeta): object {
  const count = shape.reduce((product, length) => product * length, 1);
  return {
    kind: 'array_to_bytes',
    encode: ({ data }: { data: readonly string[] }) => encode(data),
    decode: (bytes: Uint8Array) => ({
      data: decode(bytesOf(bytes), count),
      shape,
      stride: shape.length === 1 ? [1] : [shape[1], 1],
    }),
  };
}

function decode(bytes: Buffer, count: number): string[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(0, true) !== count || 4 * count > bytes.length)
    throw new Error('it has the wrong number of strings');
  const texts = new Array<string>(count);
  for (let index = 0, at = 4, text = '', lastAt = 0, lastLength = 0; index < count; index++) {
    const length = view.getUint32(at, true);
    at += 4;
    if (at + length > bytes.length) throw new Error('a string is cut off');
    if (length === 1 && bytes[at] < 0x80) {
      text = String.fromCharCode(bytes[at]);
    } else {
      let same = 0;
      if (length === lastLength) while (same < length && bytes[at + same] === bytes[lastAt + same]) same++;
      if (length !== lastLength || same < length) text = bytes.toString('utf8', at, at + length);
    }
    texts[index] = text;
    lastAt = at;
    lastLength = length;
    at += length;
  }
  return texts;
}

function encode(texts: readonly string[]): Uint8Array {
  const items = new Map<string, Buffer>();
  const itemOf = (text: string): Buffer => {
    let item = items.get(text);
    if (!item) {
      item = Buffer.from(`....${text}`);
      item.writeUInt32LE(item.length - 4);
      items.set(text, item);
    }
    return item;
  };
  return Buffer.concat([bytesOf(Uint32Array.of(texts.length)), ...texts.map(itemOf)]);
}
