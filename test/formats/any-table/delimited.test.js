import t from 'tap';
import { siteTable, tsv, workspace } from '../../support/shell.js';

const { run, rows, write, refuses, attempt } = workspace(t, {
  'genes.bed': tsv('c 0 15 G1 0 +'),
  'a.cov': tsv('c 5 5 50 1 1'),
});

t.test('bh-adjust keeps the text and the delimiter of a table from R or a spreadsheet', async (t) => {
  const tables = [
    [',', 'gene,P', 'A,0.01', '"B, the ""other""",0.04'],
    [',', '"","gene","p"', '"1","A",0.01', '"2","B",0.04'],
    [';', 'gene;p', 'A, a;0.01', 'B;0.04'],
    ['\t', '"gene"\t"p"', '"A"\t"0.01"', '"B"\t"0.04"'],
    ['\t', 'p\tn', 'A\t0.01\t0.5', 'B\t0.04\t0.5'],
    [' ', '"gene" "p"', '"1" "A a" 0.01', '"2" "B \\"b\\"" 0.04'],
    [' ', '"p"', '"1" 0.01', '"2" 0.04'],
  ];
  for (const [delimiter, ...lines] of tables) {
    write('t', `${lines.join('\r\n')}\r\n`);
    const added = ['q', 0.02, 0.04];
    const expected = lines.map((line, row) => `${line}${delimiter}${added[row]}\n`).join('');
    t.equal(await run('bh-adjust --column p --output-column q t'), expected);
  }
  write('t', 'gene,p\nA,0.01\n,\nB,0.04\n');
  t.equal(await run('bh-adjust --column p t'), 'gene,p,dmr_qvalue\nA,0.01,0.02\nB,0.04,0.04\n', 'an empty row');
  write('t', '0,01\n0,04\n');
  await refuses('bh-adjust --column 1 t', /"0,04", which is not a p-value/);
});

t.test('the other tools read them too, and write tabs', async (t) => {
  write('t', '"chr" "start" "end" "note"\n"r7" "c" 5 10 "x \\"y\\""\n');
  const { stdout, stderr } = await attempt('export-table --format ndjson t');
  t.same(JSON.parse(stdout), { row_name: 'r7', chr: 'c', start: 5, end: 10, note: 'x "y"' });
  t.match(stderr, 'its header is one name short');
  write('t', 'chr,start,end,note\nc,5,10,"x, y"\n');
  t.equal(
    await run('bed-annotate --genes genes.bed t | cut -f 1-4,6'),
    'chr\tstart\tend\tnote\tbody\nc\t5\t10\tx, y\tG1\n',
  );
});

t.test('every tool passes over a repeated header', async (t) => {
  const header =
    'chrom start end name sites strand group_1 group_2 mean_coverage mean_mod_group_1 mean_mod_group_2 mod_fold_change mod_difference test_statistic dmr_pvalue';
  const [first, second] = ['c 0 10 m 2 . a b 9 0.2 0.6 3 0.4 5 0.01', 'c 10 20 m 2 . a b 9 0.2 0.3 1.5 0.1 1 0.5'];
  const commands = [
    'bh-adjust',
    'dmr-filter --max-pvalue 1',
    'bed-annotate --genes genes.bed',
    'export-table --format ndjson',
    'plot-windows',
    'plot-dmr',
  ];
  for (const line of [header, `#${header}`]) {
    write('whole', tsv(line, first, second));
    write('joined', tsv(line, first, line, second));
    for (const command of commands) t.equal(await run(`${command} < joined`), await run(`${command} < whole`), command);
  }
  write('joined', tsv('chrom start end pi', 'c 0 10 0.1', 'chrom start end fst', 'c 0 10 0.3'));
  await refuses('export-table --format json joined', /joined:3: a table with other columns starts here/);
  write(
    'joined',
    tsv(
      ...['c 0 1 m 1 . 1 2', 'd 0 1 m 1 . 1 2'].flatMap((row) => [
        'chrom start end name sites strand a:mod a:valid',
        row,
      ]),
    ),
  );
  t.same(await rows('site-filter joined'), ['c 0 1 m 1 . 1 2', 'd 0 1 m 1 . 1 2']);
});

t.test('parts with different labels are not gathered, as operands or by cat', async (t) => {
  const part = (chrom, ...meta) => siteTable({ meta, columns: 'a:mod a:valid' }, `${chrom} 0 1 m 1 + 1 2`);
  write('cg', part('c', 'context=CG', 'command=one'));
  const others = [
    [['context=CHH'], /has ##context=CHH where .* has ##context=CG/],
    [[], /has no ##context line where/],
    [['context=CG', 'strands=merged'], /has ##strands=merged where .* has no ##strands line/],
  ];
  for (const command of ['site-filter', 'export-table --format json']) {
    for (const [meta, message] of others) {
      write('other', part('d', ...meta));
      await refuses(`${command} cg other -o out`, message);
      await refuses(`cat cg other | ${command} -o out`, message);
    }
  }
  await refuses('(site-filter --binary cg; site-filter --binary other) | site-filter -o out', /has ##strands=merged/);
  write('other', part('d', 'context=CG', 'command=two'));
  for (const command of ['site-filter cg other', 'cat cg other | site-filter'])
    t.same(await rows(command), ['c 0 1 m 1 + 1 2', 'd 0 1 m 1 + 1 2']);
});
