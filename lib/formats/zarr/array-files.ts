// The files of one array, as zarrita asks for them.
import type * as Zarrita from 'zarrita';
import type { ByteSource } from '../../io/read/byte-source.js';
import type { StoreFiles } from './files.js';
import { encodeJson, type Json, readJson } from './json.js';
import { isMetadataKey, MAX_CHUNK_BYTES, V2_ATTRIBUTES } from './keys.js';

/**
 * zarrita sees each array as a store of its own, since it would read a name as a URL, where `#` and `%` mean things.
 * With `isDense`, a chunk that is absent is an error, and not the fill value.
 */
export function arrayFiles(files: StoreFiles, name: string, metadata: Json, isDense: boolean): Zarrita.AsyncReadable {
  let shard: { readonly key: string; readonly source: Promise<ByteSource | undefined> } | undefined;
  let queue = Promise.resolve<Uint8Array | undefined>(undefined);

  const readPart = async (
    key: string,
    range: { offset: number; length: number } | { suffixLength: number },
  ): Promise<Uint8Array | undefined> => {
    if (shard?.key !== key) {
      (await shard?.source)?.close();
      shard = { key, source: files.open(key) };
    }
    const source = await shard.source;
    if (!source) return undefined;
    const { offset, length } =
      'offset' in range ? range : { offset: source.size - range.suffixLength, length: range.suffixLength };
    if (offset < 0 || offset + length > source.size || length > MAX_CHUNK_BYTES)
      throw new Error('its shard is damaged');
    return source.read(offset, length);
  };

  // Old writers could keep chunk 1.0 as 1/0 without saying so, and every chunk would then read as zeros.
  const mayBeNested = metadata.zarr_format === 2 && metadata.dimension_separator === undefined;
  let isNested: boolean | undefined;
  const isNestedChunk = (key: string): boolean => key.startsWith(name) && /^(\/\d+){2,}$/.test(key.slice(name.length));

  return {
    async get(path) {
      const key = name + path;
      if (path === `/${V2_ATTRIBUTES}`) return encodeJson((await readJson(files, key)) ?? {});
      if (isMetadataKey(key)) return encodeJson(metadata);
      const bytes = await files.get(key);
      if (!bytes && isDense) throw new Error('it is missing');
      if (!bytes && mayBeNested && (isNested ??= [...(files.list()?.keys() ?? [])].some(isNestedChunk)))
        throw new Error('the chunks lie in folders, and .zarray has no dimension_separator to say so');
      return bytes;
    },
    // Reads wait for each other, since only one shard is open at a time.
    getRange: (path, range) => (queue = queue.then(() => readPart(name + path, range))),
  };
}
