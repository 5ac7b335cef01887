// The mistakes that a new user makes. None may give a wrong or empty result in silence.
import t from 'tap';
import { rowsOf, siteTable, tsv, workspace } from '../support/shell.js';

const VCF = `##fileformat=VCFv4.2\n##contig=<ID=c,length=100>\n##contig=<ID=d,length=50>\n${tsv(
  '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b',
  'c 5 . A T . . . GT 0/1 0/0',
  'd 5 . A T . . . GT 0/1 1/1',
)}`;
const FILES = {
  'a.cov': tsv('c 2 2 100 4 0', 'c 3 3 50 2 2'),
  'b.cov': tsv('c 2 2 0 0 4', 'c 3 3 25 1 3'),
  'ref.fa': '>c\nACGTTTTTTT\n',
  'calls.vcf': VCF,
  'genes.gff': `##gff-version 3\n${tsv('c x gene 11 20 . + . ID=g;biotype=protein_coding')}`,
  'some.bed': tsv('c 0 5', 'c 20 30'),
  'fst.tsv': tsv('chrom start end population1 population2 fst', 'c 2 2 p q 0.5', 'c 20 30 p q 0.1'),
  empty: '',
};

function session(t, files = {}) {
  const space = workspace(t, { ...FILES, ...files });
  /** Asserts that a command succeeds and says something. Gives its rows. */
  async function says(command, message) {
    const { stdout, stderr, exitCode } = await space.attempt(command);
    t.equal(exitCode, 0, `exit code of ${command}`, { stderr });
    t.match(stderr, message, `message of ${command}`);
    return rowsOf(stdout);
  }
  return { ...space, says };
}

t.test('a file of another kind is named for what it is', async (t) => {
  const { refuses } = session(t);
  await refuses('bed-window calls.vcf', /is a VCF, where counts on sites are expected; vcf-diversity/);
  await refuses('cpg-segment ref.fa', /is a FASTA/);
  await refuses('bed-window a.cov --regions genes.gff', /is a GFF3 or GTF, where regions are expected; gff-genes/);
  await refuses('vcf-diversity calls.vcf --callable <(echo c 0 5 0)', /has "0" in column 4, but a BED is callable/);
  await refuses('vcf-diversity calls.vcf --exclude-file some.bed', /holds regions, where whole contigs are expected/);
  await refuses('depth-merge --names x < some.bed', /column 3 looks like an end, not a depth/);
  await refuses('depth-merge <(cat a.cov; echo c 9 9 0 0 1)', /column 3 looks like an end, not a depth/);
  await refuses('bed-window a.cov --stat frac | site-stats --regions some.bed', /the table has no counts/);
  await refuses('bed-window a.cov --stat frac | site-filter --min-coverage 1', /the table has no counts/);
});

t.test('a selection of nothing says so', async (t) => {
  const mask = siteTable({ meta: ['contig=c:100', 'contig=d:50'], columns: 'default:callable' }, 'c 0 100 . 100 . 2');
  const { says, refuses, run } = session(t, { mask, sizes: tsv('1 100') });
  await run('pileup-merge a.cov -o a.gz --tabix && zarr-write a.zarrz a.cov');
  for (const source of ['site-filter a.cov', 'site-filter a.gz', 'zarr-slice a.zarrz'])
    await says(`${source} --region c:500-600`, /^[^\n]*warning: a\.\w+: has no rows in c:500-600\n$/);
  await says(
    'site-filter a.gz --region 1:0-9',
    /^[^\n]*names no contig of the input: it has 1, and the input has c\n$/,
  );
  await refuses('vcf-diversity calls.vcf --region c:500-600', /starts past the end of c, which has 100 bases/);
  await says('bed-window a.cov -g sizes', /warning: sizes names no contig of the input/);
  await says('vcf-diversity calls.vcf --callable mask', /warning: the mask has no rows on d,/);
  await says('depth-merge calls.vcf', /warning: 4 of the 4 calls .* left out, as gVCF calls with no DP or MIN_DP/);
});

