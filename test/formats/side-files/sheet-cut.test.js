import t from 'tap';
import { workspace } from '../../support/shell.js';

t.test("sheet-cut gives a spreadsheet's CSV as plain lines", async (t) => {
  const sheet = '\uFEFFAge;Sample_ID;kind\r\n61;007;"a; b"\r\n\r\n;x y;c\r\n';
  const { run, refuses } = workspace(t, { 'samples.csv': sheet });
  t.equal(await run('sheet-cut samples.csv --columns kind'), '007\ta; b\nx y\tc\n');
  await refuses('sheet-cut samples.csv --columns age', /samples.csv:4: .*is empty/);
});

t.test('--list-columns names the columns after the ids', async (t) => {
  const { run } = workspace(t, { 'sheet.csv': 'Group,sample_id,age at visit\nx,a,3\n' });
  t.equal(await run('sheet-cut --list-columns sheet.csv'), 'Group\nage at visit\n');
});
