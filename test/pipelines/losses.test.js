// A tool that cannot use most of its input says so, with the remedy.
import t from 'tap';
import { tsv, workspace } from '../support/shell.js';

const { attempt } = workspace(t, {
  'a.cov': tsv('c 2 2 50 1 1', 'c 4 4 50 1 1', 'c 6 6 50 5 5'),
  'shifted.cov': tsv('c 3 3 50 1 1', 'c 5 5 50 1 1', 'c 6 6 50 5 5'),
  'few.bed': tsv('c 0 10', 'd 0 10', 'e 0 10'),
  'most.bed': tsv('c 0 10', 'c 0 5', 'e 0 10'),
  'other.fa': '>c\nAAAAACGAAA\n',
  'genes.bed': tsv('c 0 10 G1 0 +'),
  'status.tsv': tsv('G1 UP', 'SYM2 UP', 'SYM3 DOWN'),
});

t.test('most is lost', async (t) => {
  const warnings = {
    'site-stats a.cov --regions few.bed': /2 of the 3 regions of few.bed were left out.*one genome/,
    'bed-window a.cov --regions few.bed': /2 of the 3 regions to sum were left out/,
    'site-localize a.cov --regions most.bed --min-coverage 3': /2 of the 3 rows with reads .*lower --min-coverage/,
    'dmr-score -a a.cov -b shifted.cov --base C': /4 of the 5 sites were left out, as sites that only one side has/,
    'dmr-score -a a.cov -b a.cov --base C --ref other.fa --exact': /2 of the 3 rows were left out.*give the reference/,
    'gff-genes genes.bed --expression x=status.tsv': /2 of the 3 ids of status.tsv were left out/,
  };
  for (const [command, warning] of Object.entries(warnings))
    t.match(await attempt(command), { exitCode: 0, stderr: warning }, command);
});

t.test('less is only counted', async (t) => {
  const { stderr } = await attempt('site-stats a.cov --regions most.bed');
  t.equal(stderr, 'site-stats: skipped 1 regions on contigs that the input lacks (e)\n');
});
