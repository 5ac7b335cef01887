// Every column that a tool writes is named in its page, or in the page of its format.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { toolNames } from '#lib/cli/tools.js';
import { ROOT } from '../support/paths.js';
import { simulated } from '../support/simulated.js';

const DESIGN = '-s samples.csv -c condition';
const PAIR = '-a control_1.cov.gz,control_2.cov.gz -b case_1.cov.gz,case_2.cov.gz --header --cohen-h';
const READS = 'control_1.bam --cpg --ref genome.fa';
const MOTIF = 'bacterium.bed.gz --ref bacterium.fa --known-motif GATC 1 a';
const HITS = 'hits.tsv hits.tsv --manifestations case,case --modifications m,h --genes genes.tsv';
const STATISTICS = 'pi,dxy,fst,het,theta,wc,sfs,variants --projection 6';
const POPULATION_TOOLS = ['fst-hudson', 'fst-wc', 'pop-dxy', 'pop-het', 'pop-pbs', 'pop-pi', 'pop-sfs', 'pop-theta'];

/** For each tool, the pages of its format, and arguments that between them give all its columns. */
const TABLES = {
  'bed-annotate': ['site-table.5', 'sites.tsv --genes genes.tsv --gff3 genes.gff3.gz --nearest'],
  'bed-window': [
    'site-table.5',
    'sites.tsv -b planted.bed',
    ...['frac', 'mean', 'count', 'covered'].map((stat) => `sites.tsv --stat ${stat}`),
  ],
  'bh-adjust': ['site-table.5 dmr-test.1', 'tests.tsv'],
  'cpg-segment': ['', 'sites.tsv'],
  'depth-callable': ['site-table.5', 'depth.tsv -m 10 -p pops.tsv', 'depth.tsv -m 10 --per-sample'],
  'depth-merge': ['site-table.5', 'depth/*.d4 --region chr1:0-10'],
  'dmr-filter': ['site-table.5 dmr-test.1', 'dmrs.tsv --max-qvalue 0.05 --merge-gap 0'],
  'dmr-find': ['', `sites.tsv ${DESIGN}`, 'sites.tsv -s samples.csv --trait age'],
  'dmr-score': ['', PAIR, `${PAIR} -w 1000`],
  'dmr-segment': ['', 'scores.tsv --header --cohen-h'],
  'dmr-test': [
    'site-table.5',
    ...['--joint', '--interaction batch'].map((flags) => `windows.tsv ${DESIGN} ${flags}`),
    'windows.tsv -s samples.csv --trait age',
  ],
  'export-dmr': [
    'dmr-test.1',
    ...['modality', 'call-dmr'].map((layout) => `dmrs.tsv --layout ${layout} -otd ${layout} && cat ${layout}/*.bed`),
  ],
  'export-modalysis': ['gene-tables.5', 'sites.tsv --table merged', 'genes.tsv --table genes', 'hits.tsv --table dmrs'],
  'export-quant': ['', 'run.zarrz -s case_1 -ac total'],
  'gene-common': ['', `${HITS} --modification-a m --modification-b h`],
  'gene-counts': ['', HITS],
  'gff-genes': ['', 'genes.tsv', 'genes.gff3.gz --feature tss'],
  'modbam-check': ['', 'duplex.bam', 'duplex.bam | tail -n 4', '--permissive trimmed.bam'],
  'modbam-entropy': ['', `${READS} --header`, `${READS} --header --regions islands.bed`],
  'modbam-extract': [
    '',
    ...['', '--calls --newer-modkit', '--read-stats --mod-codes 5mC'].map((flags) => `${READS} --num-reads 2 ${flags}`),
  ],
  'modbam-pileup': ['site-table.5', `${READS} --header`, `${READS} --phased`],
  'modbam-probs': ['', READS, `${READS} --hist`],
  'modbam-summary': ['', `${READS} | grep -v '^#'`],
  'modbam-validate': ['', '--bam-and-bed control_1.bam reads-truth.bed | cut -d : -f 1 | paste -s'],
  'motif-evaluate': ['motif-search.1', MOTIF],
  'motif-refine': ['motif-search.1 motif-evaluate.1', MOTIF],
  'motif-search': ['', `${MOTIF} --skip-search`],
  'pileup-merge': ['site-table.5 modbam-pileup.1', 'case_1.cov.gz', 'case_1.cov.gz --sum --header'],
  'sample-qc': ['', 'windows.tsv'],
  'site-combine': ['site-table.5', 'sites.tsv --codes'],
  'site-filter': ['site-table.5', 'sites.tsv'],
  'site-localize': ['', 'sites.tsv --regions islands.bed'],
  'site-stats': ['', 'nanopore.bed.gz --regions islands.bed'],
  'vcf-diversity': ['site-table.5', `calls.vcf.gz -p pops.tsv --roh roh.bed --stats ${STATISTICS} -w 1Mb`],
  'zarr-info': ['', 'run.zarrz | cut -f 1 | paste -s'],
  'zarr-slice': ['site-table.5', 'run.zarrz -r chr1:0-1000 --fields c,other,total'],
  ...Object.fromEntries(
    POPULATION_TOOLS.map((tool) => [tool, ['population-statistics.7', 'sums.tsv --variant-sites']]),
  ),
};

