import { command } from '../cli/command.js';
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
    const { title = 'Genes with a DMR of negative effect' } = options;
    const pair = modificationPair(options);
    const hits = await GeneHits.read(dmrFiles(inputs, options), report);
    const chart = vennChart(title, vennPanels(hits, pair, report), pair);
    await writePage(pageOf(title, { name: 'venn', chart }), destination, report);
  },
});
