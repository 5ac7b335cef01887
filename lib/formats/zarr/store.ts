// A Zarr store of either version, whatever it holds.
import { InputError, listSome, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { ZarrArray, type ZarrVersion } from './array.js';
import type { StoreFiles } from './files.js';
import { asJson, type Json, readJson } from './json.js';
import { V2_ARRAY, V2_ATTRIBUTES, V2_CONSOLIDATED, V2_GROUP, V3_NODE } from './keys.js';
import { openStoreFiles } from './open-files.js';
import { unappliedError, unappliedInV3Group } from './unapplied.js';

export class ZarrStore {
  /** The store's name in messages. */
  readonly file: string;
  /** Set it, before opening arrays, for a store that zarr-write made, so that a lost chunk is an error. */
  isOwn = false;
  private readonly opened = new Map<string, Promise<ZarrArray | undefined>>();

  private constructor(
    readonly files: StoreFiles,
    readonly version: ZarrVersion,
    /** The attributes of the root group. */
    readonly attributes: Json,
  ) {
    this.file = files.file;
  }

  /** `location` is a folder, a zip archive or the URL of either. */
  static async open(location: string, report: Reporter): Promise<ZarrStore> {
    const files = await openStoreFiles(location, report);
    const root = await readJson(files, V3_NODE);
    const unapplied = root?.node_type === 'group' ? unappliedInV3Group(root) : undefined;
    if (unapplied !== undefined) throw unappliedError('its group', unapplied, files.file);
    if (root?.node_type === 'group') return new ZarrStore(files, 3, asJson(root.attributes));
    if (await files.get(V2_GROUP)) return new ZarrStore(files, 2, asJson(await readJson(files, V2_ATTRIBUTES)));
    files.close();
    throw new InputError(
      `is not a Zarr store: it has no group in ${V2_GROUP} or ${V3_NODE}; name the store's top folder`,
      files,
    );
  }

  /** Undefined if there is no such array. */
  find(name: string): Promise<ZarrArray | undefined> {
    const array = this.opened.get(name) ?? ZarrArray.open(this.files, name, this.version, this.isOwn);
    this.opened.set(name, array);
    return array;
  }

  /** The first of `names` that is an array. If none is, the error lists those there are. */
  async array(...names: string[]): Promise<ZarrArray> {
    for (const name of names) {
      const array = await this.find(name);
      if (array) return array;
    }
    const found = (await this.arrays()).map(
      ({ name, type, shape }) => `${name} (${typeName(type)}, ${shape.join(' x ')})`,
    );
    throw new InputError(`has no array ${names.map(quote).join(' or ')}; its arrays are ${listSome(found, 20)}`, this);
  }

  /**
   * All arrays that can be found, sorted by name. In a folder on a server, those are the ones that consolidated
   * metadata lists or that were opened.
   */
  async arrays(): Promise<ZarrArray[]> {
    const suffix = `/${this.version === 2 ? V2_ARRAY : V3_NODE}`;
    const keys = [...(this.files.list()?.keys() ?? (await this.consolidatedKeys()))];
    const listed = keys.flatMap((key) => (key.endsWith(suffix) ? [key.slice(0, -suffix.length)] : []));
    const arrays: ZarrArray[] = [];
    for (const name of [...new Set([...listed, ...this.opened.keys()])].sort()) {
      const array = await this.find(name);
      if (array) arrays.push(array);
    }
    return arrays;
  }

  close(): void {
    this.files.close();
  }

  private async consolidatedKeys(): Promise<string[]> {
    if (this.version === 2) return Object.keys(asJson((await readJson(this.files, V2_CONSOLIDATED))?.metadata));
    const { metadata } = asJson((await readJson(this.files, V3_NODE))?.consolidated_metadata);
    return Object.keys(asJson(metadata)).map((name) => `${name}/${V3_NODE}`);
  }
}

/** A data type as it is shown to users, without zarrita's prefix. */
export function typeName(type: string): string {
  return type === 'v2:object' ? 'string' : type.replace(/^v2:/, '');
}
