// The files of a store in a zip archive.
import { InputError } from '../../io/errors.js';
import type { ByteSource } from '../../io/read/byte-source.js';
import { isUrl } from '../../io/url.js';
import { ZipReader } from '../zip/reader.js';
import type { ZipEntry } from '../zip/records.js';
import type { StoreFiles } from './files.js';
import { checkKey, checkSize, isMetadataKey } from './keys.js';

/** The store may lie some folders down. Its top is the folder that holds all of Zarr's metadata. */
function rootOf(keys: readonly string[], file: string): string {
  const folders = keys.flatMap((key) => /^(?:.+\/)?(?=(?:\.zgroup|zarr\.json)$)/s.exec(key) ?? []);
  const root = folders.reduce(
    (shortest, folder) => (folder.length < shortest.length ? folder : shortest),
    folders[0] ?? '',
  );
  if (folders.some((other) => !other.startsWith(root)))
    throw new InputError('holds several stores; unzip it', { file });
  return root;
}

export async function zipFiles(source: ByteSource, file: string): Promise<StoreFiles> {
  const zip = await ZipReader.open(source, file);
  // Some programs on Windows write their own separator.
  const all = [...zip.entries.values()]
    .map((entry) => ({ entry, path: entry.name.replaceAll('\\', '/') }))
    .filter(({ path }) => !path.endsWith('/'))
    .map(({ entry, path }) => ({ entry, key: checkKey(path.replace(/^\.\//, ''), file) }));
  const root = rootOf(
    all.map(({ key }) => key),
    file,
  );
  const entries = new Map(
    all.flatMap(({ entry, key }) => (key.startsWith(root) ? [[key.slice(root.length), entry]] : [])),
  );
  let namesChecked: Promise<void> | undefined;
  const find = async (key: string): Promise<ZipEntry | undefined> => {
    // An absent chunk reads as zeros, so check that the archive's names are not damaged. On a server that would take a
    // request for each entry, so it is not done there.
    if (!entries.has(key) && !isMetadataKey(key) && !isUrl(file)) await (namesChecked ??= zip.checkNames());
    return entries.get(key);
  };
  return {
    file,
    async get(key) {
      const entry = await find(key);
      if (entry) checkSize(key, Math.max(entry.size, entry.packedSize), file);
      return entry && zip.read(entry);
    },
    async open(key) {
      const entry = await find(key);
      return (
        entry && {
          size: entry.size,
          read: (offset, length) => zip.readPart(entry, offset, length),
          close: () => undefined,
        }
      );
    },
    list: () => new Map([...entries].map(([key, { packedSize }]) => [key, packedSize])),
    close() {
      zip.close();
    },
  };
}
