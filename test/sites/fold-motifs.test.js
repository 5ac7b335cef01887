import t from 'tap';
import { siteTable, tsv, workspace } from '../support/shell.js';

const tableOf = (rows, ...lines) => siteTable({ rows, meta: ['contig=c:100'], columns: 'a:mod a:valid' }, ...lines);

// Each gives the site's percentage.
const TOOLS = {
  'site-stats t --regions r.bed --no-header': (cells) => (100 * cells[5]) / cells[6],
  'site-combine --codes t': (cells) => (100 * cells[6]) / cells[7],
  'export-bismark -mcc m t': (cells) => Number(cells[3]),
  'export-bedgraph t': (cells) => Number(cells[3]),
  'export-bedgraph --layout biomodal t': (cells) => Number(cells[3]),
};

t.test('every tool takes the deepest row of a site in two motifs, and warns if they disagree', async (t) => {
  const { attempt, write } = workspace(t, { 'r.bed': tsv('c 0 10') });
  const pairs = [['2 8', '9 10', true], ['9 10', '2 8', true], ['9 10', '9 10', false], ['9 10', '0 0', false]]; // prettier-ignore
  for (const [first, second, disagree] of pairs) {
    write('t', tableOf('sites', `c 1 2 m,CG,0 1 . ${first}`, `c 1 2 m,CGCG,0 1 . ${second}`));
    for (const [command, percentIn] of Object.entries(TOOLS)) {
      const { stdout, stderr } = await attempt(`${command} | grep -v '^#'`);
      const percents = stdout
        .trim()
        .split('\n')
        .map((line) => percentIn(line.split('\t')));
      t.same(percents, [90], `${command}: ${first} and ${second}`);
      t.equal(/disagree between motifs, first at c:1/.test(stderr), disagree);
    }
  }
});

t.test('totals of several motifs are added, with a warning', async (t) => {
  const { attempt } = workspace(t, { t: tableOf('regions', 'c 0 10 m,CG,0 2 . 8 10', 'c 0 10 m,CHH,0 3 . 2 30') });
  t.match(await attempt('export-bedgraph t'), { stdout: tsv('c 0 10 25'), stderr: /in two of them counts twice/ });
});
