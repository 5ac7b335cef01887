import t from 'tap';
import { tsv, workspace } from '../../support/shell.js';

const COHORT = { A1: 1, A10: 3, B1: 7, B2: 9 };
const SHEET = 'sample_id,condition\nA1,a\nA10,a\nB1,b\nB2,b\n';
const cov = (mod) => tsv(`c 10 10 ${10 * mod} ${mod} ${10 - mod}`);
const report = (mod) => tsv(`c 10 + ${mod} ${10 - mod} CG CGA`);
const filesNamed = (name, text = cov) =>
  Object.fromEntries(Object.entries(COHORT).map(([id, mod]) => [name(id), text(mod)]));
const MEANS = "grep -v '^#' | cut -f 4,7,8,10,11";
const HEADER = "grep '^#chrom' | cut -f 7- | tr '\\t' ' '";

t.test("the main pipeline runs on pipelines' own file names", async (t) => {
  const endings = [
    ['_1_val_1_bismark_bt2_pe.deduplicated.bismark.cov', cov],
    ['.markdup.sorted_CpG.bedGraph', (mod) => `track type="bedGraph"\n${tsv(`c 9 10 ${10 * mod} ${mod} ${10 - mod}`)}`],
    ['.genome.GRCh38.dedup.CG.num_mc_cxreport.txt', report],
  ];
  for (const [ending, text] of endings) {
    const { attempt } = workspace(t, { ...filesNamed((id) => `in/${id}${ending}`, text), 's.csv': SHEET });
    const { stdout, stderr } = await attempt(
      `pileup-merge in/* | bed-window -w 1000 | dmr-test -s s.csv -c condition | bh-adjust | ${MEANS}`,
    );
    t.equal(stdout, tsv('m a b 0.2 0.8'), ending);
    t.match(stderr, /s.csv: matched by the start of their names, A1 is A1[._].*, A10 is A10[._]/);
  }
});

t.test('an id finds one sample, or fails', async (t) => {
  const { run, refuses, write } = workspace(t, { 'x.cov': cov(1) });
  const merge = (ids, names) => {
    write('s.csv', `sample\n${ids.join('\n')}\n`);
    for (const name of names) write(`${name}.cov`, cov(1));
    return `pileup-merge -s s.csv ${names.map((name) => `${name}.cov`).join(' ')}`;
  };
  const named = async (ids, names) =>
    (await run(`${merge(ids, names)} | ${HEADER}`)).replace(/ \S+:valid|:mod|\n/g, '');
  t.equal(await named(['A1'], ['A1_x', 'A1']), 'A1_x A1', 'an exact name wins');
  t.equal(await named(['WT', 'WT_2'], ['WT_2.dedup', 'WT_pe']), 'WT_2 WT', 'the longest id wins');
  await refuses(merge(['A1'], ['A10_x', 'A1é']), /s.csv:2: sample "A1" is not in the table/);
  await refuses(merge(['A1'], ['A1_L1', 'A1_L2']), /s.csv:2: sample "A1" could be any of A1_L1, A1_L2/);
  await refuses(merge(['A', 'A_1'], ['A_1_x']), /sample "A" is not in the table/);
});

t.test('every tool that takes a sheet matches it so', async (t) => {
  const { rows, run } = workspace(t, { ...filesNamed((id) => `${id}_pe.cov`), 's.csv': SHEET });
  t.same(await rows('pileup-merge *.cov | site-combine -s s.csv -ag condition'), ['c 9 10 m 1 . 4 20 16 20']);
  t.match(await run('pileup-merge *.cov | sample-qc | plot-qc -s s.csv'), '<html');
});

t.test("a sheet's column file gives the names and the paths", async (t) => {
  const sheet = 'sample_id,file\nliver,2.cov\nlung,run/1.cov\n';
  const { run, rows, refuses, write } = workspace(t, { 'run/1.cov': cov(1), 'run/2.cov': cov(2), 'run/s.csv': sheet });
  t.equal(await run(`pileup-merge -s run/s.csv | ${HEADER}`), 'liver:mod liver:valid lung:mod lung:valid\n');
  t.same(await rows('pileup-merge -s run/s.csv --provenance p.json'), ['c 9 10 m 1 . 2 10 1 10']);
  t.match(JSON.parse(await run('cat p.json')).inputs, [
    { path: 'run/s.csv' },
    { path: /2.cov$/ },
    { path: 'run/1.cov' },
  ]);
  await refuses('pileup-merge -s run/s.csv -o run/1.cov', /both an input and an output/, 2);
  write('2.cov', cov(5));
  await refuses('pileup-merge -s run/s.csv', /s.csv:2: there is a "2.cov" both here and beside the sheet/);
  write('s.csv', 'sample_id,file\nliver,3.cov\n');
  await refuses('pileup-merge -s s.csv', /s.csv:2: there is no file "3.cov"/);
});

t.test('files of one sample and different codes are one sample', async (t) => {
  const files = {
    'A.CG.num_mc_cxreport.txt': report(6),
    'A.CG.num_hmc_cxreport.txt': report(1),
    'B.CG.num_mc_cxreport.txt': report(7),
    'B.CG.num_hmc_cxreport.txt': report(2),
  };
  const sheet = ['sample_id,file,age', ...Object.keys(files).map((file) => `${file[0]},${file},3`)].join('\n');
  const { attempt, rows, refuses } = workspace(t, {
    ...files,
    's.csv': sheet,
    'again/A.CG.num_mc_cxreport.txt': report(3),
  });
  const joined = ['c 9 10 h 1 + 1 10 2 10', 'c 9 10 m 1 + 6 10 7 10'];
  for (const words of ['*.txt', '--names a,a,b,b *.txt', '-s s.csv', '--min-file-coverage 100 *.txt'])
    t.same(await rows(`pileup-merge ${words}`), joined, words);
  const { stderr } = await attempt('pileup-merge *.txt');
  t.match(stderr, 'A.CG.num_hmc_cxreport.txt, A.CG.num_mc_cxreport.txt are one sample, A.CG');
  t.notMatch(stderr, 'warning');
  t.same(await rows('sheet-cut --columns age s.csv'), ['A 3', 'B 3']);
  await refuses('pileup-merge *.txt again/*', /would each be the sample "A.CG"/);
  await refuses('pileup-merge --names a,a <(cat A*_mc*) <(cat B*_mc*)', /"a" is given twice/, 2);
});

t.test("nf-core's sheet has a row for each lane, and R's has names for its rows", async (t) => {
  const { rows, refuses, write } = workspace(t);
  const cut = (text) => (write('s', text), 'sheet-cut --columns condition s');
  const lanes = 'sample,fastq_1,condition\nA,a1.fq,x y\nA,a2.fq,x y\nB,b.fq,z\n';
  const sheets = [
    lanes,
    'Sample,Notes\nsample_id,sample,condition\nA,blood,x y\nB,blood,z\n',
    '"sample_id" "condition"\n"1" "A" "x y"\n"2" "B" "z"\n',
    '"condition" "age"\n"A" "x y" 3\n"B" "z" 4\n',
    '"","condition"\n"A","x y"\n"B","z"\n',
    'sample_id,condition\nA,x y\nsample_id,condition\nB,z\n',
  ];
  for (const text of sheets) t.same(await rows(cut(text)), ['A x y', 'B z'], text);
  await refuses(cut(lanes.replace('a2.fq,x y', 'a2.fq,w')), /s:3: sample "A" is listed twice/);
  await refuses(cut('sample_id,condition,age\nA,x,62,5\nB,z,41,5\n'), /s:2: .*if 62,5 is one number/);
});
