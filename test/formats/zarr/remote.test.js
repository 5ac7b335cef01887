// Every request here goes to a server that the test starts on 127.0.0.1.
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { RecordingReporter } from '#lib/io/reporter.js';
import { httpsForm } from '#lib/io/url.js';
import { Random } from '../../../examples/simulate/random.js';
import { workspace } from '../../support/shell.js';
import { plainStore, SIX_BASE, sliced, storeFrom, writeFolder } from '../../support/stores.js';
import { linesOf } from '../../support/tables.js';

process.env.no_proxy = '*';
// Several tests mostly wait between tries, so they wait together.
t.jobs = 4;

const { path } = workspace(t);
const random = new Random('remote');
const samples = Array.from({ length: 256 }, (_, index) => `s${index}`);
const rows = Array.from({ length: 9000 }, (_, site) => {
  const counts = samples.flatMap(() => [random.integer(0, 9), random.integer(9, 30)]);
  return { chrom: 'c', start: 10 * site, end: 10 * site + 1, name: 'm', strand: '+', sites: 1, counts };
});
await storeFrom(path('run.zarrz'), samples, rows);
writeFolder(path('six.zarr'), plainStore(SIX_BASE));
const region = 'c:50000-50020';
const expected = linesOf(rows.slice(5000, 5002));

