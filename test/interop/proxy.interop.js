// A store is read over TLS through a tunnel. OpenSSL makes the certificate, and both servers are the test's own.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import t from 'tap';
import { workspace } from '../support/shell.js';
import { plainStore, SIX_BASE, writeFolder } from '../support/stores.js';

t.test('https_proxy', async (t) => {
  const { path, run, rows, refuses } = workspace(t);
  writeFolder(path('six.zarr'), plainStore(SIX_BASE));
  await run(
    'openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1',
  );
  const keys = { key: readFileSync(path('key')), cert: readFileSync(path('cert')) };
  const portOf = async (server) => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.teardown(() => server.close().closeAllConnections());
    return server.address().port;
  };
  let requests = 0;
  const origin = await portOf(
    https.createServer(keys, ({ url }, response) => {
      requests++;
      if (existsSync(path(url))) response.end(readFileSync(path(url)));
      else response.writeHead(404).end();
    }),
  );
  for (const [scheme, server] of Object.entries({ http: http.createServer(), https: https.createServer(keys) })) {
    let tunnels = (requests = 0);
    server.on('connect', (_, client) => {
      tunnels++;
      const onward = connect(origin, '127.0.0.1').on('error', () => client.destroy());
      client.on('error', () => onward.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(onward).pipe(client);
    });
    const proxy = `no_proxy= NO_PROXY= https_proxy=${scheme}://127.0.0.1:${await portOf(server)}`;
    const command = `${proxy} zarr-slice https://127.0.0.1:${origin}/six.zarr`;
    t.same(await rows(`NODE_EXTRA_CA_CERTS=cert ${command}`), await rows('zarr-slice six.zarr'), scheme);
    t.ok(tunnels > 0 && tunnels < requests / 2, `${tunnels} tunnels serve ${requests} requests`);
    await refuses(command, /self.signed certificate/);
  }
});
