import type * as Zarrita from 'zarrita';
import type { ByteSource } from '../../io/byte-source.js';
import { errorMessage, InputError, quote } from '../../io/errors.js';
import type { StoreFiles } from './files.js';
import { asJson, encodeJson, type Json, parseJson } from './json.js';
import { isMetadataKey, MAX_CHUNK_BYTES, V3_NODE } from './keys.js';
import { loadZarrita } from './zarrita.js';

export type Chunk = Zarrita.Chunk<Zarrita.DataType>;
export type ZarrVersion = 2 | 3;

const FIXED_TEXT = /^v2:([US])(\d+)$/;

/** The bytes that an item takes. A string of any length is reckoned at 8. */
export function itemSize(type: string): number {
  const [, kind, length] = FIXED_TEXT.exec(type) ?? [];
  if (kind) return Number(length) * (kind === 'U' ? 4 : 1);
  return type === 'bool' ? 1 : Number(/\d+$/.exec(type)?.[0] ?? 64) / 8;
}

/** One array of a store, read a chunk at a time. */
export class ZarrArray {
  readonly shape: readonly number[];
  readonly chunkShape: readonly number[];
  /** As zarrita names it: `uint16`, `bool`, `string`, `v2:U5`. */
  readonly type: Zarrita.DataType;
  readonly attributes: Json;
  readonly dimensions: readonly unknown[] | undefined;
  readonly fillValue: unknown;

  private constructor(
    readonly name: string,
    readonly file: string,
    private readonly array: Zarrita.Array<Zarrita.DataType>,
  ) {
    ({ shape: this.shape, chunks: this.chunkShape, dtype: this.type, fillValue: this.fillValue } = array);
    this.attributes = asJson(array.attrs);
    this.dimensions = Array.isArray(array.dimensionNames) ? array.dimensionNames : undefined;
    const areLengths = (lengths: readonly number[], least: number): boolean =>
      lengths.length === this.shape.length &&
      lengths.every((length) => Number.isSafeInteger(length) && length >= least);
    if (!areLengths(this.shape, 0) || !areLengths(this.chunkShape, 1)) this.fail('has a shape that makes no sense');
    if (this.chunkLength * itemSize(this.type) > MAX_CHUNK_BYTES)
      this.fail('has chunks past the limit of 1 GiB; make them smaller');
  }

  /** Undefined if there is no such array. With `isDense`, a chunk that is absent is an error, not the fill value. */
  static async open(
    files: StoreFiles,
    name: string,
    version: ZarrVersion,
    isDense = false,
  ): Promise<ZarrArray | undefined> {
    const zarrita = await loadZarrita();
    const store = arrayFiles(files, name, isDense);
    try {
      const array = await (version === 2
        ? zarrita.open.v2(store, { kind: 'array' })
        : zarrita.open.v3(store, { kind: 'array' }));
      return new ZarrArray(name, files.file, array);
    } catch (error) {
      if (error instanceof zarrita.NotFoundError) return undefined;
      throw reworded(error, `the array ${quote(name)}`, files.file);
    }
  }

  get isText(): boolean {
    return this.type === 'string' || this.type.startsWith('v2:');
  }

  get isInteger(): boolean {
    return this.type.includes('int');
  }

  /** A chunk at an edge has the full shape too. */
  async chunk(...coordinates: number[]): Promise<Chunk> {
    try {
      const chunk = await this.array.getChunk(coordinates);
      if (chunk.data.length !== this.chunkLength) throw new Error('it has the wrong size');
      return chunk;
    } catch (error) {
      throw reworded(error, `chunk ${coordinates.join('.')} of ${quote(this.name)}`, this.file);
    }
  }

  fail(problem: string): never {
    throw new InputError(`the array ${quote(this.name)} ${problem}`, { file: this.file });
  }

  private get chunkLength(): number {
    return this.chunkShape.reduce((product, length) => product * length, 1);
  }
}

function reworded(error: unknown, what: string, file: string): InputError {
  if (error instanceof InputError) return error;
  const cause = errorMessage(error instanceof Error ? (error.cause ?? error) : error).split('\n')[0];
  return new InputError(`cannot read ${what} (${cause}); check that zarr-python can, or fetch the store again`, {
    file,
  });
}

/** zarrita sees each array as a store of its own, since it would read a name as a URL, where `#` and `%` mean things. */
function arrayFiles(files: StoreFiles, name: string, isDense: boolean): Zarrita.AsyncReadable {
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

  return {
    async get(path) {
      const key = name + path;
      const bytes = await files.get(key);
      if (isMetadataKey(key)) return bytes && encodeJson(withKnownType(parseJson(bytes, key, files.file), path));
      if (!bytes && isDense) throw new Error('it is missing');
      return bytes;
    },
    // In turn, since only one shard is open.
    getRange: (path, range) => (queue = queue.then(() => readPart(name + path, range))),
  };
}

/** zarr-python writes NumPy's fixed-width text to v3 under names that zarrita lacks. */
function withKnownType(metadata: Json, path: string): Json {
  // Nor can it fill 64-bit integers with v2's null.
  if (metadata.fill_value === null && /^.[iu]8$/.test(String(metadata.dtype))) return { ...metadata, fill_value: 0 };
  const { name, configuration } = asJson(path === `/${V3_NODE}` && metadata.data_type);
  const bytes = Number(asJson(configuration).length_bytes);
  if (name === 'fixed_length_utf32') return { ...metadata, data_type: `v2:U${bytes / 4}` };
  if (name === 'null_terminated_bytes') return { ...metadata, data_type: `v2:S${bytes}` };
  return typeof name === 'string' ? { ...metadata, data_type: name } : metadata;
}