/** `meddle` may change a reply, `{ status, headers, body, cutAt }`, before it is sent. */
async function serve(t, meddle = () => {}) {
  const sent = { requests: 0, bytes: 0 };
  const server = createServer((request, response) => {
    const file = path(new URL(request.url, 'http://127.0.0.1').pathname);
    const whole = existsSync(file) ? readFileSync(file) : undefined;
    const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '')?.map(Number) ?? [];
    const reply = {
      status: whole ? 200 : 404,
      headers: { etag: 'one' },
      body: whole ?? Buffer.alloc(0),
      whole,
      url: request.url,
    };
    if (whole && from !== undefined) {
      Object.assign(reply, { status: 206, body: whole.subarray(from, to + 1) });
      reply.headers['content-range'] = `bytes ${from}-${to}/${whole.length}`;
    }
    meddle(reply, ++sent.requests);
    sent.bytes += reply.body.length;
    response.writeHead(reply.status, { ...reply.headers, 'content-length': reply.body.length });
    if (reply.cutAt === undefined) response.end(reply.body);
    else response.write(reply.body.subarray(0, reply.cutAt), () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, sent };
}

t.test('a region costs only its chunks', async (t) => {
  const { url, sent } = await serve(t);
  t.same(await sliced(`${url}/run.zarrz?signature=1`, { region }), expected);
  t.ok(sent.bytes < readFileSync(path('run.zarrz')).length / 3);
  t.same(await sliced(`${url}/six.zarr/`), await sliced(path('six.zarr')), 'a folder');
  await t.rejects(sliced(`${url}/absent.zarrz?secret`), /absent.zarrz: the server has no store there/);
});

t.test('a server that is busy, then drops a reply half way', async (t) => {
  let drops = 0;
  const { url } = await serve(t, (reply, count) => {
    if (count === 2) reply.status = 503;
    if (reply.body.length > 100_000 && drops++ === 0) reply.cutAt = 50_000;
  });
  t.same(await sliced(`${url}/run.zarrz`, { region }), expected);
  t.ok(drops > 1);
});

t.test('a server that stops for good is tried four times', async (t) => {
  const { url, sent } = await serve(t, (reply, count) => count > 2 && (reply.cutAt = 1));
  await t.rejects(sliced(`${url}/run.zarrz`, { region }), /could not be read in 4 tries/);
  t.equal(sent.requests, 2 + 4);
});

t.test('a server that ignores ranges is read once', async (t) => {
  const { url, sent } = await serve(t, (reply) =>
    Object.assign(reply, { status: 200, headers: {}, body: reply.whole }),
  );
  const report = new RecordingReporter();
  t.same(await sliced(`${url}/run.zarrz`, { region, report }), expected);
  t.match(report.reports[0], { kind: 'warn', message: /ignores range requests/ });
  t.equal(sent.requests, 1);
});

t.test('neither a file that changes nor a forbidden chunk passes for data', async (t) => {
  const changing = await serve(t, (reply, count) => count > 5 && (reply.headers.etag = 'two'));
  await t.rejects(sliced(`${changing.url}/run.zarrz`, { region }), /changed on the server/);
  const forbidding = await serve(t, (reply) => reply.url.endsWith('num_mc/1.0') && (reply.status = 403));
  await t.rejects(sliced(`${forbidding.url}/six.zarr`), /num_mc\/1.0: the server answered 403/);
});

t.test("a bucket's https address", async (t) => {
  t.equal(httpsForm('gs://bucket/a b/run#1.zarrz'), 'https://storage.googleapis.com/bucket/a%20b/run%231.zarrz');
  t.equal(httpsForm('s3://bucket/run.zarrz'), 'https://bucket.s3.amazonaws.com/run.zarrz');
  t.equal(httpsForm('s3://my.bucket/run.zarrz'), 'https://s3.amazonaws.com/my.bucket/run.zarrz');
  t.equal(httpsForm('https://example.org/a%20b?c'), 'https://example.org/a%20b?c');
});

t.test('a wait that the server asks for is kept, unless it is long', async (t) => {
  const inTwoSeconds = { date: new Date(1e12).toUTCString(), 'retry-after': new Date(1e12 + 2000).toUTCString() };
  for (const headers of [{ 'retry-after': '2' }, inTwoSeconds]) {
    const times = [];
    const { url } = await serve(t, (reply, count) => {
      times.push(performance.now());
      if (count === 1) Object.assign(reply, { status: 429, headers });
    });
    t.same(await sliced(`${url}/run.zarrz`, { region }), expected);
    t.ok(times[1] - times[0] > 1900);
  }
  const { url, sent } = await serve(t, (reply) =>
    Object.assign(reply, { status: 503, headers: { 'retry-after': 3600 } }),
  );
  await t.rejects(sliced(`${url}/six.zarr`), /answered 503, and asks for a wait of 3600 seconds/);
  t.equal(sent.requests, 1);
});

t.test('an archive at an address that does not say so', async (t) => {
  copyFileSync(path('run.zarrz'), path('get'));
  const answers = [[400, ''], [500, ''], [200, '<html>'], [200, '{"error":1}'], [200, readFileSync(path('get'))]]; // prettier-ignore
  for (const [status, body] of answers) {
    const { url } = await serve(t, (reply) => {
      if (reply.url.startsWith('/get/')) Object.assign(reply, { status, body: Buffer.from(body) });
    });
    t.same(await sliced(`${url}/get?id=7`, { region }), expected, `after ${status}`);
  }
});

t.test('redirects are followed, and an object that is stored gzipped is inflated', async (t) => {
  const { url } = await serve(t, (reply) => {
    if (reply.url.startsWith('/old/')) Object.assign(reply, { status: 302, headers: { location: reply.url.slice(4) } });
    if (reply.url === '/round.zip') Object.assign(reply, { status: 307, headers: { location: reply.url } });
    if (reply.status === 200)
      Object.assign(reply, { body: gzipSync(reply.body), headers: { 'content-encoding': 'gzip' } });
  });
  t.same(await sliced(`${url}/old/run.zarrz`, { region }), expected);
  t.same(await sliced(`${url}/old/six.zarr`), await sliced(path('six.zarr')));
  await t.rejects(sliced(`${url}/round.zip`), /redirects it without end/);
});

t.test('a tool that reads no stores says so of a URL', async (t) => {
  const { url, sent } = await serve(t);
  const { refuses } = workspace(t);
  for (const tool of ['pileup-merge', 'modbam-pileup', 'depth-merge', 'vcf-diversity'])
    await refuses(`${tool} '${url}/a?secret'`, /\/a: is a URL, and only Zarr stores can be read from one/);
  t.equal(sent.requests, 0);
});
