// Input that is counted as it stands, but earns a word on stderr.
import t from 'tap';
import { inProcess, vcf } from '../support/popgen.js';
import { tsv } from '../support/shell.js';

const { pipe, write } = inProcess(t);
async function said(records, format = 'GT', edit = (text) => text) {
  write('v.vcf', edit(vcf({ x: 9999 }, 'a b', records, format)));
  return (await pipe('vcf-diversity v.vcf --each-sample --stats fst')).said;
}

t.test('reference calls with no reads', async (t) => {
  t.match(await said(['x 3 . 0/0:9 0/0:0'], 'GT:DP'), /"b" .* DP 0 at x:3.* bcftools \+setGT .*FMT\/DP=0/);
  t.match(await said(['x 3 <*> END=9 0/0:1:0 0/0:9:9'], 'GT:GQ:MIN_DP'), /"a" .*FMT\/MIN_DP=0/);
  t.equal(await said(['x 3 G ./.:0 0/0:10', 'x 4 G 0/0:. 0/0', 'x 5 G 0/0:-1 0/0:3,4'], 'GT:DP'), '');
  t.equal(await said(['x 3 <*> END=9 0/0:4:0 0/0:9:9'], 'GT:DP:MIN_DP'), '');
  const late = Array.from({ length: 3000 }, (_, at) => `x ${at + 1} . 0/0:9 0/0:${at < 2000 ? 9 : 0}`);
  t.match(await said(late, 'GT:DP'), 'DP 0', 'past the first records');
});

t.test('records of several bases, but not indels', async (t) => {
  const lines = (alleles) => alleles.map((pair, at) => `x ${10 * at + 1} ${pair} 0/1 0/0`);
  const several = ['ACG>TGA', 'CG>GG,CT', 'ACGT>ATT', 'AC>AG', 'ACG>A,TCA'];
  t.match(await said(lines(several)), /^5 records are MNPs .* bcftools norm -a/);
  const single = ['A>G', 'A>AGT', 'ACG>A', 'TTA>TTGATA', 'CGTA>C,TGTA,*', 'ACG>T', 'AC>Gc', 'AC><DEL>'];
  t.equal(await said(lines(single)), '');
});

t.test('records that share a position', async (t) => {
  const records = ['x 3 C 0/1 0/0', 'x 3 G 0/1 0/0', 'x 3 T 0/1 0/0', 'x 4 T 0/1 0/0'];
  t.match(await said(records), /^2 records share a position .* bcftools norm -m\+/);
});

t.test('records that fail a filter', async (t) => {
  const filters = ['PASS', 'LowQual', '.'];
  const edit = (text) => text.replace(/G\t\.\t\./g, () => `G\t.\t${filters.pop()}`);
  t.match(await said(['x 1 G 0/1 0/0', 'x 2 G 0/1 0/0', 'x 3 G 0/1 0/0'], 'GT', edit), /^1 records have a FILTER/);
});

t.test('runs of homozygosity find their sample by a header, and are counted if they do not fit', async (t) => {
  write('v.vcf', vcf({ x: 4, y: 4 }, 'a', ['x 1 . END=4 0/0']));
  const withRuns = (...runs) => (
    write('roh.bed', tsv(...runs)),
    pipe('vcf-diversity v.vcf -i x -r roh.bed -w 4 | pop-het')
  );
  const named = await withRuns('chrom start end length sample', 'x 0 3 3 a', 'y 0 3 3 a');
  t.same([named.rows, named.said], [['x 1 4  default 0 4 0.0 0 1 0.0'], '']);
  t.match((await withRuns('x 0 3 a', 'x 0 3 a', 'z 0 3 a')).said, /^1 runs .* contigs that the VCF lacks \(z\)$/);
  t.match((await withRuns('x 0 3 run1')).said, /1 of the 1 runs .* column 4 must name samples such as a/);
  t.match((await withRuns('chrx 0 3 a')).said, /1 of the 1 runs .* name the contigs as the VCF does/);
});
