import { command } from '../cli/command.js';
import { bases, choice, inputFiles, list, operandFlag, repeated, type Values } from '../cli/options.js';
import { allowedChromosomesOption, outputOptions } from '../cli/shared-options.js';
import { geneTableRows } from '../formats/gene-tables/gene-table.js';
import { readAnnotation } from '../formats/gene-tables/read-genes.js';
import { readExpression } from '../formats/side-files/expression.js';
import { modalysisGeneRows } from '../formats/site-exports/modalysis.js';
import { formatRows } from '../formats/text/rows.js';
import { writeRows } from '../formats/write-table.js';
import { matchExpression } from '../genes/expression.js';
import { GENE_FEATURES, needsParts, TSS_FLANK } from '../genes/features.js';
import { featureRows, keepGenesOn } from '../genes/select.js';
import { quote, UsageError } from '../io/errors.js';
import { biotypesSpec, paired, promoterOptions } from './shared/gene-options.js';
import { modalysisOptions, modalysisOutput } from './shared/modalysis-output.js';
import { allowedContigsOf } from './shared/selection.js';

/** `a=x.tsv,b=y.tsv` is two pairs, but the comma of `a=x,y.tsv` is the file's. */
function labelledFiles(word: string): [label: string, path: string][] {
  return word.split(/,(?=[^,=/]+=)/).map((item) => {
    const match = /^([^=]+)=(.+)$/s.exec(item);
    if (!match) throw new UsageError(`--expression takes LABEL=FILE, not ${quote(item)}`);
    return [match[1], match[2]];
  });
}

const expressionOptions = {
  expression: {
    ...repeated(
      { arity: 1, placeholder: 'LABEL=FILE', file: 'input', help: "add each gene's status in this table of ids" },
      ([word]) => labelledFiles(word),
    ),
    pathsIn: (word: string) => labelledFiles(word).map(([, path]) => path),
  },
  expressionPaths: inputFiles({ isForPeers: true, help: 'the tables of --expression, as a list of files' }),
  expressionLabels: list({ placeholder: 'LABELS', isForPeers: true, help: 'a label for each of those' }),
};

function expressionFiles(options: Values<typeof expressionOptions>): Map<string, string> {
  const { expression, expressionLabels = [], expressionPaths = [] } = options;
  const listed = paired(['--expression-labels', expressionLabels], ['--expression-paths', expressionPaths]);
  const files = new Map<string, string>();
  for (const [label, path] of [...expression.flat(), ...listed]) {
    if (files.has(label)) throw new UsageError(`the expression label ${quote(label)} is given twice`);
    if (/[:;\p{Cc}]/u.test(label)) throw new UsageError(`the label ${quote(label)} cannot hold a colon or semicolon`);
    files.set(label, path);
  }
  return files;
}

export default command({
  summary: 'make a gene table, or a BED of promoters and the like, from a GFF3 or GTF',
  job: 'Regions and genes',
  operands: { usage: '[FILE]', least: 0, most: 1 },
  options: {
    biotypes: list({ ...biotypesSpec, help: 'only genes of these biotypes, or all (default: protein_coding)' }),
    allowedChromosomes: allowedChromosomesOption,
    ...expressionOptions,
    feature: choice(GENE_FEATURES, { help: 'write a region BED of this part of each gene' }),
    tssFlank: bases({ min: 1, default: TSS_FLANK, help: "bases of a tss region on each side of a gene's start" }),
    ...promoterOptions,
    inputPath: operandFlag({ aliases: ['--gff-path'], placeholder: 'FILE' }),
    ...outputOptions,
    ...modalysisOptions,
  },
  async run(context) {
    const { options, inputs, report } = context;
    const { feature, biotypes } = options;
    const output = modalysisOutput(context);
    const lists = [];
    for (const [label, path] of expressionFiles(options))
      lists.push({ label, path, statuses: await readExpression(path, report) });
    const contigs = await allowedContigsOf(options, report);

    const all = await readAnnotation(inputs[0], { biotypes, parts: needsParts(feature ?? '') }, report);
    const { genes, file } = keepGenesOn(all, contigs, report);
    const added = lists.map(
      ({ label, path, statuses }) => [label, matchExpression(genes, statuses, path, report)] as const,
    );
    const table = { file, genes, expression: new Map([...all.expression, ...added]) };
    const geneRows = options.outputName === undefined ? geneTableRows : modalysisGeneRows;
    const rows = feature === undefined ? geneRows(table) : featureRows(table, feature, options, report);
    await writeRows(formatRows(rows), output);
  },
});
