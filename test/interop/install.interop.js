// Builds from the last commit, as a new user would. Needs git, man, zsh and the npm registry.
import { readFileSync } from 'node:fs';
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

t.test('the archive, read-only and through links, with nothing but Node', async (t) => {
  await asNewUser(
    `make -C clone archive && mkdir unpacked links only && tar -xzf clone/build/archive/*.tar.gz -C unpacked`,
  );
  t.ok((await run('tar -tzf clone/build/archive/*.tar.gz | wc -l')) <= 500, 'has few files');
  t.ok((await run('cat clone/build/archive/*.tar.gz | wc -c')) <= 25e6, 'is small');
  t.match(await run('cat unpacked/*/LICENSES-OF-PACKAGES'), /\nvega-lite \d[^]*Redistribution and use/);
  await run(`chmod -R a-w unpacked && ln -s "$PWD"/unpacked/*/bin/* links && ln -s ${quote(process.execPath)} only`);
  await run('cd clone/demo && samtools view -C -T genome.fa control_1.bam -o ../../reads.cram');
  const listing = 'find unpacked -type f -printf "%p %T@\\n" | sort';
  const before = await run(listing);

  const commands = {
    'main.tsv': 'pileup-merge *.cov.gz | bed-window | dmr-test -s samples.csv -c condition | bh-adjust -o',
    'cram.bed': 'modbam-pileup ../../reads.cram --cpg --ref genome.fa -o',
    'store.tsv': 'zarr-slice run.zarrz -w 1000 -o',
    'figure.png': 'plot-dmr dmrs.bed --figure volcano -o',
    'figure.pdf': 'plot-dmr dmrs.bed --figure volcano -o',
    'book.xlsx': 'export-table dmrs.bed -o',
    'report.html': 'sample-qc cpgs.tsv | plot-qc -o',
    'fst.tsv': 'vcf-diversity calls.vcf.gz -p pops.tsv -w 10000 | fst-hudson -o',
  };
  const bare = `PATH=${path('links')}:${path('only')};`;
  for (const [file, command] of Object.entries(commands)) {
    await run(`cd clone/demo; ${command} ../../checkout.${file}; ${bare} ${command} ../../archive.${file}`);
    t.ok(readFileSync(path(`archive.${file}`)).equals(readFileSync(path(`checkout.${file}`))), file);
  }
  t.match(await run(`${bare} sitepipe help workflows`), 'methylation.mk');
  t.match(await run(`${bare} sitepipe demo bare-demo`), /Recovered \d+ of/);
  t.equal(await run(listing), before, 'nothing is written into the install');
  await run('chmod -R u+w unpacked');
});

t.test('make install, staged and then moved', async (t) => {
  await asNewUser(`make -C clone install DESTDIR=${path('staged')} PREFIX=/opt/own && mv staged/opt/own prefix`);
  await assertPipelineRuns(t, 'prefix/bin');
  t.match(
    await asNewUser(`PATH=${path('prefix/bin')}:$PATH; man bed-window | col -b`),
    /sum counts over windows[^]*--window-size/,
  );
  t.equal(await run('for page in prefix/share/man/*/*; do groff -t -man -ww -z -K utf8 $page; done 2>&1'), '');
  await asNewUser(`make -C clone uninstall PREFIX=${path('prefix')}`);
  t.equal(await run('find prefix ! -type d'), '', 'uninstall leaves no file');
});

t.test('npm install from a pack', async (t) => {
  await asNewUser(`(cd clone && npm pack --ignore-scripts --pack-destination ..) && mv clone/build clone/build.away`);
  await asNewUser(`npm install --global --prefix global --no-audit --no-fund ./sitepipe-*.tgz`);
  await assertPipelineRuns(t, 'global/bin');
  const installed = (command) => asNewUser(`PATH=${path('global/bin')}:$PATH; ${command}`);
  t.match(await installed('man bed-window | col -b'), /--window-size/);
  t.match(await installed('sitepipe demo packed && sitepipe examples packed/examples'), /Recovered \d+ of/);
  t.match(await installed('cd packed && make -f examples/make/popgen.mk && ls popgen'), 'fst.svg');
});

t.test('npm install from a git URL', async (t) => {
  await asNewUser(
    `mkdir project && cd project && npm init --yes && npm install --no-audit --no-fund git+file://${path('clone')}`,
  );
  await assertPipelineRuns(t, 'project/node_modules/.bin');
  t.match(await asNewUser('project/node_modules/.bin/sitepipe help bed-window'), /--window-size/);
});

t.test('zsh takes the completions', async (t) => {
  const script = 'autoload -U compinit; compinit -u -D; source <(sitepipe completions zsh); print $_comps[bed-window]';
  t.equal(await run(`zsh -f -c ${quote(script)}`), '_sitepipe\n');
});
