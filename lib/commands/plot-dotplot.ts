import { command } from '../cli/command.js';
import { dotplotFigure } from '../plot/genes/dotplot.js';
import { setsPage } from '../plot/genes/gene-sets.js';
import { writeEachFigure, writePage } from '../plot/write.js';
import { LABELLED_FILES } from './shared/gene-options.js';
import {
  genePictureDestination,
  genePictureOptions,
  geneSetOptions,
  readGeneSets,
} from './shared/gene-picture-options.js';

export default command({
  summary: "draw where DMRs lie in each gene's promoter, body and enhancer",
  job: 'Pictures',
  operands: LABELLED_FILES,
  options: { ...geneSetOptions, ...genePictureOptions },
  async run(context) {
    const { options, inputs, report } = context;
    const destination = genePictureDestination(context, 'dotplot');
    const all = await readGeneSets(inputs, options, report);
    const page = setsPage(
      options.title ?? 'DMRs along genes',
      all.sets.map((set) => dotplotFigure(set, all, options)),
    );
    await (destination.isInFolder ? writeEachFigure : writePage)(page, destination, report);
  },
});
