// Every request here goes to a server or a proxy that the test starts on 127.0.0.1.
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import t from 'tap';
import { bodyOf, request } from '#lib/io/read/http.js';
import { proxyFor } from '#lib/io/read/proxy.js';

function setProxies(variables) {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, variables);
}

async function listen(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

const textAt = (url) => request(url, '0-4', async (reply) => Buffer.from(await bodyOf(reply, 99, url)).toString());

t.test("the variables are read by curl's rules", async (t) => {
  const proxyOf = (url, variables) => {
    setProxies(variables);
    return proxyFor(new URL(url))?.url?.host;
  };
  const all = { http_proxy: 'plain:1', HTTPS_PROXY: 'http://secure:2', ALL_PROXY: 'any:3' };
  t.equal(proxyOf('http://a.test', all), 'plain:1');
  t.equal(proxyOf('https://a.test', all), 'secure:2');
  t.equal(proxyOf('http://a.test', { HTTP_PROXY: 'plain:1', all_proxy: 'any:3' }), 'any:3');
  for (const [host, list, isExempt] of [
    ['b.a.test', 'x, .A.test', true],
    ['a.test', 'a.test', true],
    ['ba.test', 'a.test', false],
    ['a.test', '*', true],
    ['127.0.0.9', '127.0.0.0/24', true],
    ['127.0.1.9', '127.0.0.0/24', false],
    ['[::1]', '::1', true],
  ]) {
    t.equal(
      proxyOf(`http://${host}`, { ...all, no_proxy: list }),
      isExempt ? undefined : 'plain:1',
      `${host} in ${list}`,
    );
  }
});

t.test('a request goes through the proxy', async (t) => {
  const origin = await listen(
    t,
    createServer(({ headers }, response) => response.end(headers.range)),
  );
  const asked = [];
  const server = createServer(({ url, headers }, response) => {
    asked.push(url);
    if (headers['proxy-authorization'] !== `Basic ${btoa('me:p@ss')}`) return void response.writeHead(407).end();
    forward(`http://${origin}`, { headers }, (reply) => reply.pipe(response)).end();
  }).on('connect', ({ url }, socket) => {
    asked.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  const proxy = await listen(t, server);

  setProxies({ http_proxy: `http://me:p%40ss@${proxy}` });
  t.equal(await textAt(`http://${origin}/a?b`), 'bytes=0-4');
  t.same(asked.splice(0), [`http://${origin}/a?b`]);

  setProxies({ http_proxy: proxy });
  await t.rejects(textAt(`http://${origin}/a`), /the proxy wants a user and a password/);

  setProxies({ https_proxy: `me:secret@${proxy}` });
  await t.rejects(
    textAt(`https://${origin}/a`),
    /\(the proxy answered 403\), through the proxy 127[\d.:]+ that https_proxy names/,
  );
  t.equal(asked.splice(0).at(-1), origin, 'a tunnel is asked for');

  for (const variables of [{ http_proxy: proxy, no_proxy: '127.0.0.1' }, { all_proxy: `socks5://${proxy}` }]) {
    setProxies(variables);
    t.equal(await textAt(`http://${origin}/a`), 'bytes=0-4');
  }
  t.same(asked, []);
  await t.rejects(textAt(`https://${origin}/a`), /all_proxy was not used/);
});
