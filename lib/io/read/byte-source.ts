import { InputError } from '../errors.js';
import type { Reporter } from '../reporter.js';
import { Spool } from '../spool.js';
import { withoutQuery } from '../url.js';
import { bodyOf, refusal, type Reply, request } from './http.js';
import { countBytesRead } from './meter.js';
import { openPlainFile, type RandomAccess } from './random-access.js';

/** A file, here or on a server, that is read a range at a time. */
export interface ByteSource {
  readonly size: number;
  /** The range must lie in the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
  close(): void;
}

function sourceOf(file: RandomAccess): ByteSource {
  return {
    size: file.size,
    read(offset, length) {
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
      file.read(bytes, offset);
      countBytesRead(length);
      return Promise.resolve(bytes);
    },
    close() {
      file.close();
    },
  };
}

export function openFileSource(path: string): ByteSource {
  return sourceOf(openPlainFile(path));
}

/** Undefined if the server has no such file. One that ignores ranges is downloaded, once, to a spool. */
export function openUrlSource(url: string, report: Reporter): Promise<ByteSource | undefined> {
  return request(url, '0-0', async (reply) => {
    if (reply.status === 404) return undefined;
    if (reply.status === 200) {
      report.warn(`${new URL(url).host} ignores range requests, so whole files are downloaded`);
      return sourceOf(await download(reply));
    }
    const size = Number(/^bytes 0-0\/(\d+)$/.exec(reply.headers['content-range'] ?? '')?.[1]);
    if (reply.status !== 206 || Number.isNaN(size)) throw refusal(reply, url);
    const version = versionOf(reply);
    await bodyOf(reply, 1, url);
    return {
      size,
      read: (offset, length) => readRange({ url, size, version }, offset, length),
      close: () => undefined,
    };
  });
}

const versionOf = ({ headers }: Reply): string | undefined => headers.etag ?? headers['last-modified'];

async function download({ body }: Reply): Promise<Spool> {
  const spool = new Spool();
  try {
    for await (const piece of body) spool.append(piece);
    return spool;
  } catch (error) {
    spool.close();
    throw error;
  }
}

interface Remote {
  readonly url: string;
  readonly size: number;
  readonly version: string | undefined;
}

async function readRange({ url, size, version }: Remote, offset: number, length: number): Promise<Uint8Array> {
  if (length === 0) return new Uint8Array(0);
  const range = `${offset}-${offset + length - 1}`;
  return request(url, range, async (reply) => {
    if (reply.status >= 400) throw refusal(reply, url);
    if (versionOf(reply) !== version) {
      throw new InputError('changed on the server while it was being read; run again', { file: withoutQuery(url) });
    }
    const isWhole = reply.status === 200 && length === size;
    if (!isWhole && reply.headers['content-range'] !== `bytes ${range}/${size}`) {
      throw new Error('the server sent another range than was asked for');
    }
    const bytes = await bodyOf(reply, length, url);
    if (bytes.length < length) throw new Error('the reply was cut off');
    return bytes;
  });
}
