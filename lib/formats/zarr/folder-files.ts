// The files of a store in a local folder.
import fs from 'node:fs';
import { join } from 'node:path';
import { errorCode, fileError, onFile } from '../../io/errors.js';
import { type ByteSource, openFileSource } from '../../io/read/byte-source.js';
import type { StoreFiles } from './files.js';
import { checkKey, checkSize } from './keys.js';

export function folderFiles(folder: string): StoreFiles {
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
