import t from 'tap';
import { siteTable, workspace } from '../support/shell.js';

const COLUMNS = 'a:mod a:valid a:fail b:mod b:valid c:mod c:valid';
const { rows, attempt, refuses } = workspace(t, {
  't.tsv': siteTable(
    { columns: COLUMNS },
    'c 1 2 m 1 + 1 9 3 5 10 7 500',
    'c 2 3 m 1 + 2 10 1 0 0 4 20',
    'c 3 4 m 1 + 1 2 1 1 3 0 0',
    'c 4 7 m 3 + 9 40 0 6 12 5 21',
  ),
  'totals.tsv': siteTable({ rows: 'regions', columns: COLUMNS }, 'c 0 99 m 4 . 9 39 1 9 40 0 0'),
  's.csv': 'sample_id,group\na,x\nb,y\nc,y\n',
});
const starts = async (flags) => (await rows(`site-filter ${flags} t.tsv`)).map((row) => row.split(' ')[1]).join();

t.test('limits blank single samples, and a site with none left goes', async (t) => {
  t.same(await rows('site-filter --min-sample-coverage 10 --max-sample-coverage 40 t.tsv'), [
    'c 1 2 m 1 + 0 0 0 5 10 0 0',
    'c 2 3 m 1 + 2 10 1 0 0 4 20',
    'c 4 7 m 3 + 9 40 0 6 12 5 21',
  ]);
  t.same(await rows('site-filter --min-sample-coverage 10 totals.tsv'), ['c 0 99 m 4 . 0 0 0 9 40 0 0'], 'per site');
  await refuses('site-filter --min-sample-coverage 9 --max-sample-coverage 8 t.tsv', /nothing could pass/, 2);
});

t.test("a percentile is of the sample's own covered sites", async (t) => {
  // With the run as three sites, a has 2 9 10 40 40 40, b has 3 10 12 12 12, and c has 20 21 21 21 500.
  const { stderr } = await attempt('site-filter --max-sample-percentile 50 t.tsv');
  t.match(stderr, 'percentile 50 of coverage: a 10, b 12, c 21');
  t.same(await rows('site-filter --max-sample-percentile 99.9 t.tsv | grep -v ^# | cut -f 8,11,13'), [
    '9 10 0',
    '10 0 20',
    '2 3 0',
    '40 12 21',
  ]);
});

t.test('covered samples are counted after blanking, in all and in each group', async (t) => {
  t.equal(await starts('--min-samples all'), '1,4');
  t.equal(await starts('--min-samples 2 --min-sample-coverage 10'), '1,2,4');
  t.equal(await starts('--min-samples-per-group 1 -s s.csv -c group --min-sample-coverage 10'), '2,4');
  t.equal(await starts('--min-samples-per-group all -s s.csv -c group'), '1,4');
  await refuses('site-filter --min-samples-per-group 2 -s s.csv -c group t.tsv', /the group "x" has 1 samples/);
  await refuses('site-filter --min-samples-per-group 2 t.tsv', /needs --sample-sheet/, 2);
});
