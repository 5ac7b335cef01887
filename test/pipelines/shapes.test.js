// Right answers on shapes of data that take paths of their own: great depth, many samples, many contigs, huge counts.
import { readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { bedMethylLine } from '../../examples/simulate/files.js';
import { Random } from '../../examples/simulate/random.js';
import { fastaText, samText } from '../support/modbam.js';
import { siteTable, tsv, workspace } from '../support/shell.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

t.test('reads too deep for memory are each counted once, at each place that they reach', async (t) => {
  // Long names make the records large. Every 50th read is longer, and later ones start where the short ones have ended.
  const [depth, name] = [30_000, 'r'.repeat(200)];
  const read = (index, start, cpgs) => {
    const tags =
      index % 1000 === 0 ? '' : ` MM:Z:C+m?${',0'.repeat(cpgs)}; ML:B:C${`,${255 * (index % 3 > 0)}`.repeat(cpgs)}`;
    return `${name}${index} 0 c ${start + 1} 60 ${2 * cpgs}M * 0 0 ${'CG'.repeat(cpgs)} * HP:i:${1 + (index % 2)} XX:Z:${name.repeat(4)}${tags}`;
  };
  const shapes = [
    ...times(depth, (index) => [0, index % 50 === 1 ? 40 : 5]),
    ...times(depth, (index) => [20 + 2 * Math.floor(index / 2000), 5]),
  ];
  const { attempt } = workspace(t, {
    'a.sam': samText(
      { c: 100 },
      shapes.map(([start, cpgs], index) => read(index, start, cpgs)),
    ),
    'a.fa': fastaText({ c: 'CG'.repeat(50) }),
  });
  const expected = (isCounted) =>
    times(40, (cpg) => {
      const over = [...shapes.keys()].filter(
        (index) => isCounted(index) && shapes[index][0] <= 2 * cpg && 2 * cpg < shapes[index][0] + 2 * shapes[index][1],
      );
      const called = over.filter((index) => index % 1000 > 0);
      return [2 * cpg, called.length, called.filter((index) => index % 3 > 0).length, over.length - called.length];
    });
  for (const threads of [1, 2]) {
    const { stdout, stderr } = await attempt(`modbam-pileup a.sam --no-filtering -t ${threads} | cut -f2,10,12,18`);
    t.equal(stdout, tsv(...expected(() => true)));
    t.match(stderr, 'skipped 60 records with no MM tag');
  }
  const parted = await attempt(
    'modbam-pileup a.sam --no-filtering --partition-tag HP --out-dir out && cut -f2,10,12,18 out/2.bed',
  );
  t.equal(parted.stdout, tsv(...expected((index) => index % 2 === 1)), 'and in one partition');
  t.match(parted.stderr, 'skipped 60 records with no MM tag');
});

t.test('a file for each of more samples than may be open at once', async (t) => {
  const [samples, sites] = [300, 900];
  const columns = times(samples, (sample) => `s${sample}:mod s${sample}:valid`).join(' ');
  const rows = times(
    sites,
    (site) => `c ${site} ${site + 1} m 1 + ${times(samples, (sample) => `${site} ${1000 + sample}`).join(' ')}`,
  );
  const { run, path } = workspace(t, { a: siteTable({ columns }, ...rows) });
  await run('ulimit -n 256; export-bismark a -mcc m --output-dir out');
  const files = readdirSync(path('out'));
  t.equal(files.length, samples);
  for (const sample of [0, 63, 64, 299]) {
    const file = files.find((name) => name.startsWith(`s${sample}.`));
    const counts = await run(`gzip -dc out/${file} | cut -f5,6`);
    t.equal(counts, tsv(...times(sites, (site) => [site, 1000 + sample - site])), file);
  }
});

t.test('the chunks of a depth store follow the length of its contigs', async (t) => {
  const table = (contigs) =>
    siteTable(
      { columns: 'a:depth', meta: times(contigs, (contig) => `contig=c${contig}:500`) },
      ...times(contigs, (contig) => `c${contig} 0 500 . 500 . ${contig + 1}`),
    );
  const { run, rows, path } = workspace(t, { few: table(3), many: table(200) });
  const chunkSize = (store) => JSON.parse(readFileSync(path(`${store}/zarr.json`))).attributes.clam_metadata.chunk_size;
  await run('zarr-write few.zarr few && zarr-write many.zarr many');
  t.same([chunkSize('few.zarr'), chunkSize('many.zarr')], [1_000_000, 10_000]);
  t.same(await rows('zarr-slice many.zarr'), await rows('cat many'));
});

t.test('--binary sends counts as 32 bits, unless one would not fit', async (t) => {
  const rowsWith = (valid) => times(2000, (site) => `c ${site} ${site + 1} m 1 + 1 ${site === 1500 ? valid : 2}`);
  const [small, huge] = [2 ** 32 - 1, 2 ** 32].map(rowsWith);
  const { rows, run } = workspace(t, {
    small: siteTable({ columns: 'a:mod a:valid' }, ...small),
    huge: siteTable({ columns: 'a:mod a:valid' }, ...huge),
  });
  t.same(await rows('pileup-merge --binary small | site-filter'), small);
  t.same(await rows('pileup-merge --binary huge | site-filter'), huge);
  const [less, more] = (await run('for f in small huge; do pileup-merge --binary $f | wc -c; done')).split('\n');
  t.ok(more - less >= 2000 * 2 * 4 - 64, 'each count takes four bytes fewer');
});

t.test('dmr-test gives the same bytes on any number of threads', async (t) => {
  const random = new Random('threads');
  const counts = () => times(9, () => `${random.integer(0, 10)} ${random.integer(10, 30)}`).join(' ');
  const rows = times(50_000, (site) => `c${site >> 9} ${site} ${site + 1} ${'hm'[site % 2]} 1 + ${counts()}`);
  const { run } = workspace(t, {
    a: siteTable({ columns: times(9, (sample) => `s${sample}:mod s${sample}:valid`).join(' ') }, ...rows),
    'sheet.csv': `sample_id,group\n${times(9, (sample) => `s${sample},g${sample % 4}\n`).join('')}`,
  });
  for (const test of ['moderated', 'wald']) {
    const sums = await run(
      `for t in 1 3; do dmr-test a -s sheet.csv -c group --test ${test} -t $t | tee out | cksum; done`,
    );
    t.equal(new Set(sums.trimEnd().split('\n')).size, 1, test);
    t.equal(await run('grep -vc ^# out'), '300000\n');
  }
});

t.test(
  'the variances of a large cohort are learned alike on any number of threads, and from any cut of the table',
  async (t) => {
    const random = new Random('cohort');
    const counts = () => times(200, () => `${random.integer(0, 10)} ${random.integer(10, 30)}`).join(' ');
    const columns = times(200, (sample) => `s${sample}:mod s${sample}:valid`).join(' ');
    const rows = times(1200, (site) => `c ${site} ${site + 1} m 1 + ${counts()}`);
    const { run } = workspace(t, {
      a: siteTable({ columns }, ...rows),
      a1: siteTable({ columns }, ...rows.slice(0, 501)),
      a2: siteTable({ columns }, ...rows.slice(501)),
      'sheet.csv': `sample_id,group\n${times(200, (sample) => `s${sample},g${sample % 2}\n`).join('')}`,
    });
    const results = (words) => run(`dmr-test -s sheet.csv -c group ${words} | grep -v ^##command`);
    const alone = await results('-t 1 a');
    t.match(alone, '##sample_scales=');
    t.equal(await results('-t 3 a1 a2'), alone);
  },
);

t.test('an annotation that leaves a large contig and returns to it keeps all of its exons', async (t) => {
  const row = (chrom, type, start, end, attributes) => [chrom, '.', type, start, end, '.', '+', '.', attributes];
  const genes = ['a', 'b'].flatMap((chrom) => times(1200, (gene) => ({ chrom, id: chrom + gene, at: 1000 * gene })));
  const early = genes.flatMap(({ chrom, id, at }) => [
    row(chrom, 'gene', at + 1, at + 900, `ID=${id};biotype=protein_coding`),
    row(chrom, 'mRNA', at + 1, at + 900, `ID=t${id};Parent=${id}`),
    row(chrom, 'exon', at + 1, at + 100, `Parent=t${id}`),
    row(chrom, 'CDS', at + 51, at + 100, `Parent=t${id}`),
  ]);
  const late = genes.map(({ chrom, id, at }) => row(chrom, 'exon', at + 801, at + 900, `Parent=t${id}`));
  const { rows } = workspace(t, { 'a.gff3': tsv(...early, ...late) });
  const spans = (...pairs) =>
    genes.flatMap(({ chrom, at }) => pairs.map(([from, to]) => `${chrom} ${at + from} ${at + to}`));
  const found = (feature) => rows(`gff-genes a.gff3 --feature ${feature} | cut -f1-3`);
  t.same(await found('exon'), spans([0, 100], [800, 900]));
  t.same(await found('5utr'), spans([0, 50]));
});

t.test('pileup-merge -w adds up sparse samples, and counts each site of their union once', async (t) => {
  const random = new Random('cells');
  const cells = times(5, () => {
    const sites = new Map();
    for (let count = 0; count < 400; count++) {
      const position = random.pick([0, 131_000, 2 ** 32 - 500]) + random.integer(0, 200);
      sites.set([random.pick('cd'), position, random.pick('+-'), random.pick('hm')].join(' '), random.integer(1, 300));
    }
    return sites;
  });
  const lineOf = ([key, valid]) => {
    const [chrom, position, strand, code] = key.split(' ');
    return `${bedMethylLine({ chrom, position: Number(position), strand, code, valid, mod: 1, other: 0 })}\n`;
  };
  const { rows } = workspace(
    t,
    Object.fromEntries(cells.map((sites, cell) => [`s${cell}.bed`, [...sites].map(lineOf).join('')])),
  );
  for (const size of [1, 7, 1000, 500_000]) {
    const windows = new Map();
    for (const key of new Set(cells.flatMap((sites) => [...sites.keys()]))) {
      const [chrom, position, , code] = key.split(' ');
      const start = position - (position % size);
      const window = `${chrom} ${start} ${Math.min(start + size, 2 ** 32 - 1)} ${code}`;
      const own = [1, ...cells.flatMap((sites) => (sites.has(key) ? [1, sites.get(key)] : [0, 0]))];
      windows.set(
        window,
        own.map((count, at) => count + (windows.get(window)?.[at] ?? 0)),
      );
    }
    const expected = [...windows].map(([window, [sites, ...counts]]) => [window, sites, '.', ...counts].join(' '));
    const found = await rows(`pileup-merge -w ${size} s?.bed`);
    t.same(found.toSorted(), expected.sort(), `windows of ${size}`);
    t.same(found, await rows(`pileup-merge s?.bed | bed-window -w ${size}`), 'in the order of bed-window');
  }
});

t.test('contigs of every length, from one site up, each keep their own rows', async (t) => {
  // The reader looks for the end of a contig in steps, and a join reads short contigs several at a time.
  const lengths = [1, 1, 2, 127, 128, 129, 1, 3, 20_000, 1, 7];
  const sites = lengths.flatMap((length, contig) => times(length, (site) => [`c${contig}`, site]));
  const coverage = (rows, depth) =>
    tsv(...rows.map(([chrom, at]) => [chrom, at + 1, at + 1, 100, depth + (at % 5), 0]));
  const { run } = workspace(t, { 'a.cov': coverage(sites, 1), 'b.cov': coverage(sites.toReversed(), 300) });
  t.equal(
    await run('pileup-merge a.cov b.cov | site-filter | grep -v "^#" | cut -f 1,2,8,10 | sort -s -V -k 1,1'),
    tsv(...sites.map(([chrom, at]) => [chrom, at, 1 + (at % 5), 300 + (at % 5)])),
  );
});
