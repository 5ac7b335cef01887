// A key is a file's path inside a store.
import { InputError, quote } from '../../io/errors.js';

/** The limit on a chunk's size, both compressed and uncompressed. */
export const MAX_CHUNK_BYTES = 2 ** 30;

export const V2_GROUP = '.zgroup';
export const V2_ARRAY = '.zarray';
export const V2_ATTRIBUTES = '.zattrs';
export const V2_CONSOLIDATED = '.zmetadata';
export const V3_NODE = 'zarr.json';

export function isMetadataKey(key: string): boolean {
  return [V2_GROUP, V2_ARRAY, V2_ATTRIBUTES, V2_CONSOLIDATED, V3_NODE].includes(key.slice(key.lastIndexOf('/') + 1));
}

/** Refuses a name, such as a contig's or a zip entry's, that would lead outside the store. */
export function checkKey(key: string, file: string): string {
  if (!/[\\\0]/.test(key) && key.split('/').every((part) => !['', '.', '..'].includes(part))) return key;
  throw new InputError(`the name ${quote(key)} could lead outside the store; rename it`, { file });
}

export function checkSize(key: string, size: number, file: string): void {
  if (size <= MAX_CHUNK_BYTES) return;
  throw new InputError(`${quote(key)} is past the limit of 1 GiB; write the store with smaller chunks`, { file });
}
