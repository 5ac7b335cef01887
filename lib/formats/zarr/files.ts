// The files of a store, in a folder, a zip archive, or either of those on a server.
import fs from 'node:fs';
import { join } from 'node:path';
import { type ByteSource, openFileSource, openUrlSource } from '../../io/byte-source.js';
import { errorCode, fileError, InputError, onFile, quote } from '../../io/errors.js';
import { bodyOf, httpsForm, isUrl, refusal, request, withoutQuery } from '../../io/http.js';
import { noteInput } from '../../io/input-guard.js';
import { statOf, STDIN } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { ZipReader } from '../zip/reader.js';
import type { ZipEntry } from '../zip/records.js';
import { checkKey, isMetadataKey, MAX_CHUNK_BYTES, V2_GROUP, V3_NODE } from './keys.js';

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
  if (isUrl(location)) return openRemote(httpsForm(location), withoutQuery(location), report);
  const stats = location === STDIN ? undefined : onFile(location, () => fs.statSync(location));
  noteInput(location);
  if (stats?.isDirectory()) return folderFiles(location);
  if (stats?.isFile()) return zipFiles(openFileSource(location), location);
  throw new InputError('a store cannot be read from a pipe; name its file, folder or URL', { file: location });
}

async function openRemote(url: string, file: string, report: Reporter): Promise<StoreFiles> {
  if (!isZipName(url)) {
    const folder = remoteFolderFiles(url, file, report);
    if ((await folder.get(V3_NODE)) ?? (await folder.get(V2_GROUP))) return folder;
  }
  const source = await openUrlSource(url, report);
  if (!source) throw new InputError('the server has no store there (404); check the address', { file });
  return zipFiles(source, file);
}

function checkSize(key: string, size: number, file: string): void {
  if (size <= MAX_CHUNK_BYTES) return;
  throw new InputError(`${quote(key)} is past the limit of 1 GiB; write the store with smaller chunks`, { file });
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

async function zipFiles(source: ByteSource, file: string): Promise<StoreFiles> {
  const zip = await ZipReader.open(source, file);
  const all = [...zip.entries.values()].filter(({ name }) => !name.endsWith('/'));
  const keyOf = ({ name }: ZipEntry): string => checkKey(name.replace(/^\.\//, ''), file);
  // The store may lie in a top folder.
  const roots = all.map(keyOf).flatMap((key) => /^(?:[^/]+\/)?(?=(?:\.zgroup|zarr\.json)$)/.exec(key) ?? []);
  const root = roots.includes('') ? '' : (roots.at(0) ?? '');
  if (roots.some((other) => !other.startsWith(root))) throw new InputError('holds several stores; unzip it', { file });
  const entries = new Map(
    all.flatMap((entry) => (keyOf(entry).startsWith(root) ? [[keyOf(entry).slice(root.length), entry]] : [])),
  );
  let namesChecked: Promise<void> | undefined;
  const find = async (key: string): Promise<ZipEntry | undefined> => {
    // An absent chunk reads as zeros, so make sure of it; but not on a server, at a request for each entry.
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

function remoteFolderFiles(base: string, file: string, report: Reporter): StoreFiles {
  const urlOf = (key: string): string => {
    const path = checkKey(key, file).split('/').map(encodeURIComponent).join('/');
    return base.replace(/\/*(\?.*)?$/s, (_, query: string | undefined) => `/${path}${query ?? ''}`);
  };
  return {
    file,
    get: (key) =>
      request(urlOf(key), undefined, async (reply) => {
        if (reply.status === 200) return bodyOf(reply, MAX_CHUNK_BYTES, urlOf(key));
        // A bucket that cannot be listed answers 403 for what it lacks. A forbidden chunk must not pass for zeros.
        if (reply.status === 404 || (reply.status === 403 && isMetadataKey(key))) return undefined;
        throw refusal(reply, urlOf(key));
      }),
    open: (key) => openUrlSource(urlOf(key), report),
    list: () => undefined,
    close: () => undefined,
  };
}
