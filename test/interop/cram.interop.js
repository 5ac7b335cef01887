// We read from CRAM what samtools reads from it, record by record, whichever way samtools wrote it.
import t from 'tap';
import { linesOfReads, recordLines, variedReads } from '../support/cram.js';
import { fastaText } from '../support/modbam.js';
import { workspace } from '../support/shell.js';

const { genome, sam } = variedReads('interop', 1200);
const { run, refuses, path, folder } = workspace(t, { 'a.sam': sam, 'a.fa': fastaText(genome) });
// With nowhere else to look, htslib never asks a server for a reference.
const SAMTOOLS = `REF_PATH=${folder}/none REF_CACHE=${folder}/none samtools`;
const fasta = path('a.fa');
await run(`${SAMTOOLS} faidx a.fa && ${SAMTOOLS} sort -n a.sam -o by-name.sam`);

const write = (options, source = 'a.sam') => run(`${SAMTOOLS} view -T a.fa -O cram,${options} ${source} -o a.cram`);

/** Releases of samtools differ on which of two mates that start together has the positive TLEN. */
function withTiesUnsigned(lines) {
  return lines.map((line) => line.replace(/^((?:[^\t]*\t){3}(\d+)\t(?:[^\t]*\t){2}=\t\2\t)-/, '$1'));
}
const ours = async (options) => withTiesUnsigned(await linesOfReads(path('a.cram'), options));
// We do not make MD and NM again.
const view = async (region = '') =>
  withTiesUnsigned(recordLines(await run(`${SAMTOOLS} view --input-fmt-option decode_md=0 -T a.fa a.cram ${region}`)));

const LAYOUTS = [
  'seqs_per_slice=10000',
  'seqs_per_slice=7',
  'seqs_per_slice=40,slices_per_container=4',
  'bases_per_slice=2000',
  'multi_seq_per_slice=1',
  'multi_seq_per_slice=1,seqs_per_slice=300,slices_per_container=3',
];
const SELF_CONTAINED = ['embed_ref=1', 'embed_ref=2', 'no_ref=1', 'no_ref=1,multi_seq_per_slice=1'];
const OPTIONS = [
  ...['2.1', '3.0', '3.1'].flatMap((version) => LAYOUTS.map((layout) => `version=${version},${layout}`)),
  ...['3.0', '3.1'].flatMap((version) =>
    ['fast', 'small', 'archive', 'level=0', 'use_bzip2=1', 'use_lzma=1,level=9', 'use_rans=0', 'lossy_names=1'].map(
      (codecs) => `version=${version},${codecs}`,
    ),
  ),
  'version=3.1,use_tok=1,use_fqz=1,use_arith=1',
  'lossy_names=1,seqs_per_slice=40,slices_per_container=4',
  'store_md=1,store_nm=1',
  ...SELF_CONTAINED.flatMap((options) => [options, `${options},seqs_per_slice=40`]),
  'embed_ref=1,seqs_per_slice=40,slices_per_container=4',
];

for (const options of OPTIONS) {
  t.test(options, async (t) => {
    await write(options);
    const expected = await view();
    t.equal(expected.length, recordLines(sam).length);
    t.same(await ours({ fasta }), expected, 'whole');
    if (/_ref=/.test(options)) t.same(await ours(), expected, 'with no reference');

    await run(`${SAMTOOLS} index a.cram`);
    const locus = { contig: 1, start: 1000, end: 1400 };
    const inRegion = await view('two:1001-1400');
    t.ok(inRegion.length > 20);
    t.same(await ours({ fasta, locus }), inRegion, 'a region, by the index');
    t.same(await ours({ fasta, locus, ignoreIndex: true }), inRegion, 'a region, without it');
  });
}

t.test('reads that are sorted by name', async (t) => {
  for (const options of ['seqs_per_slice=10000', 'seqs_per_slice=5', 'lossy_names=1', 'no_ref=1']) {
    await write(options, 'by-name.sam');
    t.same(await ours({ fasta }), await view(), options);
  }
});

t.test('another reference is refused, also where only the slices have checksums', async () => {
  await run(`sed '4s/A/C/g' a.fa > other.fa && grep ^@ a.sam > header.sam`);
  const message = /other.fa: its .two. is not the sequence that .\.cram was written with/;
  for (const options of ['version=3.0', 'multi_seq_per_slice=1', 'embed_ref=1']) {
    await write(options);
    await refuses('modbam-check --ref other.fa a.cram', message);
  }
  await write('multi_seq_per_slice=0');
  await run(`cp a.cram b.cram && ${SAMTOOLS} reheader -i header.sam b.cram`);
  await refuses('modbam-check --ref other.fa b.cram', message);
});
