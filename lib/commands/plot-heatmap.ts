import { command } from '../cli/command.js';
import { inputFiles, list } from '../cli/options.js';
import { quote, UsageError } from '../io/errors.js';
import { setsPage } from '../plot/genes/gene-sets.js';
import { geneLevels, haveSameLabels, heatmapFigures } from '../plot/genes/heatmap.js';
import { writeEachFigure, writePage } from '../plot/write.js';
import { dmrFiles, LABELLED_FILES, paired } from './shared/gene-options.js';
import {
  genePictureDestination,
  genePictureOptions,
  geneSetOptions,
  readGeneSets,
} from './shared/gene-picture-options.js';

export default command({
  summary: 'draw the methylation of the genes that DMRs touch, by promoter, body and enhancer',
  job: 'Pictures',
  operands: LABELLED_FILES,
  options: {
    mergedPileupPaths: inputFiles({ required: true, help: 'the calls: site tables, or pileups of any format' }),
    pileupManifestations: list({
      placeholder: 'LABELS',
      help: 'the manifestation of each pileup (default: --manifestations)',
    }),
    pileupModifications: list({
      placeholder: 'LABELS',
      help: 'the modification of each pileup (default: --modifications)',
    }),
    ...geneSetOptions,
    ...genePictureOptions,
  },
  async run(context) {
    const { options, inputs, report } = context;
    const destination = genePictureDestination(context, 'heatmap');
    const { pileupManifestations = options.manifestations, pileupModifications = options.modifications } = options;
    const paths = ['--merged-pileup-paths', options.mergedPileupPaths] as const;
    paired(paths, ['--pileup-modifications', pileupModifications]);
    const pileups = paired(paths, ['--pileup-manifestations', pileupManifestations]).map(
      ([path, manifestation], at) => {
        return { path, manifestation, modification: pileupModifications[at] };
      },
    );
    const alone = dmrFiles(inputs, options).find((file) => !pileups.some((pileup) => haveSameLabels(file, pileup)));
    if (alone)
      throw new UsageError(
        `no pileup has the labels ${quote(alone.manifestation)} and ${quote(alone.modification)} of ${alone.path}`,
      );

    const all = await readGeneSets(inputs, options, report);
    const figures = heatmapFigures(all, await geneLevels(all, pileups, options, report), options);
    const page = setsPage(options.title ?? 'Methylation of genes', figures);
    await (destination.isInFolder ? writeEachFigure : writePage)(page, destination, report);
  },
});
