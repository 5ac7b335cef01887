// Reading over HTTP, with a few retries.
import { setTimeout as sleep } from 'node:timers/promises';
import { errorMessage, InputError } from './errors.js';

const ATTEMPTS = 4;
const FIRST_WAIT_MS = 200;
const IDLE_MS = 30_000;

export function isUrl(location: string): boolean {
  return /^(https?|gs|s3):\/\//i.test(location);
}

/** A public bucket's object has an https address. Any other URL stays as it is. */
export function httpsForm(url: string): string {
  const match = /^(gs|s3):\/\/([\w.-]+)(?:\/(.*))?$/is.exec(url);
  if (!match) return url;
  const [, scheme, bucket, key = ''] = match;
  const path = key.split('/').map(encodeURIComponent).join('/');
  if (scheme.toLowerCase() === 'gs') return `https://storage.googleapis.com/${bucket}/${path}`;
  // Amazon's certificate does not cover a host name made from a bucket with a dot in it.
  return bucket.includes('.')
    ? `https://s3.amazonaws.com/${bucket}/${path}`
    : `https://${bucket}.s3.amazonaws.com/${path}`;
}

/** For messages. A signed URL has its secret in the query. */
export function withoutQuery(url: string): string {
  return url.replace(/\?.*/s, '').replace(/\/\/[^/]*@/, '//');
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: AsyncIterable<Uint8Array>;
}

/**
 * Requests `url` and gives the reply to `read`. If the server is busy, or the connection fails before `read` is done, it
 * starts again. An `InputError` is final. `range` is as in the header: `0-99`, or `-100` for the last bytes.
 */
export async function request<T>(
  url: string,
  range: string | undefined,
  read: (reply: Reply) => Promise<T>,
): Promise<T> {
  const file = withoutQuery(url);
  if (!URL.canParse(url) || !/^https?:\/\/[^/@]+(\/|$)/i.test(url)) {
    throw new InputError('is not an address that can be read; give a public or signed URL', { file });
  }
  for (let attempt = 1; ; attempt++) {
    try {
      return await requestOnce(url, range, read);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const cause = errorMessage(error instanceof Error ? (error.cause ?? error) : error).split('\n')[0];
      if (attempt === ATTEMPTS) {
        throw new InputError(`could not be read in ${ATTEMPTS} tries (${cause}); try later, or download it`, { file });
      }
      await sleep(FIRST_WAIT_MS * 2 ** (attempt - 1));
    }
  }
}

async function requestOnce<T>(url: string, range: string | undefined, read: (reply: Reply) => Promise<T>): Promise<T> {
  const stopper = new AbortController();
  const idle = setTimeout(() => {
    stopper.abort(new Error(`no data for ${IDLE_MS / 1000} seconds`));
  }, IDLE_MS);
  try {
    const wanted = { 'accept-encoding': 'identity', ...(range === undefined ? {} : { range: `bytes=${range}` }) };
    const { status, headers, body } = await fetch(url, { headers: wanted, signal: stopper.signal });
    if (status >= 500 || status === 408 || status === 429) throw new Error(`the server answered ${status}`);
    const pieces = async function* (): AsyncGenerator<Uint8Array> {
      for await (const piece of (body ?? []) as AsyncIterable<Uint8Array>) {
        idle.refresh();
        yield piece;
      }
    };
    return await read({ status, headers, body: pieces() });
  } finally {
    clearTimeout(idle);
    stopper.abort();
  }
}

export function refusal({ status }: Reply, url: string): InputError {
  const advice = status === 401 || status === 403 ? 'it must be public, or the URL signed' : 'check the address';
  return new InputError(`the server answered ${status}; ${advice}`, { file: withoutQuery(url) });
}

/** The whole body, in memory of its own. */
export async function bodyOf({ body }: Reply, mostBytes: number, url: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of body) {
    length += piece.length;
    if (length > mostBytes)
      throw new InputError(`the server sent more than ${mostBytes} bytes`, { file: withoutQuery(url) });
    pieces.push(piece);
  }
  return new Uint8Array(Buffer.concat(pieces));
}
