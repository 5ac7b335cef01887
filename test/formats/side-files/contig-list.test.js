import t from 'tap';
import { readContigList, readContigSizes } from '#lib/formats/side-files/contig-list.js';
import { silentReporter } from '#lib/io/reporter.js';
import { tsv, workspace } from '../../support/shell.js';
import { formsOf } from './forms.js';

const { write, path } = workspace(t);
const SIZES = [['chr2', 600000], ['chr1', 450]]; // prettier-ignore
const FAI = tsv('chr2 600000 6 60 61', 'chr1 450 610 60 61');

async function read(reader, content) {
  write('contigs', content);
  return [...(await reader(path('contigs'), silentReporter))];
}

t.test('lists', async (t) => {
  for (const [name, content] of [...formsOf([['chr2'], ['chr1']]), ['sizes', tsv(...SIZES)], ['a .fai', FAI]])
    t.same(await read(readContigList, content), ['chr2', 'chr1'], name);
  for (const line of ['chr1,chr2,chr3', 'chr1 chrX', '1,2,3'])
    await t.rejects(read(readContigList, line), /:1: .* seems to be several contigs/, line);
  await t.rejects(read(readContigList, '# none\n'), /lists no contigs/);
});

t.test('sizes', async (t) => {
  const forms = [
    ...formsOf(SIZES),
    ['a header', tsv('chrom length', ...SIZES)],
    ['a total', tsv(...SIZES, 'Total 600450')],
    ["R's round numbers", tsv('chr2 6e+05', SIZES[1])],
    ['a .fai', FAI],
  ];
  for (const [name, content] of forms) t.same(await read(readContigSizes, content), SIZES, name);
  for (const size of ['600,000', '600 000', '600\u00a0000', '600.000', 'NA'])
    await t.rejects(read(readContigSizes, `chr2\t${size}\n`), `:1: the contig length "${size}" is not`, size);
  await t.rejects(read(readContigSizes, tsv(...SIZES, SIZES[0])), /:3: "chr2" is listed twice/);
});
