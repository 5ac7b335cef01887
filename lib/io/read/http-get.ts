// One GET, with its redirects. Node's `fetch` is not used, since it knows of no proxies.
import type { ClientRequest, IncomingHttpHeaders, IncomingMessage, RequestOptions } from 'node:http';
import type { Agent } from 'node:https';
import { type Duplex, pipeline } from 'node:stream';
import zlib from 'node:zlib';
import { InputError } from '../errors.js';
import { withoutQuery } from '../url.js';
import { bareHost, proxyCredentials, proxyFor } from './proxy.js';

const IDLE_MS = 30_000;
const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const PROXY_WANTS_PASSWORD = 407;

export interface Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: AsyncIterable<Uint8Array>;
}

/** The connection is let go of when `read` is done. */
export async function get<T>(first: URL, range: string | undefined, read: (reply: Reply) => Promise<T>): Promise<T> {
  const wanted = {
    'user-agent': 'sitepipe',
    accept: '*/*',
    'accept-encoding': 'identity',
    ...(range === undefined ? {} : { range: `bytes=${range}` }),
  };
  for (let url = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await answerTo(await open(url, wanted), 'response');
    try {
      const { statusCode: status = 0, headers } = response;
      if (status === PROXY_WANTS_PASSWORD) throw passwordRefusal(first);
      if (!REDIRECTS.includes(status) || headers.location === undefined)
        return await read({ status, headers, body: decoded(response, first) });
      url = new URL(headers.location, url);
    } finally {
      // A connection whose reply has all come can serve the next request.
      if (response.complete) response.resume();
      else response.destroy();
    }
  }
  throw new InputError('the server redirects it without end; check the address', { file: withoutQuery(first.href) });
}

function passwordRefusal({ href }: URL): InputError {
  const advice = 'give its address as http://USER:PASSWORD@HOST:PORT';
  return new InputError(`the proxy wants a user and a password (407); ${advice}`, { file: withoutQuery(href) });
}

/** A bucket sends an object in the encoding that it was stored in, whatever was asked for. */
async function* decoded(response: IncomingMessage, { href }: URL): AsyncGenerator<Uint8Array> {
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? '';
  const isZipped = /^((x-)?gzip|deflate)$/.test(encoding);
  if (/^(zstd|compress)$/.test(encoding))
    throw new InputError(`the server sends it encoded as ${encoding}; download it`, { file: withoutQuery(href) });
  const decoder = isZipped ? zlib.createUnzip() : encoding === 'br' ? zlib.createBrotliDecompress() : undefined;
  yield* decoder ? pipeline(response, decoder, () => undefined) : response;
}

async function requestTo({ protocol, hostname, port }: URL, options: RequestOptions): Promise<ClientRequest> {
  const { request } = await (protocol === 'https:' ? import('node:https') : import('node:http'));
  return request({ protocol, hostname: bareHost(hostname), port, timeout: IDLE_MS, ...options });
}

async function open(url: URL, headers: Record<string, string>): Promise<ClientRequest> {
  const path = url.pathname + url.search;
  const proxy = proxyFor(url)?.url;
  if (!proxy) return requestTo(url, { path, headers });
  if (url.protocol === 'https:') return requestTo(url, { path, headers, agent: await tunnelAgent(proxy) });
  return askProxy(proxy, { path: url.origin + path }, { ...headers, host: url.host });
}

function askProxy(proxy: URL, options: RequestOptions, headers: Record<string, string>): Promise<ClientRequest> {
  // Node would check an https:// proxy's certificate against the host of the header.
  const host = bareHost(proxy.hostname);
  const tls = { servername: /^[\d.]+$|:/.test(host) ? '' : host };
  return requestTo(proxy, { ...options, ...tls, headers: { ...headers, ...proxyCredentials(proxy) } });
}

function answerTo(request: ClientRequest, event: 'response' | 'connect'): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    let response: IncomingMessage | undefined;
    request.on(event, (answer: IncomingMessage) => {
      resolve((response = answer));
    });
    request.on('timeout', () => (response ?? request).destroy(new Error(`no data for ${IDLE_MS / 1000} seconds`)));
    request.on('error', reject).end();
  });
}

const tunnelAgents = new Map<string, Agent>();

/** Keeps tunnels open between requests, as Node's own agent keeps connections. */
async function tunnelAgent(proxy: URL): Promise<Agent> {
  const known = tunnelAgents.get(proxy.href);
  if (known) return known;
  const [{ Agent }, { connect }] = await Promise.all([import('node:https'), import('node:tls')]);
  const agent = new Agent({ keepAlive: true });
  const createConnection = (
    { host, port, servername }: { host: string; port: number; servername?: string },
    done: (error: unknown, socket?: Duplex) => void,
  ): void => {
    tunnel(proxy, `${host.includes(':') ? `[${host}]` : host}:${port}`)
      .then((socket) => {
        done(null, connect({ socket, host, servername }).setTimeout(IDLE_MS));
      })
      .catch(done);
  };
  tunnelAgents.set(proxy.href, Object.assign(agent, { createConnection }));
  return agent;
}

async function tunnel(proxy: URL, target: string): Promise<Duplex> {
  const request = await askProxy(proxy, { method: 'CONNECT', path: target, agent: false }, { host: target });
  const { statusCode, socket } = await answerTo(request, 'connect');
  if (statusCode === 200) return socket.setTimeout(0);
  socket.destroy();
  if (statusCode === PROXY_WANTS_PASSWORD) throw passwordRefusal(new URL(`https://${target}`));
  throw new Error(`the proxy answered ${statusCode ?? 0}`);
}
