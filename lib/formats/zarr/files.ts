// The files of a store, in a folder, a zip archive, or either of those on a server.
import fs from 'node:fs';
import { join } from 'node:path';
import { errorCode, fileError, InputError, onFile } from '../../io/errors.js';
import { type ByteSource, openFileSource } from '../../io/read/byte-source.js';
import { statOf, STDIN } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { httpsForm, isUrl, withoutQuery } from '../../io/url.js';
import { noteInput } from '../../io/write/input-guard.js';
import { checkKey, checkSize } from './keys.js';
import { openRemote, openRemoteZip } from './remote-files.js';
import { zipFiles } from './zip-files.js';

export interface StoreFiles {
  /** For messages. */
  readonly file: string;
  /** Undefined for a key that is absent. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** For reading part of a file. */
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

export async function openStoreFiles(location: string, report: Reporter): Promise<StoreFiles> {
  if (isUrl(location))
    return (isZipName(location) ? openRemoteZip : openRemote)(httpsForm(location), withoutQuery(location), report);
  const stats = location === STDIN ? undefined : onFile(location, () => fs.statSync(location));
  noteInput(location);
  if (stats?.isDirectory()) return folderFiles(location);
  if (stats?.isFile()) return zipFiles(openFileSource(location), location);
  throw new InputError('a store cannot be read from a pipe; name its file, folder or URL', { file: location });
}

function folderFiles(folder: string): StoreFiles {
  const open = (key: string): Promise<ByteSource | undefined> => {
    const path = join(folder, checkKey(key, folder));
    try {
      // A link to nothing must fail, and not pass for a chunk of zeros.
      fs.lstatSync(path);
    } catch (error) {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return Promise.resolve(undefined);
      throw fileError(error, path);
    }
    return Promise.resolve(openFileSource(path));
  };
  function* walk(prefix: string): Generator<[string, number]> {
    for (const name of fs.readdirSync(join(folder, prefix)).sort()) {
      const stats = fs.statSync(join(folder, prefix, name));
      if (stats.isDirectory()) yield* walk(`${prefix}${name}/`);
      else yield [prefix + name, stats.size];
    }
  }
  return {
    file: folder,
    open,
    async get(key) {
      const source = await open(key);
      try {
        checkSize(key, source?.size ?? 0, folder);
        return await source?.read(0, source.size);
      } finally {
        source?.close();
      }
    },
    list: () => onFile(folder, () => new Map(walk(''))),
    close: () => undefined,
  };
}
