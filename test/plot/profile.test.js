import { Look } from '#lib/plot/look.js';
import t from 'tap';
import { profileChart } from '#lib/plot/profile.js';
import { textsOf } from '../support/figures.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

t.test('a point is an offset, and the line adds up calls', async (t) => {
  const [mod, valid] = [new Float64Array(201), new Float64Array(201)];
  mod.set([1, 0]);
  valid.set([1, 3]);
  const chart = profileChart('T', [{ sample: 'a', code: 'm', window: 100, mod, valid }], new Look());
  t.same(
    chart.data.values.map(({ x, y }) => [x, y]),
    [
      [-100, 100],
      [-99, 0],
    ],
  );
  t.same(chart.layer[1].data.values, [{ line: '5mC', x: -99.5, y: 25, calls: 4 }]);
});

t.test('site-localize --chart says when there is nothing near', async (t) => {
  const { run } = workspace(t, {
    't.tsv': siteTable({ columns: 'a:mod a:valid' }, 'c 9000 9001 m 1 . 1 5'),
    'r.bed': tsv('c 0 10'),
  });
  const texts = textsOf(
    await run('site-localize t.tsv --regions r.bed --chart c.svg --name "A & B" > /dev/null; cat c.svg'),
  );
  t.same(texts.sort(), ['A & B', 'No calls lie near the regions, so there is nothing to draw.']);
});
