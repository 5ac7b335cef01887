// Loads zarrita with our own codecs, which are faster than its own, can also write, or check and apply more.
import zlib from 'node:zlib';
import type * as Zarrita from 'zarrita';
import { bloscCodec } from './blosc.js';
import type { ChunkMeta } from './chunk-meta.js';
import { crc32cCodec } from './crc32c.js';
import { MAX_CHUNK_BYTES } from './keys.js';
import { packbitsCodec } from './packbits.js';
import { shuffleCodec } from './shuffle.js';
import { vlenUtf8Codec } from './vlen-utf8.js';

type MakeCodec = { make(configuration: unknown, meta: ChunkMeta): object }['make'];
type Entry = Awaited<ReturnType<NonNullable<ReturnType<typeof Zarrita.registry.get>>>>;

/** This codec reads both zlib's format and gzip's. */
const inflateCodec = (): object => ({
  kind: 'bytes_to_bytes',
  decode: (bytes: Uint8Array) =>
    new Uint8Array(zlib.unzipSync(bytes, { maxOutputLength: MAX_CHUNK_BYTES, chunkSize: 1 << 18 })),
});

const CODECS: Record<string, MakeCodec> = {
  blosc: bloscCodec,
  gzip: inflateCodec,
  shuffle: shuffleCodec,
  'vlen-utf8': vlenUtf8Codec,
  zlib: inflateCodec,
};

const loaderOf = (fromConfig: MakeCodec) => (): Promise<Entry> =>
  Promise.resolve({ fromConfig: fromConfig as Entry['fromConfig'] });

let loading: Promise<typeof Zarrita> | undefined;

export function loadZarrita(): Promise<typeof Zarrita> {
  return (loading ??= import('zarrita').then((zarrita) => {
    const { registry, BoolArray } = zarrita;
    for (const [name, make] of Object.entries(CODECS))
      registry.set(name, loaderOf(make)).set(`numcodecs.${name}`, loaderOf(make));
    // numcodecs' codecs of these names have other layouts.
    registry.set('crc32c', loaderOf(crc32cCodec)).set('packbits', loaderOf(packbitsCodec(BoolArray)));
    // zarrita's own refusal is a promise that it may never await, which would crash the process.
    const known = registry.get.bind(registry);
    registry.get = (name) =>
      known(name) ??
      loaderOf(() => {
        throw new Error(`the codec ${name} is not supported`);
      });
    return zarrita;
  }));
}

/** The strides of a chunk that is laid out row by row. */
export function rowMajor(shape: readonly number[]): number[] {
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((product, length) => product * length, 1));
}
