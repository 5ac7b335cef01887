// The conditions of a cluster: a limit on addresses, an old Node, and inputs that come by descriptors.
import t from 'tap';
import { isSupportedNode } from '#lib/cli/node-version.js';
import { siteTable, workspace } from '../support/shell.js';

const skip = process.platform !== 'linux';
const ROWS = ['c 0 1 m 1 + 1 2', 'c 5 6 m 1 + 3 4'];
const TABLE = siteTable({ columns: 'a:mod a:valid' }, ...ROWS);
const READ = 'r\t0\tc\t1\t60\t400M\t*\t0\t0\t' + 'ACGT'.padEnd(400, 'A') + '\t*\tMM:Z:C+m?,0;\tML:B:C,255\n';
const samOf = (reads) => `@SQ\tSN:c\tLN:400\n${READ.repeat(reads)}`;
const CALLS = 'cut -f2,10,12';

t.test('under ulimit -v', { skip }, async (t) => {
  const { rows, attempt, refuses } = workspace(t, { 'a.tsv': TABLE, 'a.sam': samOf(20_000) });
  const limited = (command) => `ulimit -c 0; ulimit -v 4000000; ${command}`;
  t.same(await rows(limited('zarr-write a.zarr <(cat a.tsv) && sitepipe zarr-slice a.zarr')), ROWS, 'Blosc works');
  t.same(await rows(limited(`modbam-pileup -t 16 --no-filtering a.sam | ${CALLS}`)), ['1 20000 20000'], 'threads fit');
  t.equal((await attempt(limited('site-filter --absent'))).exitCode, 2);
  t.equal((await attempt(limited('site-filter absent'))).exitCode, 1);

  const inChild = (code) =>
    `node --import 'data:text/javascript,if (process.execArgv.length > 2) ${code}' $(which site-filter) a.tsv`;
  await refuses(limited(inChild('process.kill(process.pid, "SIGTRAP")')), /out of memory under ulimit -v 4000000/);
  const stopped = await attempt(
    limited(
      `trap '' PIPE; mkfifo in; site-filter in -o out & exec 3>in; kill $!; wait $!; echo $?; echo row >&3 || echo gone`,
    ),
  );
  t.equal(stopped.stdout, '143\ngone\n', 'a signal reaches the process that does the work');
});

t.test('an old Node is named at the start', async (t) => {
  const supported = ['18.20.4', '20.18.3', '20.19.0', '21.7.3', '22.1.0', '22.2.0', '24.0.0'].filter(isSupportedNode);
  t.same(supported, ['20.19.0', '22.2.0', '24.0.0']);
  const posing = `--import 'data:text/javascript,Object.defineProperty(process.versions, "node", { value: "18.19.1" })'`;
  for (const tool of ['site-filter', 'sitepipe'])
    await workspace(t).refuses(`node ${posing} $(which ${tool}) --help`, /needs Node 20.19.* and this is 18.19.1/);
});

t.test('/dev/stdin is read from its start each time, where it is a file', async (t) => {
  const later = siteTable({ columns: 'a:mod a:valid' }, 'd 0 1 m 1 + 0 1');
  const { rows, refuses } = workspace(t, { 'a.sam': samOf(3), 'a.tsv': TABLE, 'b.tsv': later });
  t.same(await rows(`modbam-pileup --no-filtering /dev/stdin < a.sam | ${CALLS}`), ['1 3 3']);
  t.same(await rows('site-filter a.tsv /dev/stdin < b.tsv'), [...ROWS, 'd 0 1 m 1 + 0 1']);
  await refuses('cat a.tsv | pileup-merge - /dev/stdin', /only one of the inputs/, 2);
});

t.test('an empty input is a sample of zeros, unless that is forbidden', async (t) => {
  const { attempt, refuses, run } = workspace(t, { 'a.tsv': TABLE, 'a.bg': 'c\t0\t5\t1\n' });
  for (const command of ['pileup-merge a.tsv', 'depth-merge a.bg']) {
    t.match(await attempt(`${command} <(:)`), {
      exitCode: 0,
      stderr: /has no rows.*--forbid-empty makes this an error/,
    });
    await refuses(`${command} --forbid-empty <(:)`, /\/dev\/fd\/\d+: has no rows, and --forbid-empty was given/);
    t.equal(await run(`${command} --forbid-empty`), await run(command));
  }
  await refuses("pileup-merge --forbid-empty <(grep '^#' a.tsv)", /has no rows, and --forbid-empty/);
});
