import { command } from '../cli/command.js';
import { custom, inputFile, list, operandFlag, toggle, toNumber } from '../cli/options.js';
import { outputOptions } from '../cli/shared-options.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { ALL_BIOTYPES, readAnnotation } from '../formats/gene-tables/read-genes.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { annotateRows, type Annotator, type MinOverlap } from '../genes/annotate.js';
import { chooseFeatures, featureAnnotator } from '../genes/feature-annotator.js';
import { needsParts } from '../genes/features.js';
import { geneAnnotator } from '../genes/gene-annotator.js';
import { nearestAnnotator } from '../genes/nearest-annotator.js';
import { UsageError } from '../io/errors.js';
import { biotypesSpec, flankOptions } from './shared/gene-options.js';
import { modalysisOptions, writeDmrs } from './shared/modalysis-output.js';

/** `1` is one base, and `1.0` the whole row. */
function parseMinOverlap(word: string, flag: string): MinOverlap {
  const value = toNumber(word, flag, { min: 0 });
  if (value < 1 || (value === 1 && word.includes('.'))) return { bases: 1, fraction: value };
  return { bases: toNumber(word, flag, { whole: true }), fraction: 0 };
}

export default command({
  summary: 'add to any BED-like table the genes and CpG islands that its rows overlap',
  job: 'Regions and genes',
  options: {
    genes: inputFile({
      aliases: ['--gff-path'],
      help: 'add the columns promoter, body and enhancer, from this gene table, GFF3 or GTF',
    }),
    gff3AnnotationFile: inputFile({
      aliases: ['--gff3', '-gff3'],
      help: "add modality's four columns, with the features of this GFF3 or GTF",
    }),
    cpgIslandAnnotationFile: inputFile({
      aliases: ['--islands', '-cpg'],
      help: "add those columns, with the islands, shores and shelves of this BED or UCSC's table",
    }),
    annotate: list({
      aliases: ['-at'],
      default: ['all'],
      placeholder: 'FEATURES',
      help: 'the features to list: any of promoter, 5utr, 3utr, exon, gene, cpg_island, cpg_shore and cpg_shelve, or cpg_clusters for the last three',
    }),
    nearest: toggle({ help: "add the genes' symbols, one class for the row, and the nearest gene with its distance" }),
    minOverlap: custom(
      { aliases: ['-mo'], placeholder: 'X', default: 1, help: 'bases that must overlap, or a fraction of the row' },
      parseMinOverlap,
    ),
    biotypes: list({ ...biotypesSpec, help: 'only genes of these biotypes, or all' }),
    ...flankOptions,
    dmrPath: operandFlag(),
    ...outputOptions,
    ...modalysisOptions,
  },
  async run(context) {
    const { options, inputs, report, given } = context;
    const { genes, gff3AnnotationFile: gff, cpgIslandAnnotationFile: islandFile, biotypes, nearest } = options;
    const has = { genes: gff !== undefined, islands: islandFile !== undefined };
    if (!has.genes && !has.islands && (genes === undefined || given('annotate'))) {
      const files = '--gff3-annotation-file or --cpg-island-annotation-file';
      throw new UsageError(given('annotate') ? `--annotate needs ${files}` : `give --genes, ${files}`);
    }
    const features = chooseFeatures(options.annotate, has);
    if (nearest && (gff ?? genes) === undefined)
      throw new UsageError('--nearest needs --gff3-annotation-file or --genes');

    const geneTable =
      genes === undefined ? undefined : await readAnnotation(genes, { biotypes, parts: nearest && !has.genes }, report);
    const wanted = { biotypes: biotypes ?? [ALL_BIOTYPES], parts: nearest || features.some(needsParts) };
    const annotation = gff === undefined ? undefined : await readAnnotation(gff, wanted, report);
    const islands = islandFile === undefined ? undefined : await readRegions(islandFile, report);
    const models = nearest ? (annotation ?? geneTable) : undefined;
    const annotators: Annotator[] = [];
    if (geneTable) annotators.push(geneAnnotator(geneTable, options, report));
    if (features.length > 0) annotators.push(featureAnnotator({ annotation, islands }, features, options));
    if (models) annotators.push(nearestAnnotator(models, options));
    const table = await readDelimited(inputs, report);
    const added = annotators.flatMap(({ columns }) => columns);
    await writeDmrs(table, added, annotateRows(table, annotators, options.minOverlap, report), context);
  },
});
