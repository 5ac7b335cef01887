import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { rowsOf, siteTable, tsv, workspace } from '../support/shell.js';

t.jobs = 2;
const coverage = (count) =>
  Array.from(
    { length: count },
    (_, index) => `c\t${index + 1}\t${index + 1}\t${(100 * (index % 7)) / (3 + (index % 7))}\t${index % 7}\t3\n`,
  ).join('');
const LARGE = coverage(150_000);
/** A table of 4 billion windows, for a writer that will not finish. */
const ENDLESS = siteTable({ columns: 'a:depth' }, 'c 0 4000000000 . 4000000000 . 1');
const REST = 'bed-window | dmr-test -s s.csv -c group | bh-adjust -o dmrs.bed';

t.test('bad input gives one line and a failing pipeline, with no pipefail, and leaves the old output', async (t) => {
  const good = coverage(10);
  const { refuses, write, path, folder } = workspace(t, {
    'a.cov': good,
    'b.cov': good,
    's.csv': 'sample_id,group\na,x\nb,x\nc,y\n',
    'dmrs.bed': 'old',
  });
  const faults = [
    ['<html>\n', /^pileup-merge: c.cov:1: is not in a known per-site format/],
    [good + tsv('c 20 20 50 1O 3'), /^pileup-merge: c.cov:11: column 5 is "1O"/],
    [tsv('c 1 + CGA 4 3 1'), /^pileup-merge: c.cov:1: 4 modified calls of 3/],
    [gzipSync(LARGE).subarray(0, 200_000), /^pileup-merge: c.cov: is cut off/],
  ];
  for (const [content, message] of faults) {
    write('c.cov', content);
    await refuses(`set +o pipefail; pileup-merge *.cov | ${REST}`, message);
  }
  await refuses(
    `set +o pipefail; pileup-merge a.cov b.cov | ${REST}`,
    /^dmr-test: s.csv:4: sample "c" is not in the table/,
  );
  await refuses(`set +o pipefail; pileup-merge --mispelt | ${REST}`, /^pileup-merge: unknown flag/);
  await refuses(`set +o pipefail; true | ${REST}`, /^bed-window: stdin: is empty/);
  await refuses('pileup-merge --names a,b a.cov <(site-filter absent.cov)', /^site-filter: absent.cov: no such file/);
  await refuses(
    'site-filter absent.cov 2> /dev/null | bed-window',
    /^bed-window: stdin: the tool that wrote it failed: site-filter: absent.cov/,
  );
  t.equal(readFileSync(path('dmrs.bed'), 'utf8'), 'old');
  t.same(readdirSync(folder).sort(), ['a.cov', 'b.cov', 'c.cov', 'dmrs.bed', 's.csv']);
});

t.test('a failure after some output', async (t) => {
  const { refuses, attempt } = workspace(t, { 'a.cov': `${LARGE}c\tx\n` });
  await refuses('set +o pipefail; site-filter a.cov | bed-window > /dev/null', /^site-filter: a.cov:150001/);
  await refuses('site-filter a.cov > partial.tsv', /a.cov:150001/);
  await refuses('bed-window partial.tsv', /partial.tsv: the tool that wrote it failed/);
  t.notMatch((await attempt('site-filter a.cov')).stderr, /^\s+at /m);
  t.match((await attempt('site-filter -vv a.cov')).stderr, /^\s+at /m);
});

t.test('no room to write', async (t) => {
  const { refuses, folder } = workspace(t, { 'a.cov': LARGE });
  if (existsSync('/dev/full')) await refuses('site-filter a.cov > /dev/full', /stdout: the disk is full/);
  for (const name of ['out.tsv', 'out.tsv.gz'])
    await refuses(`ulimit -f 100; site-filter a.cov -o ${name}`, /out.tsv(.gz)?: the file is larger/);
  await refuses('ulimit -f 100; pileup-merge a.cov', /a temporary file in .*TMPDIR/);
  await refuses('TMPDIR=absent pileup-merge a.cov', /a temporary file in absent/);
  await refuses('site-filter a.cov -o absent/out.tsv', /its folder does not exist/);
  await refuses('site-filter a.cov -o ./a.cov', /both an input and an output/, 2);
  await refuses('site-filter < a.cov >> a.cov', /both an input and an output/, 2);
  t.same(readdirSync(folder), ['a.cov']);
});

for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
  t.test(`${signal} during a write`, async (t) => {
    const { start, folder } = workspace(t, { 'in.tsv': ENDLESS });
    const running = start('exec bed-window -w 1 in.tsv -o out.tsv');
    while (readdirSync(folder).length === 1) await sleep(20);
    running.child.kill(signal);
    t.equal((await running).signal, signal);
    const left = readdirSync(folder).filter((name) => signal !== 'SIGKILL' || !name.endsWith('.part'));
    t.same(left, ['in.tsv']);
  });
}

t.test('readers that leave, dawdle, or lose their writer', async (t) => {
  const { attempt, run } = workspace(t, { 'in.tsv': ENDLESS, 'a.cov': LARGE });
  t.same(await attempt('bed-window -w 1 in.tsv | head -n 1'), { exitCode: 0, stdout: '##sitepipe=1\n', stderr: '' });
  t.equal(rowsOf(await run('site-filter a.cov | (sleep 1; cat)')).length, 150_000);
  const killWriter =
    '(echo $BASHPID > pid; exec bed-window -w 1 in.tsv) | (head -c 3000000; kill -KILL $(cat pid); cat)';
  t.match(await attempt(`set +o pipefail; ${killWriter} | bed-window > /dev/null`), { exitCode: 1, stderr: /cut off/ });
});

t.test('the result is the same without WebAssembly, and in another locale', async (t) => {
  const { run } = workspace(t, { 'a.cov': LARGE });
  await run('site-filter a.cov -o a.tsv.gz');
  const expected = await run('pileup-merge -t 1 a.tsv.gz | cksum');
  t.equal(
    await run(
      'LC_ALL=de_DE.UTF-8 TZ=Asia/Tokyo node --import "data:text/javascript,delete globalThis.WebAssembly" $(which pileup-merge) -t 1 a.tsv.gz | cksum',
    ),
    expected,
  );
});

t.test('a line past the limit', async (t) => {
  const { refuses } = workspace(t);
  await refuses("set +o pipefail; yes | tr -d '\\n' | bed-window", /line longer than the limit of 256 MiB/);
});
