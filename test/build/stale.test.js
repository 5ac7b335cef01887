import { readdirSync } from 'node:fs';
import t from 'tap';
import { removeStaleOutputs } from '#lib/build/stale.js';
import { workspace } from '../support/shell.js';

t.test('outputs whose source is gone are removed, and their folders too', async (t) => {
  const outputsOf = (module) => ['js', 'js.map', 'd.ts'].map((ending) => `dist/${module}.${ending}`);
  const files = [
    'lib/io/kept.ts',
    'dist/.tsbuildinfo',
    ...['io/kept', 'io/gone', 'old/deep/a-worker'].flatMap(outputsOf),
  ];
  const { path } = workspace(t, Object.fromEntries(files.map((file) => [file, ''])));
  removeStaleOutputs(path('lib'), path('dist'));
  const left = readdirSync(path('dist'), { recursive: true }).sort();
  t.same(left, ['.tsbuildinfo', 'io', 'io/kept.d.ts', 'io/kept.js', 'io/kept.js.map']);
});
