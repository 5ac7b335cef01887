// The files of a store on a server.
import { InputError } from '../../io/errors.js';
import { openUrlSource } from '../../io/read/byte-source.js';
import { bodyOf, refusal, type Reply, request, Unreachable } from '../../io/read/http.js';
import type { Reporter } from '../../io/reporter.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import type { StoreFiles } from './files.js';
import { checkKey, isMetadataKey, MAX_CHUNK_BYTES, V2_GROUP, V3_NODE } from './keys.js';
import { zipFiles } from './zip-files.js';

/** An address whose ending does not say is tried as a folder, and then as a zip archive. */
export async function openRemote(url: string, file: string, report: Reporter): Promise<StoreFiles> {
  let failure: InputError | undefined;
  try {
    for (const key of [V3_NODE, V2_GROUP]) {
      if (await request(urlOf(url, key, file), undefined, isZarrMetadata)) return folderFiles(url, file, report);
    }
  } catch (error) {
    if (error instanceof Unreachable || !(error instanceof InputError)) throw error;
    failure = error;
  }
  return openRemoteZip(url, file, report, failure);
}

/** `folderFailure` is why the address failed as a folder. It is the error to give if there is no archive either. */
export async function openRemoteZip(
  url: string,
  file: string,
  report: Reporter,
  folderFailure?: InputError,
): Promise<StoreFiles> {
  const source = await openUrlSource(url, report);
  if (source) return zipFiles(source, file);
  throw folderFailure ?? new InputError('the server has no store there (404); check the address', { file });
}

/**
 * Whether a reply is Zarr's metadata. A server may answer any path with a web page, an error in JSON or the archive
 * itself, so reading stops as soon as the body cannot be JSON.
 */
async function isZarrMetadata({ status, body }: Reply): Promise<boolean> {
  if (status !== 200) return false;
  let text = '';
  for await (const piece of body) {
    const more = Buffer.from(piece).toString('latin1');
    if ((text === '' && !/^\s*(\{|$)/.test(more)) || text.length > MAX_RECORD_BYTES) return false;
    text += more;
  }
  return text.includes('"zarr_format"');
}

function urlOf(base: string, key: string, file: string): string {
  const path = checkKey(key, file).split('/').map(encodeURIComponent).join('/');
  return base.replace(/\/*(\?.*)?$/s, (_, query: string | undefined) => `/${path}${query ?? ''}`);
}

function folderFiles(base: string, file: string, report: Reporter): StoreFiles {
  return {
    file,
    get(key) {
      const url = urlOf(base, key, file);
      return request(url, undefined, async (reply) => {
        if (reply.status === 200) return bodyOf(reply, MAX_CHUNK_BYTES, url);
        // A bucket that cannot be listed answers 403 for what it lacks. A forbidden chunk must not pass for zeros.
        if (reply.status === 404 || (reply.status === 403 && isMetadataKey(key))) return undefined;
        throw refusal(reply, url);
      });
    },
    open: (key) => openUrlSource(urlOf(base, key, file), report),
    list: () => undefined,
    close: () => undefined,
  };
}
