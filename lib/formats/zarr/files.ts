// The files of a store, in a folder, a zip archive, or either of those on a server.
import type { ByteSource } from '../../io/read/byte-source.js';
import { statOf } from '../../io/read/raw-input.js';
import { isUrl, withoutQuery } from '../../io/url.js';

export interface StoreFiles {
  /** The store's name in messages. */
  readonly file: string;
  /** Undefined for a key that is absent. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** Opens a file, so that parts of it can be read. */
  open(key: string): Promise<ByteSource | undefined>;
  /** Each key's size in bytes. Undefined for a folder on a server, which cannot be listed. */
  list(): ReadonlyMap<string, number> | undefined;
  close(): void;
}

export function isZipName(location: string): boolean {
  return /\.(zarrz|zip)$/i.test(isUrl(location) ? withoutQuery(location) : location);
}

/** Whether an operand that may be a table or a store is a store. */
export function isStoreLocation(location: string): boolean {
  return isUrl(location) || isZipName(location) || statOf(location)?.isDirectory() === true;
}
