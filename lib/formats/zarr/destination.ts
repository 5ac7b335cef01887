// A new store, in a folder or a zip archive, that appears under its name only when it is whole.
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCode, fileError, InputError, onFile, quote, UsageError } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import { isUrl } from '../../io/url.js';
import { openStagedSink, writeFully } from '../../io/write/file-sink.js';
import { Staged } from '../../io/write/staging.js';
import { STDOUT } from '../../io/write/stdout.js';
import { ZipWriter } from '../zip/writer.js';
import { isZipName } from './files.js';
import { checkKey, V2_GROUP, V3_NODE } from './keys.js';

export interface Target {
  /** A name that ends in `.zarrz` or `.zip` means a zip archive, and any other a folder. */
  readonly path: string;
  /** Replace a store that is there. */
  readonly force?: boolean;
}

/** Adds a file. Wait for each before the next. */
export type Put = (key: string, bytes: Uint8Array) => Promise<void>;

/** Refuses what could not or should not be written. Call it before long work. */
export function checkTarget({ path, force }: Target): void {
  if (path === STDOUT || path === '' || isUrl(path))
    throw new UsageError('a store must be written to a file or folder; name one');
  const place = { file: path };
  const old = statOf(path);
  if (!old && !statOf(dirname(resolve(path)))) throw new InputError('its folder does not exist; make it first', place);
  const names = old?.isDirectory() ? onFile(path, () => fs.readdirSync(path)) : undefined;
  if (!old || names?.length === 0) return;
  const isStore = names
    ? names.includes(V2_GROUP) || names.includes(V3_NODE)
    : old.isFile() && (isZipName(path) || startsAsZip(path));
  if (!isStore) throw new InputError('exists and is not a store, so it is never replaced; choose another name', place);
  if (!force) throw new InputError('exists; give --force to replace it', place);
}

function startsAsZip(path: string): boolean {
  const head = Buffer.alloc(2);
  const fd = onFile(path, () => fs.openSync(path, 'r'));
  fs.readSync(fd, head);
  fs.closeSync(fd);
  return head.toString() === 'PK';
}

export async function writeStoreFiles(target: Target, fill: (put: Put) => Promise<void>): Promise<void> {
  checkTarget(target);
  const { path } = target;
  const staged = new Staged(path, { isStore: true });
  try {
    if (isZipName(path) || statOf(path)?.isFile()) await fillZip(staged, fill);
    else await fillFolder(staged, fill);
  } catch (error) {
    staged.discard();
    throw fileError(error, path);
  }
}

async function fillZip(staged: Staged, fill: (put: Put) => Promise<void>): Promise<void> {
  const sink = openStagedSink(staged);
  const zip = new ZipWriter(sink);
  try {
    await fill((key, bytes) => zip.add(checkKey(key, staged.path), bytes));
    await zip.finish();
    await sink.close();
  } catch (error) {
    await sink.abort();
    throw error;
  }
}

async function fillFolder(staged: Staged, fill: (put: Put) => Promise<void>): Promise<void> {
  fs.mkdirSync(staged.temporary);
  await fill(async (key, bytes) => {
    const path = join(staged.temporary, checkKey(key, staged.path));
    // If someone has removed the folder, making it again would give a store whose lost chunks read as zeros.
    fs.accessSync(staged.temporary);
    const fd = create(path, key, staged.path);
    await writeFully(fd, bytes, staged.path).finally(() => {
      fs.closeSync(fd);
    });
  });
  staged.commit();
}

// The file must be new, so that two names that the file system takes for one cannot overwrite each other. It is made on
// this thread, so that it cannot appear while a signal's handler removes the folder.
function create(path: string, key: string, file: string): number {
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    return fs.openSync(path, 'wx');
  } catch (error) {
    if (errorCode(error) !== 'EEXIST' && errorCode(error) !== 'ENOTDIR') throw error;
    const problem = `${quote(key)} clashes with another file of the store`;
    throw new InputError(`${problem}; rename contigs that hold a / or differ only in letter case`, { file });
  }
}
