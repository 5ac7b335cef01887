import t from 'tap';
import { gff3Lines } from '../../examples/simulate/annotation.js';
import { Random } from '../../examples/simulate/random.js';
import { tsv, workspace } from '../support/shell.js';

const random = new Random('bedtools');
const CONTIGS = ['chr1', 'chr2'];
// Positions are coarse, so that many intervals only touch.
const intervalOf = (least, most, start = 50 * random.integer(0, 4000)) => ({
  chrom: random.pick(CONTIGS),
  start,
  end: start + 50 * random.integer(least, most),
});
const genes = Array.from({ length: 150 }, (_, index) => ({
  ...intervalOf(20, random.pick([40, 600]), index < 4 ? 300 * index : undefined),
  number: index + 1,
  strand: random.pick('+-'),
  biotype: 'protein_coding',
  transcripts: random.integer(1, 3),
  exons: random.integer(2, 5),
}));
const regions = Array.from({ length: 2000 }, () => intervalOf(1, 30));
const bed = (items, rest) =>
  tsv(...items.map((item, index) => [item.chrom, item.start, item.end, ...rest(item, index)]));
const { run, rows } = workspace(t, {
  'genes.gff3': `${[...gff3Lines(genes)].join('\n')}\n`,
  'genes.bed': bed(genes, ({ number, strand }) => [`SIM${number}`, 0, strand]),
  'regions.bed': bed(regions, (_, index) => [`r${index}`]),
  'islands.bed': bed(
    Array.from({ length: 40 }, () => intervalOf(4, 20)),
    () => [],
  ),
  sizes: tsv(...CONTIGS.map((chrom) => [chrom, 1e6])),
});

function agree(t, ours, theirs, what) {
  t.ok(theirs.length > 20, `bedtools finds ${theirs.length} of ${what}`);
  t.same(ours.toSorted(), theirs.toSorted(), what);
}

for (const [flags, stranded, fraction] of [
  ['', '-s', ''],
  ['--ignore-strand', '', ''],
  ['--min-overlap 0.5', '-s', '-f 0.5'],
]) {
  t.test(`--genes ${flags}`, async (t) => {
    const ours = await rows(
      `bed-annotate --genes genes.bed --promoter-size 700 --enhancer-size 1500 ${flags} regions.bed`,
    );
    const flank = (sizes) => `bedtools flank -g sizes -i genes.bed ${stranded} ${sizes}`;
    for (const [column, features] of [flank('-l 700 -r 0'), 'cat genes.bed', flank('-l 0 -r 1500')].entries()) {
      const pairs = ours.flatMap((row) => {
        const [name, ...cells] = row.split(' ').slice(3);
        return cells[column] === '.' ? [] : cells[column].split(',').map((id) => `${name} ${id}`);
      });
      agree(
        t,
        pairs,
        await rows(`${features} | bedtools intersect -wa -wb ${fraction} -a regions.bed -b - | cut -f 4,8`),
        features,
      );
    }
  });
}

