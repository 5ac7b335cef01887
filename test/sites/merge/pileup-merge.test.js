import t from 'tap';
import { siteTable, tsv, workspace } from '../../support/shell.js';

const modkit = (start, code, strand, counts) => `chr1 ${start} ${start + 1} ${code} 0 ${strand} 0 0 0 ${counts}`;
const FILES = {
  'a.cov': tsv('chr1 11 11 50 1 1', 'chr2 6 6 100 3 0'),
  'b.cov': tsv('chr2 6 6 0 0 4', 'chr1 21 21 100 1 0'),
  'x.bed': tsv(modkit(10, 'h', '+', '32 0 1 10 21 1 2 3 4'), modkit(10, 'm', '+', '32 0 21 10 1 1 2 3 4')),
  'y.bed': tsv(modkit(10, 'm', '+', '8 0 2 6 0 1 1 1 1')),
};

t.test('header, names and pipes', async (t) => {
  const { run, rows } = workspace(t, FILES);
  const joined = ['chr1 10 11 m 1 . 1 2 0 0', 'chr1 20 21 m 1 . 0 0 1 1', 'chr2 5 6 m 1 . 3 3 0 4'];
  const expected = siteTable(
    { columns: 'a:mod a:valid b:mod b:valid', meta: ['command=pileup-merge a.cov b.cov'] },
    ...joined,
  );
  t.equal(await run('pileup-merge -t 3 a.cov -v b.cov'), expected);
  t.match(
    await run('pileup-merge --names 007,x <(cat a.cov) <(gzip -c b.cov)'),
    tsv('007:mod 007:valid x:mod x:valid', ...joined),
  );
  t.same(await rows('pileup-merge a.cov | pileup-merge - b.cov'), joined, 'a table as an input');
  t.same(await rows('pileup-merge -w 100 a.cov b.cov'), ['chr1 0 100 m 2 . 1 2 1 1', 'chr2 0 100 m 1 . 3 3 0 4']);
});

t.test('filters', async (t) => {
  const { rows } = workspace(t, { ...FILES, contigs: 'chr2\n', sizes: tsv('chr2 100', 'chr1 100') });
  for (const flags of [
    '--min-files 2',
    '--min-file-coverage 51',
    '--min-reads 3',
    '--allowed-chromosomes contigs',
    '--region chr2:5-6',
  ]) {
    t.same(await rows(`pileup-merge ${flags} a.cov b.cov`), ['chr2 5 6 m 1 . 3 3 0 4'], flags);
  }
  t.same(await rows('pileup-merge --min-file-coverage 50 -g sizes a.cov b.cov | grep -v ^# | cut -f 1,2'), [
    'chr2 5',
    'chr1 10',
    'chr1 20',
  ]);
});

t.test('--sum', async (t) => {
  const { attempt, run, rows } = workspace(t, FILES);
  const { stdout, stderr } = await attempt('pileup-merge --sum x.bed y.bed');
  const [h, m] = ['h 32 + 10 11 255,0,0 32 3.12 1 10 21 1 2 3 4', 'm 40 + 10 11 255,0,0 40 57.50 23 16 1 2 3 4 5'];
  t.equal(stdout, tsv(`chr1 10 11 ${h}`, `chr1 10 11 ${m}`));
  t.match(stderr, /disagree on valid coverage/);
  t.match(
    await run('pileup-merge --sum --header --mixed-delim y.bed'),
    /^chrom\tchromStart.*count_nocall\n.*\t8 25.00 2 6 0 1 1 1 1\n$/,
  );
  t.same(await rows('pileup-merge a.cov b.cov | pileup-merge --sum --region chr2'), [
    'chr2 5 6 m 7 . 5 6 255,0,0 7 42.86 3 4 0 0 0 0 0',
  ]);
});

t.test('warnings and refusals', async (t) => {
  const files = {
    ...FILES,
    'bare.cov': tsv('1 11 11 50 1 1'),
    'merged.bed': tsv(modkit(10, 'C', '.', '8 0 2 6 0 0 0 0 0')),
    'none.cov': '',
    'other/a.cov': FILES['b.cov'],
  };
  const { attempt, refuses } = workspace(t, files);
  const said = async (operands) => (await attempt(`pileup-merge ${operands}`)).stderr;
  t.equal(await said('a.cov b.cov'), '');
  t.match(await said('a.cov bare.cov'), /a.cov has the contig chr1 but bare.cov has 1/);
  t.match(
    await said('x.bed merged.bed'),
    /x.bed has a row for each strand but merged.bed has both strands merged[^]*no code in common/,
  );
  t.match(await attempt('pileup-merge y.bed none.cov'), {
    exitCode: 0,
    stderr: /none.cov: has no rows/,
    stdout: /\t2\t8\t0\t0\n$/,
  });
  await refuses('pileup-merge a.cov other/a.cov', /would each be the sample "a"; tell them apart with --names/);
  await refuses('pileup-merge --names a a.cov b.cov', /1 name for 2 samples/, 2);
  await refuses('bed-window a.cov | pileup-merge', /merge before bed-window/);
});

t.test('500 inputs with far fewer open files', async (t) => {
  const indexes = Array.from({ length: 500 }, (_, index) => index);
  const files = Object.fromEntries(indexes.map((index) => [`${1000 + index}.cov`, tsv(`c 1 1 0 0 ${index + 1}`)]));
  const { rows } = workspace(t, files);
  t.same(await rows('ulimit -n 128; pileup-merge *.cov'), [
    `c 0 1 m 1 . ${indexes.map((index) => `0 ${index + 1}`).join(' ')}`,
  ]);
});
