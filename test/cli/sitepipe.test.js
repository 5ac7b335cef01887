import { readFileSync } from 'node:fs';
import t from 'tap';
import { toolNames } from '#lib/cli/tools.js';
import { tsv, workspace } from '../support/shell.js';

t.test('sitepipe lists and runs the tools', async (t) => {
  const { run, rows, refuses } = workspace(t, { 'a.cov': tsv('c 5 5 50 1 1') });
  t.same(
    (await run('sitepipe'))
      .match(/^ {2}[a-z-]+/gm)
      .map((line) => line.trim())
      .sort(),
    toolNames(),
  );
  t.same(await rows('sitepipe bed-window -w 10 a.cov'), ['c 0 10 m 1 . 1 2']);
  t.match(await run('bed-window --help'), /-w, --window-size BASES +window width in bases \(default: 1000\)/);
  await refuses('sitepipe bed-windows', /did you mean bed-window\?/, 2);
});

t.test('bash completions', async (t) => {
  const { run } = workspace(t);
  await run('sitepipe completions bash > script');
  const complete = (...words) =>
    run(
      `. ./script; COMP_WORDS=(${words.join(' ')}); COMP_CWORD=${words.length - 1}; _sitepipe; echo "\${COMPREPLY[*]}"`,
    );
  t.equal(await complete('bed-window', '--win'), '--window-size\n');
  t.equal(await complete('sitepipe', 'dmr-test', '--test', "''"), 'moderated wald lrt\n');
  t.equal(await complete('sitepipe', 'pileup-m'), 'pileup-merge\n');
});

t.test('the log and the provenance record', async (t) => {
  const { attempt, path, folder } = workspace(t, { 'a.cov': tsv('c 5 5 50 1 1') });
  const command = 'bed-window a.cov -o out.tsv --log-filepath log --provenance run.json';
  t.same(await attempt(command), { exitCode: 0, stdout: '', stderr: '' });
  t.match(readFileSync(path('log'), 'utf8'), /a.cov: reading Bismark coverage/);
  t.match(JSON.parse(readFileSync(path('run.json'), 'utf8')), {
    command,
    version: /^\d+\.\d+/,
    time: /^\d{4}-.*Z$/,
    folder: folder.split('/').at(-1),
    system: { node: process.version },
    inputs: [{ path: 'a.cov', bytes: 13 }],
    outputs: [{ path: 'out.tsv' }],
  });
});

t.test('the manual, the examples and the demo come with the tools', async (t) => {
  const { run, refuses } = workspace(t, { 'mine/notes.txt': 'keep' });
  t.match(await run('sitepipe help bed-window'), /^# bed-window\(1\)[^]*--window-size/);
  t.equal(await run('sitepipe help workflows'), await run("sitepipe help 'sitepipe-workflows(7)'"));
  t.match(await run('sitepipe help topics'), /^site-table\(5\) -- /m);
  await refuses('sitepipe help site-tabel', /did you mean site-table\?/, 2);

  await run('sitepipe examples mine');
  t.match(await run('make -f mine/make/popgen.mk help'), 'MIN_DEPTH = 10');
  await refuses('sitepipe examples mine', /mine\/make exists/, 2);
  await refuses('sitepipe demo mine', /mine has other files/, 2);
});