t.test("modality's columns", async (t) => {
  const ours = (await rows('bed-annotate --gff3 genes.gff3 --islands islands.bed regions.bed')).flatMap((row) => {
    const [region, ...cells] = row.split(' ').slice(3);
    const [names, kinds, bases] = cells.map((cell) => cell.split(';'));
    return kinds.map((kind, at) => ({ kind, item: `${region} ${names[at]} ${bases[at]}` }));
  });
  // Each gene is merged by itself, on a contig of its own.
  const united = (type) => `awk -v OFS='\\t' '$3 == "${type}" { match($9, /gene_name=[^;]+/)
      print $1 "/" substr($9, RSTART + 10, RLENGTH - 10), $4 - 1, $5 }' genes.gff3 |
    sort -k1,1 -k2,2n | bedtools merge | tr / '\\t' | awk -v OFS='\\t' '{ print $1, $3, $4, $2 }'`;
  const widened = (bases) => `bedtools slop -g sizes -b ${bases} -i islands.bed | bedtools sort | bedtools merge`;
  const nameless = (zone) => `${zone} | sed 's/$/\\t./'`;
  const features = {
    promoter: 'bedtools flank -g sizes -i genes.bed -s -l 1000 -r 0 | cut -f 1-4',
    gene: united('gene'),
    exon: united('exon'),
    '5utr': united('five_prime_UTR'),
    '3utr': united('three_prime_UTR'),
    cpg_island: nameless(widened(0)),
    cpg_shore: nameless(`${widened(2000)} | bedtools subtract -a - -b islands.bed`),
    cpg_shelve: nameless(`${widened(4000)} | bedtools subtract -a - -b <(${widened(2000)})`),
  };
  for (const [kind, feature] of Object.entries(features)) {
    const theirs = await rows(`${feature} | bedtools intersect -wo -a regions.bed -b - |
      awk '{ bases[$4 " " $8] += $9 } END { for (pair in bases) print pair, bases[pair] }'`);
    agree(
      t,
      ours.flatMap((hit) => (hit.kind === kind ? hit.item : [])),
      theirs,
      kind,
    );
  }
});

t.test('bedtools takes the gene table, and merges as dmr-filter does', async (t) => {
  await run('gff-genes genes.gff3 > genes.tsv');
  const overlapping = (file) => rows(`bedtools intersect -s -c -a genes.bed -b ${file}`);
  t.same(await overlapping('genes.tsv'), await overlapping('genes.bed'));
  await run(
    `(printf '#chrom\\tstart\\tend\\tmod_difference\\n'; bedtools sort -i regions.bed | sed 's/r[0-9]*$/1/' | awk 'NR % 5 == 0') > dmrs.bed`,
  );
  for (const gap of [0, 100]) {
    const theirs = await rows(`bedtools merge -d ${gap} -c 1 -o count -i dmrs.bed`);
    agree(t, await rows(`dmr-filter --merge-gap ${gap} dmrs.bed | cut -f 1-3,5`), theirs, `a gap of ${gap}`);
  }
});

t.test('openpyxl reads our workbook, and we read its sample sheet', async (t) => {
  const { run } = workspace(t, {
    'genes.tsv': tsv('#chrom start end gene_id expression_=1+1', 'c 1 2 g 007'),
    'hits.tsv': tsv('#chrom start end effect_size promoter body enhancer', 'c 1 2 -1 . g .'),
    'sites.tsv': tsv(
      '##sitepipe=1',
      '##rows=sites',
      '#chrom start end name sites strand 007:valid 8:valid',
      'c 1 2 m 1 + 3 4',
    ),
    'check.py': `import json, openpyxl
sheet = openpyxl.load_workbook('counts.xlsx').active
print(json.dumps([sorted(map(str, sheet.merged_cells.ranges)), sheet['A3'].data_type, list(sheet.values)[:3]]))
book = openpyxl.Workbook()
for row in [['sample_id', 'group'], ['007', 'x'], [8, 'x']]: book.active.append(row)
book.save('samples.xlsx')`,
  });
  await run(`gene-counts hits.tsv --manifestations =1+1 --modifications '<m&c>' --genes genes.tsv -o counts.xlsx`);
  t.strictSame(JSON.parse(await run('python3 check.py')), [
    ['A1:A2', 'B1:B2', 'C1:C2', 'D1:F1'],
    's',
    [
      ['MANIFESTATION', 'EXPRESSION_PROFILE', 'EFFECT_SIGN', '<m&c>', null, null],
      [null, null, null, 'PROMOTER', 'BODY', 'ENHANCER'],
      ['=1+1', '007', 'NEGATIVE', 0, 1, 0],
    ],
  ]);
  t.match(await run('site-combine -ag group -s samples.xlsx sites.tsv'), /X:valid\nc\t1\t2\tm\t1\t\+\t7\n$/);
});