/** These write no header, so their pages number the columns. */
const NUMBERED = {
  'export-bedgraph': 'case_1.cov.gz',
  'export-bismark': 'case_1.cov.gz',
  'export-cxreport': 'case_1.cov.gz --ref genome.fa',
  'motif-bed': 'bacterium.fa GATC 1',
  'export-bedmethyl': 'case_1.cov.gz',
  'modbam-hemi': 'duplex.bam --cpg --ref genome.fa',
};
const AS_BEDMETHYL = ['export-bedmethyl', 'modbam-hemi'];
/** These write figures, reads, stores or bigWigs, or only the columns that they were given. */
const NO_COLUMNS =
  /^plot-|^modbam-(adjust|call|repair|retag)$|^zarr-(join|rename|write)$|^export-(bigwig|table)$|^sheet-cut$/;

/** In a page, a word in capitals may stand for a part of a column's name, as in `SAMPLE_frac`. */
const STAND_INS = /SAMPLE|POPULATION|PAIR|GROUP|LEVEL|LABEL|BASE|CODE|COUNT|field/g;

const pageOf = (name) => readFileSync(join(ROOT, `man/${name}.md`), 'utf8');

function isNamed(column, pages) {
  const prose = pages.map((page) => pageOf(page).replace(/^## OPTIONS[^]*/m, '')).join('');
  const words = [...prose.matchAll(/`([\w:]+)`/g)].map(([, word]) => word);
  // A field is named by itself, and a numbered column by the first of its kind.
  const forms = [column, column.split(':').at(-1), column.replace(/^PC\d+/, 'PC1')];
  const isSpecific = (word) => /[a-z]/i.test(word.replace(STAND_INS, ''));
  const patterns = words.filter(isSpecific).map((word) => new RegExp(`^${word.replace(STAND_INS, '.+')}$`));
  return forms.some((form) => patterns.some((pattern) => pattern.test(form)));
}

t.setTimeout(300_000);
const { run } = await simulated(t);
await run(`
  pileup-merge *.cov.gz > sites.tsv && bed-window sites.tsv > windows.tsv
  dmr-test ${DESIGN} windows.tsv > tests.tsv && bh-adjust tests.tsv > dmrs.tsv
  gff-genes genes.gff3.gz --expression case=expression.tsv > genes.tsv
  dmr-filter --max-qvalue 0.05 dmrs.tsv | bed-annotate --genes genes.tsv > hits.tsv
  dmr-score -a control_1.cov.gz -b case_1.cov.gz > scores.tsv
  depth-merge depth/*.d4 --region chr1:0-10 > depth.tsv
  vcf-diversity calls.vcf.gz -p pops.tsv --stats ${STATISTICS} -w 1Mb > sums.tsv`);

async function firstCells(command) {
  await run(`{ ${command}; } > output`);
  return (await run("grep -m 1 -v '^##' output")).replace(/^#/, '').trim().split(/\s+/);
}

t.test('no tool is left out', async (t) => {
  const checked = [...Object.keys(TABLES), ...Object.keys(NUMBERED)].sort();
  t.same(
    checked,
    toolNames().filter((tool) => !NO_COLUMNS.test(tool)),
  );
  t.notOk(isNamed('case_1_median', ['bed-window.1', 'site-table.5']), 'and a column can be missed');
});

t.test('named columns', async (t) => {
  for (const [tool, [formats, ...runs]] of Object.entries(TABLES)) {
    const pages = [`${tool}.1`, ...formats.split(' ').filter(Boolean)];
    for (const words of runs) {
      const columns = await firstCells(`${tool} ${words}`);
      t.ok(columns.length > 1);
      t.same(
        columns.filter((column) => !isNamed(column, pages)),
        [],
        `${tool} ${words}`,
      );
    }
  }
});

t.test('numbered columns', async (t) => {
  for (const [tool, words] of Object.entries(NUMBERED)) {
    const page = pageOf(AS_BEDMETHYL.includes(tool) ? 'modbam-pileup.1' : `${tool}.1`);
    const listed = [...page.matchAll(/^\| (\d+)(?:(?:-|, )(\d+))? \|/gm)].flatMap(([, first, last = first]) =>
      Array.from({ length: last - first + 1 }, (_, step) => Number(first) + step),
    );
    t.same(
      listed,
      (await firstCells(`${tool} ${words}`)).map((_, at) => at + 1),
      tool,
    );
  }
});
