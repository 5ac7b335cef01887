import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import t from 'tap';
import { Random } from '../../../examples/simulate/random.js';
import { workspace } from '../../support/shell.js';

const PAGE = 4096;
const writes = [];
fs.write = Object.assign(() => undefined, {
  [Symbol.for('nodejs.util.promisify.custom')]: async (_, bytes, offset, length) => {
    writes.push(Buffer.from(bytes.subarray(offset, offset + length)));
    return { bytesWritten: length };
  },
});
const { DescriptorSink } = await import('#lib/io/write/file-sink.js');
const { drainInto } = await import('#lib/io/write/sink.js');

/** Where a killed writer can leave off: after a write, and at whole pages from either end of one. */
function stopsIn({ length }) {
  const pages = Array.from({ length: Math.floor((length - 1) / PAGE) }, (_, page) => PAGE * (page + 1));
  return [length, ...pages, ...pages.map((offset) => length - offset)];
}

t.test('no write to a pipe can stop after a newline, but the last', async (t) => {
  const pipe = workspace(t).path('pipe');
  execFileSync('mkfifo', [pipe]);
  const fd = fs.openSync(pipe, 'r+');
  t.teardown(() => fs.closeSync(fd));
  const random = new Random('lines');
  for (const [shortest, longest] of [
    [4, 12],
    [31, 31],
    [20, 40],
    [60, 90],
    [3000, 9000],
  ]) {
    // prettier-ignore
    const lines = Array.from({ length: 4e6 / longest }, () => `${'x'.repeat(random.integer(shortest, longest))}\n`);
    const text = Buffer.from(lines.join(''));
    writes.length = 0;
    await drainInto(new DescriptorSink(fd, 'pipe'), [text]);
    t.ok(Buffer.concat(writes).equals(text));
    const clean = writes.flatMap((bytes) => stopsIn(bytes).filter((stop) => bytes[stop - 1] === 10));
    t.same(clean, [writes.at(-1).length], `lines of ${shortest} to ${longest} bytes`);
    if (shortest >= 20) t.ok(writes.filter(({ length }) => length > 250_000).length >= 9, 'most writes are large');
  }
});

t.test('many rows from a pipe must end with a newline, and a file of them is warned of', async (t) => {
  const rows = Array.from({ length: 5000 }, (_, at) => `c\t${at + 1}\t${at + 1}\t50\t13\t13`).join('\n');
  const { refuses, attempt } = workspace(t, { 'a.cov': rows, 'a.bg': 'c\t0\t5\t1', 'b.cov': 'c\t1\t1\t50\t1\t1\n' });
  await refuses('cat a.cov | site-filter', /stdin: the last line is cut off/);
  await refuses(
    'site-filter b.cov --include-bed <(yes "c 0 5" | tr " " "\\t" | head -c 59999)',
    /the last line is cut off/,
  );
  for (const command of ['site-filter a.cov', 'pileup-merge a.cov', 'depth-merge a.bg'])
    t.match(await attempt(command), { exitCode: 0, stderr: /no newline, so it may be cut off/ }, command);
});
