// `sitepipe modkit`, and what our tools say to modkit's habits.
import t from 'tap';
import { SUBCOMMANDS } from '../../dist/cli/modkit/subcommands.js';
import { LINES, NEWER_LINES, SETUP } from '../support/modkit-lines.js';
import { workspace } from '../support/shell.js';
import { simulated } from '../support/simulated.js';

// A BAM's header records the command that wrote it, so reads are compared by their calls.
const DIGEST = `if [ -d out ]; then cksum out/*
  elif [ "$(gzip -dcf out | head -c 3)" = BAM ]; then modbam-extract out | cksum
  else cksum < out; fi; rm -r out`;

t.test('each subcommand does what our own command for that job does', async (t) => {
  const { run } = await simulated(t);
  await run(SETUP);
  const lines = [...LINES, ...NEWER_LINES];
  for (const [theirs, ours] of lines) {
    const [found, expected] = await Promise.all(
      [`sitepipe modkit ${theirs}`, ours].map((line, side) =>
        run(`mkdir -p ${side} && cd ${side} && ln -sf ../*.* . && ${line} && { ${DIGEST}; }`),
      ),
    );
    t.equal(found, expected, theirs);
    t.notMatch(found, /^\d+ 0\b/, 'there is output');
  }
  const tried = [...SUBCOMMANDS].filter(([name]) => lines.some(([line]) => line.startsWith(`${name} `)));
  const jobsOf = (entries) => new Set(entries.map(([, { words }]) => words.join(' ')));
  t.same(jobsOf(tried), jobsOf([...SUBCOMMANDS]), 'no tool is left untried');
});

t.test('--dry-run prints our command, and touches nothing', async (t) => {
  const { run } = workspace(t);
  for (const [theirs, ours] of [
    [
      `--dry-run pileup 'a b.bam' new/x.bed --cpg --ref=g.fa`,
      `modbam-pileup --newer-modkit 'a b.bam' --cpg --ref g.fa -o new/x.bed`,
    ],
    [
      'extract calls -v no.bed stdin stdout --dry-run',
      'modbam-extract --calls --newer-modkit - --exclude-bed no.bed -o -',
    ],
    [
      '--dry-run pileup --phased --prefix=--cpg -- -a.bam out',
      'modbam-pileup --newer-modkit ./-a.bam --phased --prefix=--cpg --out-dir out',
    ],
  ])
    t.equal(await run(`sitepipe modkit ${theirs}; ls`), `${ours}\n`);
  t.match(await run('sitepipe modkit'), /bedmethyl merge +pileup-merge --sum/);
  t.match(await run('sitepipe modkit help extract calls'), /^modbam-extract: /);
  t.match(await run('sitepipe modkit --version'), /^sitepipe \d\S*\n$/);
});

t.test('outputs are treated as modkit treats them', async (t) => {
  const sam = '@SQ\tSN:c\tLN:9\nr\t0\tc\t1\t9\t2M\t*\t0\t0\tCG\t*\tMM:Z:C+m?,0;\tML:B:C,255\n';
  const { run, refuses } = workspace(t, { 'a.sam': sam, old: 'precious\n' });
  t.equal(await run('sitepipe modkit pileup a.sam new/folder/x.bed && cut -f4 new/folder/x.bed'), 'm\n');
  await refuses('sitepipe modkit extract full a.sam old', /old exists; give --force/, 2);
  await refuses('sitepipe modkit pileup a.sam a.sam', /a\.sam/, 2);
  await refuses('modbam-call a.sam old', /"old" is one operand too many.* -o/, 2);
  t.equal(await run('cat old a.sam'), `precious\n${sam}`);
  t.match(await run('sitepipe modkit extract full a.sam old --force && cat old'), /^read_id/);
});

t.test('a command that cannot run gets the mend', async (t) => {
  const { refuses } = workspace(t);
  for (const [command, message] of [
    ['sitepipe modkit dmr isoform a b --gtf c', /does not replace modkit dmr isoform/],
    ['sitepipe modkit open-chromatin predict a', /does not replace modkit open-chromatin/],
    ['sitepipe modkit extract a.bam out', /one of full, calls, read-stats/],
    ['sitepipe modkit pilup', /did you mean pileup/],
    ['sitepipe modkit pileup a.bam out --cgp', /unknown flag --cgp/],
    ['sitepipe modkit pileup a.bam - --phased', /name a folder/],
    ['sitepipe call-mods a b', /use modbam-call/],
    ['sitepipe bedmethyl merge', /use pileup-merge --sum/],
    ['modbam-extract calls a.bam out', /give --calls/],
    ['export-bigwig a.bed out.bw', /put -o before it/],
  ])
    await refuses(command, message, 2);
});
