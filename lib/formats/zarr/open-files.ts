// Chooses the reader for a store's files from its location.
import fs from 'node:fs';
import { InputError, onFile } from '../../io/errors.js';
import { openFileSource } from '../../io/read/byte-source.js';
import { STDIN } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { httpsForm, isUrl, withoutQuery } from '../../io/url.js';
import { noteInput } from '../../io/write/input-guard.js';
import { isZipName, type StoreFiles } from './files.js';
import { folderFiles } from './folder-files.js';
import { openRemote, openRemoteZip } from './remote-files.js';
import { zipFiles } from './zip-files.js';

export async function openStoreFiles(location: string, report: Reporter): Promise<StoreFiles> {
  if (isUrl(location))
    return (isZipName(location) ? openRemoteZip : openRemote)(httpsForm(location), withoutQuery(location), report);
  const stats = location === STDIN ? undefined : onFile(location, () => fs.statSync(location));
  noteInput(location);
  if (stats?.isDirectory()) return folderFiles(location);
  if (stats?.isFile()) return zipFiles(openFileSource(location), location);
  throw new InputError('a store cannot be read from a pipe; name its file, folder or URL', { file: location });
}
