import { pathToFileURL } from 'node:url';
import t from 'tap';
import { InputError } from '#lib/io/errors.js';
import { TaskThread } from '#lib/io/threads/workers.js';
import { ROOT } from '../../support/paths.js';
import { workspace } from '../../support/shell.js';

t.test('a thread gives results and errors, and its death is an error and not a hang', async (t) => {
  const { path } = workspace(t, {
    'worker.mjs': `
      import { InputError } from '${pathToFileURL(ROOT)}dist/io/errors.js';
      import { serveTasks } from '${pathToFileURL(ROOT)}dist/io/threads/workers.js';
      serveTasks((task) => {
        if (task === 'refuse') throw new InputError('no', { file: 'a.bed', line: 3 });
        return task === 'die' ? process.exit(3) : 2 * task;
      });`,
  });
  const thread = new TaskThread(pathToFileURL(path('worker.mjs')));
  t.same(await Promise.all([thread.run(1), thread.run(2)]), [2, 4]);
  const error = await thread.run('refuse').catch((thrown) => thrown);
  t.ok(error instanceof InputError);
  t.equal(error.message, 'a.bed:3: no');
  await t.rejects(thread.run('die'), /worker thread stopped/);
  await t.rejects(thread.run(1), /worker thread stopped/);
});

t.test('a thread leaves a pipe on stdout blocking', { skip: process.platform !== 'linux' }, async (t) => {
  const { run } = workspace(t, {
    'idle.mjs': '',
    'main.mjs': `
      import fs from 'node:fs';
      import { TaskThread } from '${pathToFileURL(ROOT)}dist/io/threads/workers.js';
      await new TaskThread(new URL('idle.mjs', import.meta.url)).close();
      const flags = parseInt(/flags:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/fdinfo/1', 'utf8'))[1], 8);
      fs.writeSync(1, flags & fs.constants.O_NONBLOCK ? 'non-blocking' : 'blocking');`,
  });
  t.equal(await run('node main.mjs | cat'), 'blocking');
});
