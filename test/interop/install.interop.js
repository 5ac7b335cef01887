// Builds from the last commit, as a new user would. Needs git, man, zsh and the npm registry.
import t from 'tap';
import { quote } from 'zx/core';
import { fencedBlocks } from '../support/examples.js';
import { ROOT } from '../support/paths.js';
import { workspace } from '../support/shell.js';

/** The commands of the demo, each checked against what the demo wrote. */
const PIPELINES = [
  'pileup-merge *.cov.gz | site-combine --strands --ref genome.fa | cmp - cpgs.tsv',
  'bed-window -w 1000 cpgs.tsv | dmr-test -s samples.csv -c condition | bh-adjust | cmp - dmrs.bed',
];
const { run, path } = workspace(t);
/** With neither this checkout's tools nor the flags of the make that runs this test. */
const asNewUser = (command) => run(`PATH=\${PATH#*:}; unset MAKEFLAGS MAKELEVEL TESTS; ${command}`);
await run(`git clone --quiet ${quote(ROOT)} clone`);

t.test("the README's commands for a fresh clone", async (t) => {
  const commands = fencedBlocks('README.md').flatMap(({ mark, text }) => (mark === 'sh checkout' ? [text] : []));
  // One file of tests shows that `make test` works there. The others have run here.
  const output = await asNewUser(`cd clone; export TESTS=test/io/spool.test.js; set -e\n${commands.join('')}`);
  const [, recovered, planted] = /Recovered (\d+) of (\d+) planted DMRs .*simulated/.exec(output);
  t.ok(planted > 0 && recovered >= 0.9 * planted, output);
});

async function assertPipelineRuns(t, binFolder) {
  await asNewUser(`cd clone/demo; PATH=${path(binFolder)}:$PATH; ${PIPELINES.join(' && ')}`);
  t.equal(await asNewUser(`PATH=${path(binFolder)}:$PATH; which bed-window`), `${path(binFolder)}/bed-window\n`);
}

t.test('make install, which goes through npm pack', async (t) => {
  await asNewUser(`make -C clone install PREFIX=${path('prefix')} && mv clone/build clone/build.away`);
  await assertPipelineRuns(t, 'prefix/bin');
  t.match(
    await asNewUser(`PATH=${path('prefix/bin')}:$PATH; man bed-window | col -b`),
    /sum counts over windows[^]*--window-size/,
  );
  t.equal(await run('for page in prefix/share/man/*/*; do groff -t -man -ww -z -K utf8 $page; done 2>&1'), '');
});

t.test('npm install from a git URL', async (t) => {
  await asNewUser(
    `mkdir project && cd project && npm init --yes && npm install --no-audit --no-fund git+file://${path('clone')}`,
  );
  await assertPipelineRuns(t, 'project/node_modules/.bin');
});

t.test('zsh takes the completions', async (t) => {
  const script = 'autoload -U compinit; compinit -u -D; source <(sitepipe completions zsh); print $_comps[bed-window]';
  t.equal(await run(`zsh -f -c ${quote(script)}`), '_sitepipe\n');
});
