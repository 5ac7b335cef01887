// Which proxy the environment sets for an address, by curl's rules.
import type * as Net from 'node:net';
import { requirePackage } from '../packages.js';

export interface Proxy {
  /** The environment variable that names the proxy. */
  readonly variable: string;
  /** Undefined for one that we cannot use, such as SOCKS. The connection is then direct. */
  readonly url?: URL;
}

/** An IPv6 address has brackets in a URL, and none elsewhere. */
export const bareHost = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

const firstSet = (...variables: string[]): string | undefined => variables.find((name) => process.env[name]);

export function proxyFor({ protocol, hostname }: URL): Proxy | undefined {
  // HTTP_PROXY in capitals is passed over, since a web server sets it from a request's header.
  const own = protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy'];
  const variable = firstSet(...own, 'all_proxy', 'ALL_PROXY');
  if (variable === undefined || isExempt(bareHost(hostname))) return undefined;
  const value = process.env[variable] ?? '';
  const address = value.includes('://') ? value : `http://${value}`;
  return { variable, url: /^https?:/i.test(address) && URL.canParse(address) ? new URL(address) : undefined };
}

function isExempt(host: string): boolean {
  const list = process.env[firstSet('no_proxy', 'NO_PROXY') ?? ''] ?? '';
  return list
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => bareHost(entry).replace(/^\./, ''))
    .some((entry) => entry === '*' || `.${host}`.endsWith(`.${entry}`) || isInSubnet(host, entry));
}

function isInSubnet(host: string, entry: string): boolean {
  const match = /^(.+)\/(\d+)$/.exec(entry);
  if (!match) return false;
  const { BlockList, isIP } = requirePackage('node:net') as typeof Net;
  const [version, bits] = [isIP(host), Number(match[2])];
  if (version === 0 || version !== isIP(match[1]) || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const subnet = new BlockList();
  subnet.addSubnet(match[1], bits, family);
  return subnet.check(host, family);
}

/** Ends the first half of a message about `url`. It is empty where no proxy is set. */
export function routeInWords(url: URL): string {
  const proxy = proxyFor(url);
  if (!proxy) return '';
  if (proxy.url) return `, through the proxy ${proxy.url.host} that ${proxy.variable} names`;
  return `, and ${proxy.variable} was not used, as it names no http:// or https:// proxy`;
}

/** The header that carries the user and password of a proxy's address. */
export function proxyCredentials({ username, password }: URL): Record<string, string> {
  if (username === '') return {};
  const pair = Buffer.from(
    `${username}:${password}`.replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );
  return { 'proxy-authorization': `Basic ${pair.toString('base64')}` };
}
