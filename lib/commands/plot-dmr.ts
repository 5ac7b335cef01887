import { command } from '../cli/command.js';
import { operandFlag, real } from '../cli/options.js';
import { destinationOf, reportOptions } from './shared/picture-options.js';

import { collectFindings } from '../plot/dmr/collect.js';
import { DMR_FIGURES, dmrPage } from '../plot/dmr/report.js';
import { writePage } from '../plot/write.js';

export default command({
  summary: 'report on DMR results: a summary, volcano and p-value histogram for each contrast',
  job: 'Pictures',
  options: {
    filterQvalue: real({ aliases: ['-fq'], min: 0, max: 1, help: 'draw only rows whose q-value is at most this' }),
    filterModDifference: real({
      aliases: ['-fm'],
      min: 0,
      max: 1,
      help: 'draw only rows whose difference is at least this, either way',
    }),
    dmrResults: operandFlag({ aliases: ['-dr'] }),
    ...reportOptions(DMR_FIGURES),
  },
  async run({ options, inputs, report }) {
    const destination = destinationOf(options, 'dmr', 'html');
    const { title = 'Differential methylation' } = options;

    await writePage(dmrPage(title, await collectFindings(inputs, options, report), options), destination, report);
  },
});