t.test('a search that found nothing can be passed on', async (t) => {
  const { says, refuses } = session(t, { 'none.bed': tsv('#chrom start end') });
  const het = 'vcf-diversity calls.vcf --stats het -w 100 --roh empty | pop-het | cut -f 6,7,9,10';
  t.same((await says(het, /empty: has no regions/)).slice(1), ['1 2 1 2', '1 2 1 2']);
  t.equal((await says('site-filter a.cov --exclude-bed empty', /^[^\n]*has no regions\n$/)).length, 2);
  t.same(await says('bed-window a.cov --regions none.bed', /^[^\n]*has no regions\n$/), []);
  await refuses('bed-window a.cov --regions empty', /empty: has no regions/);
});

t.test("clam's tables count from 1 wherever they are taken for regions", async (t) => {
  const { says, refuses } = session(t);
  t.same(await says('bed-window a.cov --regions fst.tsv', /read as 1-based/), ['c 1 2 m 1 . 4 4 p q 0.5']);
  // Base 20, counted from 1, is the gene's last.
  t.equal((await says('bed-annotate --genes genes.gff fst.tsv', /read as 1-based/))[2], 'c 20 30 p q 0.1 . g g');
  await refuses("sed '2s/2/0/' fst.tsv | plot-windows", /:2: a start of 0 cannot be/);
});

t.test('a row with no strand may be on either', async (t) => {
  const { rows } = session(t);
  const starts = await rows('dmr-score -a a.cov -b b.cov --ref ref.fa --exact | cut -f 2');
  t.same(starts, ['1', '2']);
  const motif = 'motif-evaluate a.cov --ref ref.fa --context-size 1 1 --min-coverage 1 --known-motif CG 0 5mC';
  t.equal((await rows(`${motif} | cut -f 1,2,5-7`))[1], 'm CG 1 0 1');
});

t.test('a command line that is allowed, but hardly meant', async (t) => {
  const weak = tsv('chrom start end mod_difference dmr_pvalue promoter body enhancer', 'c 0 5 0.1 0.9 g . .');
  const genes = tsv('#chrom start end gene_id expression_x', 'c 10 20 g UP');
  const { says, refuses } = session(t, { weak, genes });
  await says('pileup-merge --sum *.cov ./a.cov', /warning: .\/a.cov is given more than once/);
  await says('dmr-score -a a.cov -b a.cov', /warning: a.cov is given more than once/);
  await says('pileup-merge a.cov --min-file-coverage 0.5', /0.5 is a percentage, not a fraction/);
  await says('bed-window a.cov -o out.xlsx', /does not get the format that its name suggests; .* export-table/);
  await refuses('export-table fst.tsv -o out.xls', /names a format that is not written/, 2);
  await says('echo c 0 9 0 | depth-merge --format bedgraph | depth-callable', /callable even where it has no reads/);
  await says('gene-counts weak --manifestations x --modifications m --genes genes', /1 of 1 rows have p above 0.05/);
});

t.test('replicates are a list like any other', async (t) => {
  const { run, refuses } = session(t, { 'c.cov': FILES['a.cov'] });
  t.equal(await run('dmr-score -a a.cov,c.cov -b b.cov'), await run('dmr-score -a a.cov -a c.cov -b b.cov'));
  await refuses('dmr-score -a a.cov c.cov -b b.cov', /"c.cov" follows no flag/, 2);
});

t.test('shards that each declare their own contig', async (t) => {
  const shard = (contig, length) =>
    siteTable({ meta: [`contig=${contig}:${length}`], columns: 'a:mod a:valid' }, `${contig} 1 2 m 1 + 1 2`);
  const { rows, says } = session(t, { c: shard('c', 10), d: shard('d', 20), e: shard('e', 30) });
  t.same(await rows('bed-window c <(cat d) - < e | cut -f 1,3'), ['c 10', 'd 20', 'e 30']);
  // Opening the second named pipe early would wait for ever.
  const inTurn = 'mkfifo p q; (cat c > p; cat d > q) & bed-window p q';
  await says(inTurn, /q: declares contig lengths too late/);
});
