// Whatever pyarrow, pandas or Polars is told to write is read exactly, or refused by name.
import { join } from 'node:path';
import t from 'tap';
import { quote } from 'zx/core';
import { ROOT } from '../support/paths.js';
import { workspace } from '../support/shell.js';

t.test("the writers' options", async (t) => {
  const { run, rows, refuses } = workspace(t);
  const written = JSON.parse(await run(`python3 ${quote(join(ROOT, 'test/interop/arrow-options.py'))}`));
  const expected = written.rows.join('\n');
  t.ok(written.cases.length > 50);
  for (const [index, { label, path, refusal }] of written.cases.entries()) {
    const command = index % 4 === 0 ? `cat ${path} | site-filter` : `site-filter ${path}`;
    if (refusal === null) t.ok((await rows(command)).join('\n') === expected, label);
    else await refuses(`site-filter ${path}`, new RegExp(refusal));
  }
});
