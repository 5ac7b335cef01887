import type * as Zarrita from 'zarrita';
import { errorMessage, InputError, quote } from '../../io/errors.js';
import { arrayFiles } from './array-files.js';
import type { StoreFiles } from './files.js';
import { v2ForZarrita, v3ForZarrita } from './for-zarrita.js';
import { asJson, type Json, readJson } from './json.js';
import { MAX_CHUNK_BYTES, V2_ARRAY, V3_NODE } from './keys.js';
import { unappliedError, unappliedInV2Array, unappliedInV3Array } from './unapplied.js';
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
  /** The data type, as zarrita names it: `uint16`, `bool`, `string`, `v2:U5`. */
  readonly type: Zarrita.DataType;
  readonly attributes: Json;
  readonly dimensions: readonly unknown[] | undefined;
  readonly fillValue: unknown;

  private constructor(
    readonly name: string,
    readonly file: string,
    private readonly array: Zarrita.Array<Zarrita.DataType>,
    /**
     * What the metadata declares that we cannot apply, if anything. Chunks cannot then be read, but the array can still
     * be listed and copied.
     */
    private readonly unapplied: string | undefined,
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

  /** Undefined if there is no such array. `isOwn` says that zarr-write made the store, which left out no chunk. */
  static async open(
    files: StoreFiles,
    name: string,
    version: ZarrVersion,
    isOwn = false,
  ): Promise<ZarrArray | undefined> {
    const zarrita = await loadZarrita();
    const key = `${name}/${version === 2 ? V2_ARRAY : V3_NODE}`;
    const metadata = await readJson(files, key);
    if (!metadata) return undefined;
    const [unapplied, readable] =
      version === 2
        ? [unappliedInV2Array(metadata), v2ForZarrita(metadata)]
        : [unappliedInV3Array(metadata), v3ForZarrita(metadata)];
    const store = arrayFiles(files, name, readable, isOwn && isAsWeWrite(metadata));
    try {
      const array = await (version === 2
        ? zarrita.open.v2(store, { kind: 'array' })
        : zarrita.open.v3(store, { kind: 'array' }));
      return new ZarrArray(name, files.file, array, unapplied);
    } catch (error) {
      if (error instanceof zarrita.NotFoundError) return undefined;
      if (unapplied !== undefined) throw unappliedError(`the array ${quote(name)}`, unapplied, files.file);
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
    if (this.unapplied !== undefined) throw unappliedError(`the array ${quote(this.name)}`, this.unapplied, this.file);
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

/** xarray copies our attributes but leaves out chunks of zeros. Such a writer always states the separator, or writes v3. */
function isAsWeWrite({ zarr_format: format, fill_value: fill, dimension_separator: separator }: Json): boolean {
  return format === 2 && fill === null && separator === undefined;
}

function reworded(error: unknown, what: string, file: string): InputError {
  if (error instanceof InputError) return error;
  const cause = errorMessage(error instanceof Error ? (error.cause ?? error) : error).split('\n')[0];
  return new InputError(`cannot read ${what} (${cause}); check that zarr-python can, or fetch the store again`, {
    file,
  });
}
