import t from 'tap';
import { silentReporter } from '#lib/io/reporter.js';
import { combineCodes } from '#lib/sites/combine-codes.js';
import { combineStrands } from '#lib/sites/combine-strands.js';
import { Random } from '../../examples/simulate/random.js';
import { siteTable, workspace } from '../support/shell.js';
import { linesOf, rowsFrom, tableFrom } from '../support/tables.js';

const columns = 'a:mod a:valid';

t.test('codes and strands add up to the CpGs that they were made from, wherever batches are cut', async (t) => {
  for (let seed = 0; seed < 30; seed++) {
    const random = new Random(seed);
    const rows = [];
    const cpgs = [];
    const site = (start, name, strand, counts) => ({
      chrom: 'c',
      start,
      end: start + 1,
      name,
      strand,
      sites: 1,
      counts,
    });
    for (let start = 0; start < 100; start += random.pick([2, 2, 3, 9])) {
      const totals = [0, 0];
      for (const strand of random.pick(['+', '-', '+-'])) {
        const [h, m, canonical] = [random.integer(0, 3), random.integer(0, 9), random.integer(1, 9)];
        const position = strand === '+' ? start : start + 1;
        rows.push(
          site(position, 'h', strand, [h, h + m + canonical]),
          site(position, 'm', strand, [m, h + m + canonical]),
        );
        totals[0] += h + m;
        totals[1] += h + m + canonical;
      }
      cpgs.push(site(start, 'C', '.', totals));
    }
    const table = () => tableFrom({ columns: columns.split(' ') }, rows, random);
    t.same(
      linesOf(await rowsFrom(combineStrands(combineCodes(table(), silentReporter), undefined, silentReporter))),
      linesOf(cpgs),
    );
    t.same(
      linesOf(await rowsFrom(combineCodes(combineStrands(table(), undefined, silentReporter), silentReporter))),
      linesOf(cpgs),
    );
  }
});

t.test('--codes', async (t) => {
  const { write, rows, refuses } = workspace(t);
  const combined = (...lines) => {
    write('t.tsv', siteTable({ columns }, ...lines.map((line) => `c 1 2 ${line}`)));
    return rows('site-combine --codes t.tsv | grep -v ^# | cut -f 4,7,8');
  };
  t.same(
    await combined('a 1 + 1 3', 'h 1 + 1 9', 'm,CG,0 1 + 4 9', 'm,CGCG,2 1 + 4 9'),
    ['A 1 3', 'C 5 9'],
    'two motifs count once',
  );
  t.same(await combined('C 1 + 6 9', 'h 1 + 1 9', 'm 1 + 4 9'), ['C 6 9'], 'C stands for the others');
  t.same(await combined('h 1 + 0 0', 'm 1 + 4 9', 'z 1 + 1 9'), ['C 4 9', 'z 1 9']);
  await t.rejects(combined('h 1 + 6 9', 'm 1 + 6 9'), /add up to 12 calls of 9/);
  await refuses('bed-window t.tsv | site-combine --codes', /needs single sites/);
});

t.test('--strands', async (t) => {
  const { rows, attempt, refuses } = workspace(t, {
    'ref.fa': '>c\nAcgTCAACGG\n',
    'bare.tsv': siteTable(
      { columns },
      ...[1, 2, 3, 4, 8, 9].map((start) => `c ${start} ${start + 1} m 1 . ${start} 10`),
    ),
    'all.tsv': siteTable({ columns }, 'c 8 9 m 1 - 1 2', 'c 9 10 m 1 - 1 2'),
    'far.tsv': siteTable({ columns }, 'c 10 11 m 1 + 1 2'),
  });
  const command = 'site-combine --strands --ref ref.fa bare.tsv';
  t.same(await rows(`${command} | site-combine --strands | grep -v ^# | cut -f 2,7,8`), [
    '1 3 20',
    '3 3 10',
    '4 4 10',
    '7 8 10',
    '9 9 10',
  ]);
  t.match((await attempt(command)).stderr, /3 rows are not in a CpG[^]*1 rows are not on a cytosine/);
  await refuses('site-combine --strands bare.tsv', /has no strand.*give --ref/);
  await refuses('site-combine --strands all.tsv', /not all CpGs/);
  await refuses('site-combine --strands --ref ref.fa far.tsv', /c has 10 bases/);
});

t.test('--aggregate-by-group', async (t) => {
  const { run } = workspace(t, {
    't.tsv': siteTable({ columns: 'a:mod a:valid b:mod b:valid c:mod c:valid' }, 'c 1 2 m 1 + 1 10 2 20 4 40'),
    's.tsv': 'sample_id\ttissue\nc\tlung\na\tLiver\nb\tliver\n',
  });
  const counts = (flags) =>
    run(`site-combine --aggregate-by-group tissue -s s.tsv ${flags} t.tsv | tail -n 2 | cut -f 7,9,11`);
  t.equal(await counts(''), 'LUNG:mod\tLIVER:mod\n4\t3\n');
  t.equal(await counts('--case-sensitive'), 'lung:mod\tLiver:mod\tliver:mod\n4\t1\t2\n');
});
