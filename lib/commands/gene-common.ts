import { command } from '../cli/command.js';
import { outputOption } from '../cli/shared-options.js';
import { formatRows } from '../formats/text/rows.js';
import { commonRows } from '../genes/tallies.js';
import { writeText } from '../io/write/output.js';
import {
  dmrFileOptions,
  LABELLED_FILES,
  modificationPair,
  modificationPairOptions,
  profileOptions,
  readProfiledHits,
} from './shared/gene-options.js';
import { modalysisOptions, modalysisOutput } from './shared/modalysis-output.js';

export default command({
  summary: 'list the genes that have a negative DMR in each of two modifications',
  job: 'Regions and genes',
  operands: LABELLED_FILES,
  options: {
    ...dmrFileOptions,
    ...modificationPairOptions,
    ...profileOptions,
    output: outputOption(),
    ...modalysisOptions,
  },
  async run(context) {
    const { options, inputs, report } = context;
    const { path } = modalysisOutput(context);
    const pair = modificationPair(options);
    const { hits, profiles } = await readProfiledHits(inputs, options, report);
    await writeText(formatRows(commonRows(hits, profiles, pair, report)), path);
  },
});
