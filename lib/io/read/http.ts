// Reading over HTTP, with a few retries.
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, errorMessage, InputError } from '../errors.js';
import { withoutQuery } from '../url.js';
import { get, type Reply } from './http-get.js';
import { routeInWords } from './proxy.js';

export type { Reply };

const ATTEMPTS = 4;
const FIRST_WAIT_MS = 200;
const LONGEST_WAIT_MS = 60_000;

/** A server that is busy, or a connection that fails: nothing is known about the address, and others would fare alike. */
export class Unreachable extends InputError {}

/** An answer that a later try may not get. */
class Busy extends Error {
  /** What `Retry-After` asks for, which is seconds or a date. */
  readonly waitMs: number;
  /** Some servers give this answer for any path that they do not know. */
  readonly mayBeOfAddress: boolean;

  constructor({ status, headers }: Reply) {
    super(`the server answered ${status}`);
    const asked = headers['retry-after'] ?? '';
    // The server's own clock is the one that its date goes by.
    const now = Date.parse(headers.date ?? '') || Date.now();
    this.waitMs = /^\d+$/.test(asked) ? 1000 * Number(asked) : Date.parse(asked) - now || 0;
    this.mayBeOfAddress = status === 500 || status === 501;
  }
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
      return await get(new URL(url), range, (reply) => {
        if (reply.status >= 500 || reply.status === 408 || reply.status === 429) throw new Busy(reply);
        return read(reply);
      });
    } catch (error) {
      if (error instanceof InputError) throw error;
      const cause = (errorMessage(error).split('\n')[0] || errorCode(error)) ?? 'no connection';
      const busy = error instanceof Busy ? error : undefined;
      if (busy && busy.waitMs > LONGEST_WAIT_MS) {
        const seconds = Math.ceil(busy.waitMs / 1000);
        throw new Unreachable(`${cause}, and asks for a wait of ${seconds} seconds; try again after that`, { file });
      }
      if (attempt === ATTEMPTS) {
        const problem = `could not be read in ${ATTEMPTS} tries (${cause})${routeInWords(new URL(url))}`;
        throw new (busy?.mayBeOfAddress ? InputError : Unreachable)(`${problem}; try later, or download it`, { file });
      }
      await sleep(Math.max(busy?.waitMs ?? 0, FIRST_WAIT_MS * 2 ** (attempt - 1)));
    }
  }
}

export function refusal({ status }: Reply, url: string): InputError {
  const advice = status === 401 || status === 403 ? 'it must be public, or the URL signed' : 'check the address';
  const route = routeInWords(new URL(url));
  return new InputError(`the server answered ${status}${route}; ${advice}`, { file: withoutQuery(url) });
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
