import { command } from '../cli/command.js';
import { describeSign } from '../formats/dmr/columns.js';
import { GeneHits } from '../genes/hits.js';
import { vennChart, vennPanels } from '../plot/genes/venn.js';
import { pageOf } from '../plot/page.js';
import { writePage } from '../plot/write.js';
import {
  dmrFileOptions,
  dmrFiles,
  LABELLED_FILES,
  modificationPair,
  modificationPairOptions,
} from './shared/gene-options.js';
import { genePictureDestination, genePictureOptions } from './shared/gene-picture-options.js';

export default command({
  summary: 'draw how the genes with a negative DMR in two modifications overlap',
  job: 'Pictures',
  operands: LABELLED_FILES,
  options: { ...dmrFileOptions, ...modificationPairOptions, ...genePictureOptions },
  async run(context) {
    const { options, inputs, report } = context;
    const destination = genePictureDestination(context, 'venn');
    const pair = modificationPair(options);
    const hits = await GeneHits.read(dmrFiles(inputs, options), report);
    const { title = `Genes with a DMR that is ${describeSign('NEGATIVE', hits.groupB)}` } = options;
    const panels = vennPanels(hits, pair, report);
    await writePage(
      pageOf(title, { name: 'venn', plot: (look) => vennChart(title, panels, pair, look) }),
      destination,
      report,
    );
  },
});
