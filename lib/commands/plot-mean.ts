import { command } from '../cli/command.js';
import { inputFile, list, operandFlag, real, toggle } from '../cli/options.js';
import { readGenes } from '../formats/gene-tables/read-genes.js';
import { readContigList } from '../formats/side-files/contig-list.js';
import { sampleNameOf } from '../formats/site-formats/file-names.js';
import { meanChart, meanLines } from '../plot/genes/mean.js';
import { pageOf } from '../plot/page.js';
import { writePage } from '../plot/write.js';
import { noSharedContig } from '../table/clip.js';
import { flankOptions, paired } from './shared/gene-options.js';
import { genePictureDestination, genePictureOptions } from './shared/gene-picture-options.js';

export default command({
  summary: 'draw the mean methylation of promoters, gene bodies and enhancers on each contig',
  job: 'Pictures',
  options: {
    gffPath: inputFile({ aliases: ['--genes'], required: true, help: 'the output of gff-genes, or a GFF3 or GTF' }),
    mergedPileupPaths: operandFlag(),
    labels: list({ placeholder: 'LABELS', help: "a name for each input (default: its file's)" }),
    bySample: toggle({ help: 'a line for each sample of an input, not one for their sum' }),
    yMin: real({ default: 0, help: 'the bottom of the axis' }),
    yMax: real({ default: 0.1, help: 'the top of the axis; unless it is given, it rises to hold the data' }),
    chromosomeOrderPath: inputFile({ help: 'only the contigs listed in this file, in its order' }),
    ...flankOptions,
    ...genePictureOptions,
  },
  async run(context) {
    const { options, inputs, report, given } = context;
    const destination = genePictureDestination(context, 'mean');
    const {
      labels = inputs.map(sampleNameOf),
      chromosomeOrderPath,
      title = 'Mean methylation in and around genes',
    } = options;
    const pileups = paired(['the list of pileups', inputs], ['--labels', labels]).map(([path, label]) => ({
      path,
      label,
    }));
    const { genes } = await readGenes(options.gffPath, report);
    const withGenes = new Set(genes.map(({ chrom }) => chrom));
    const contigs = [
      ...(chromosomeOrderPath === undefined ? withGenes : await readContigList(chromosomeOrderPath, report)),
    ];
    if (!contigs.some((contig) => withGenes.has(contig)))
      report.warn(noSharedContig('--chromosome-order-path', contigs, withGenes));
    const lines = await meanLines(pileups, genes, contigs, options, report);
    const settings = { ...options, title, isFixed: given('yMax') };
    await writePage(
      pageOf(title, { name: 'mean', plot: (look) => meanChart(lines, contigs, settings, look) }),
      destination,
      report,
    );
  },
});
