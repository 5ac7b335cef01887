// Writes groups and arrays, in either version of Zarr.
import type * as Zarrita from 'zarrita';
import { InputError, quote } from '../../io/errors.js';
import { type Chunk, itemSize, type ZarrVersion } from './array.js';
import { type Put, type Target, writeStoreFiles } from './destination.js';
import type { StoreFiles } from './files.js';
import { encodeJson, type Json, parseJson } from './json.js';
import { isMetadataKey, V2_ARRAY, V2_ATTRIBUTES, V2_CONSOLIDATED, V2_GROUP, V3_NODE } from './keys.js';
import { loadZarrita, rowMajor } from './zarrita.js';

export interface Codec {
  readonly name: string;
  readonly configuration?: Record<string, unknown>;
}

export interface ArraySpec {
  readonly type: Zarrita.DataType;
  readonly chunkShape: readonly number[];
  readonly dimensions?: readonly string[];
  readonly attributes?: Json;
  /** Only a v3 store can choose its codecs. They are `bloscCodecs(type, 'lz4')` by default. */
  readonly codecs?: readonly Codec[];
}

const LEVEL = 5;

export function bloscCodecs(type: Zarrita.DataType, cname: 'lz4' | 'zstd'): Codec[] {
  const typesize = type === 'string' ? 1 : itemSize(type);
  return [
    type === 'string'
      ? { name: 'vlen-utf8', configuration: {} }
      : { name: 'bytes', configuration: { endian: 'little' } },
    {
      name: 'blosc',
      configuration: { cname, clevel: LEVEL, shuffle: typesize > 1 ? 'shuffle' : 'noshuffle', typesize, blocksize: 0 },
    },
  ];
}

/** The store appears, whole, when `fill` is done. Wait for each write before the next. */
export function writeStore(
  target: Target,
  version: ZarrVersion,
  fill: (store: StoreWriter) => Promise<void>,
): Promise<void> {
  return writeStoreFiles(target, (put) => fill(new StoreWriter(version, put, target.path)));
}

/** Copies the chosen files of a store as they are. */
export async function copyFiles(
  source: StoreFiles,
  store: StoreWriter,
  isWanted: (key: string) => boolean,
): Promise<void> {
  const keys = source.list()?.keys();
  if (!keys) throw new InputError('is a folder on a server, whose files cannot be listed; download it first', source);
  for (const key of [...keys].filter(isWanted)) {
    const bytes = await source.get(key);
    if (!bytes) throw new InputError(`${key} went while it was being copied; run again`, source);
    await store.put(key, bytes);
  }
}

export class StoreWriter {
  /** The metadata written so far, by key. */
  readonly documents = new Map<string, Json>();

  constructor(
    readonly version: ZarrVersion,
    private readonly putFile: Put,
    readonly file: string,
  ) {}

  put(key: string, bytes: Uint8Array): Promise<void> {
    if (isMetadataKey(key) && key !== V2_CONSOLIDATED) this.documents.set(key, parseJson(bytes, key, this.file));
    return this.putFile(key, bytes);
  }

  array(name: string, spec: ArraySpec): ArrayWriter {
    if (name.split('/').some((part) => isMetadataKey(part))) {
      const problem = `the name ${quote(name)} is that of a file of Zarr's own, so no array can have it`;
      throw new InputError(`${problem}; rename that contig`, { file: this.file });
    }
    return new ArrayWriter(this, name, spec);
  }

  /** Writes the root group. Call it last. */
  async finish(attributes: Json): Promise<void> {
    if (this.version === 3) return this.put(V3_NODE, encodeJson({ zarr_format: 3, node_type: 'group', attributes }));
    await this.put(V2_GROUP, encodeJson({ zarr_format: 2 }));
    await this.put(V2_ATTRIBUTES, encodeJson(attributes));
    return this.consolidate();
  }

  /** Gathers the metadata of a v2 store in one file, which xarray looks for first. */
  consolidate(): Promise<void> {
    return this.put(
      V2_CONSOLIDATED,
      encodeJson({ metadata: Object.fromEntries(this.documents), zarr_consolidated_format: 1 }),
    );
  }
}

/** Takes chunks before it needs the array's shape, so that a stream can be written in one pass. */
export class ArrayWriter {
  constructor(
    private readonly store: StoreWriter,
    private readonly name: string,
    private readonly spec: ArraySpec,
  ) {}

  /** `data` is a full chunk, row by row, even at an edge. */
  async write(coordinates: readonly number[], data: Chunk['data']): Promise<void> {
    await this.writeEncoded(coordinates, await this.encode(data));
  }

  async encode(data: Chunk['data']): Promise<Uint8Array> {
    const shape = [...this.spec.chunkShape];
    const { array, files } = await this.inMemory(shape);
    await (await loadZarrita()).set(array, null, { data, shape, stride: rowMajor(shape) });
    return lastOf(files);
  }

  writeEncoded(coordinates: readonly number[], bytes: Uint8Array): Promise<void> {
    const key = this.store.version === 2 ? coordinates.join('.') : ['c', ...coordinates].join('/');
    return this.store.put(`${this.name}/${key}`, bytes);
  }

  async finish(shape: readonly number[]): Promise<void> {
    const { store, name, spec } = this;
    if (store.version === 3) return store.put(`${name}/${V3_NODE}`, lastOf((await this.inMemory(shape)).files));
    await store.put(`${name}/${V2_ARRAY}`, encodeJson(v2Metadata(spec, shape)));
    return store.put(
      `${name}/${V2_ATTRIBUTES}`,
      encodeJson({ ...spec.attributes, _ARRAY_DIMENSIONS: spec.dimensions }),
    );
  }

  private async inMemory(
    shape: readonly number[],
  ): Promise<{ array: Zarrita.Array<Zarrita.DataType, Files>; files: Files }> {
    const { type, chunkShape, dimensions, attributes, codecs = bloscCodecs(type, 'lz4') } = this.spec;
    const files: Files = new Map();
    const array = await (
      await loadZarrita()
    ).create(files, {
      dtype: type,
      shape: [...shape],
      chunkShape: [...chunkShape],
      codecs: codecs as Zarrita.CodecMetadata[],
      dimensionNames: dimensions && [...dimensions],
      attributes,
    });
    return { array, files };
  }
}

type Files = Map<string, Uint8Array>;

const lastOf = (files: Files): Uint8Array => [...files.values()][files.size - 1];

function v2Metadata({ type, chunkShape }: ArraySpec, shape: readonly number[]): Json {
  const size = itemSize(type);
  const fixed = type.startsWith('v2:') ? `<${type.slice(3)}` : `${size === 1 ? '|' : '<'}${type[0]}${size}`;
  return {
    zarr_format: 2,
    shape,
    chunks: chunkShape,
    dtype: type === 'string' ? '|O' : fixed,
    filters: type === 'string' ? [{ id: 'vlen-utf8' }] : null,
    compressor: {
      id: 'blosc',
      cname: 'lz4',
      clevel: LEVEL,
      shuffle: type === 'string' || size === 1 ? 0 : 1,
      blocksize: 0,
    },
    // xarray would take any other fill value to mean a missing one.
    fill_value: null,
    order: 'C',
  };
}
