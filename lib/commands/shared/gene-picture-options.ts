// The flags of the tools that replace modalysis's plots.
import { inputFile, someOf, toggle, type Values } from '../../cli/options.js';
import { EFFECT_SIGNS } from '../../formats/dmr/columns.js';
import { readGenes } from '../../formats/gene-tables/read-genes.js';
import type { Reporter } from '../../io/reporter.js';
import type { Output } from '../../io/write/output.js';
import { STDOUT } from '../../io/write/stdout.js';
import { type GeneSets, geneSets } from '../../plot/genes/gene-sets.js';
import { dmrFileOptions, flankOptions, profileOptions, readProfiles, dmrFiles } from './gene-options.js';
import { modalysisOptions, modalysisOutput } from './modalysis-output.js';
import { destinationOf, type PictureDestination, pictureOptions, titleOption } from './picture-options.js';

export const genePictureOptions = { title: titleOption, ...pictureOptions, ...modalysisOptions };

interface GenePictureContext {
  readonly options: Values<typeof genePictureOptions>;
  readonly inputs: readonly string[];
  readonly output: Output;
}

export function genePictureDestination(context: GenePictureContext, name: string): PictureDestination {
  const { options } = context;
  const { path } = modalysisOutput(context, `.${options.imageFormat ?? 'png'}`);
  const destination = destinationOf({ ...options, output: path === STDOUT ? undefined : path }, name, 'svg');
  return { ...destination, isInFolder: destination.isInFolder || options.outputName !== undefined };
}

/** The flags of tools that make a figure for each manifestation, profile, sign and modification. */
export const geneSetOptions = {
  ...dmrFileOptions,
  ...profileOptions,
  gffPath: inputFile({ help: "take the genes' places from this table (default: from --annotated-gff-path)" }),
  showGeneLabels: toggle({ help: 'name each gene' }),
  effectSigns: someOf(EFFECT_SIGNS, { placeholder: 'SIGNS', help: 'only DMRs of these signs' }),
  ...flankOptions,
};

export async function readGeneSets(
  paths: readonly string[],
  options: Values<typeof geneSetOptions>,
  report: Reporter,
): Promise<GeneSets> {
  const files = dmrFiles(paths, options);
  const profiles = await readProfiles(options, report);
  const { gffPath, annotatedGffPath } = options;
  const table =
    gffPath === undefined || gffPath === annotatedGffPath ? profiles.table : await readGenes(gffPath, report);
  return geneSets(files, { profiles, table, signs: options.effectSigns, flanks: options, report });
}
