// What a person sees. `script` gives the tools a terminal.
import t from 'tap';
import { quote } from 'zx/core';
import { simulated } from '../support/simulated.js';

t.setTimeout(120_000);
const { run, attempt } = await simulated(t, ['cohort']);
const onTerminal = async (command) => (await attempt(`script -qec ${quote(command)} /dev/null < /dev/null`)).stdout;
const DESIGN = '-s samples.csv -c condition';
await run(`pileup-merge *.cov.gz > sites.tsv; bed-window sites.tsv | dmr-test ${DESIGN} > tests.tsv`);

t.test('the last stage closes with its counts', async (t) => {
  const screen = await onTerminal('bh-adjust tests.tsv > dmrs.bed');
  const count = async (test) => Number(await run(`awk '!/^#/ && ${test}' dmrs.bed | wc -l`)).toLocaleString('en');
  t.match(screen, `${await count('$16 != "NA"')} rows were tested, and ${await count('$16 <= 0.05')} are significant`);
  t.match(await onTerminal(`dmr-find ${DESIGN} sites.tsv > found.bed`), /\d+ regions were found, and \d+ are/);
});

t.test('a page or a figure is not poured onto the screen', async (t) => {
  t.match(await onTerminal('plot-dmr dmrs.bed'), /^plot-dmr: will not write HTML to a terminal; .*-o FILE\r\n$/);
  t.match(await onTerminal('plot-windows dmrs.bed'), 'will not write SVG');
});

t.test('the test has a progress bar', async (t) => {
  // A reader that waits keeps the test from ending before its bar is due.
  const slowly = `cat sites.tsv | dmr-test ${DESIGN} | (head -c 1 > /dev/null; sleep 4; cat > /dev/null)`;
  t.match(await onTerminal(slowly), /dmr-test: testing \[.*\] \d+%/);
});
