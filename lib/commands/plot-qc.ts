import { command } from '../cli/command.js';
import { text } from '../cli/options.js';
import { readQcTable } from '../formats/any-table/qc-table.js';
import { QC_FIGURES, qcPage } from '../plot/qc/report.js';
import { describeSamples } from '../plot/samples.js';
import { writePage } from '../plot/write.js';
import { destinationOf, reportOptions, sampleOrderOptions } from './shared/picture-options.js';

export default command({
  summary: "report on sample-qc's table: coverage, correlations and PCA",
  job: 'Pictures',
  operands: { usage: '[FILE]', least: 0, most: 1 },
  options: {
    ...sampleOrderOptions,
    colorBy: text({
      placeholder: 'COLUMN',
      requires: ['sampleSheet'],
      help: 'colour the PCA by this column of the sheet at first (default: that of --order-by-group, or the first)',
    }),
    ...reportOptions(QC_FIGURES),
  },
  async run({ options, inputs, report }) {
    const destination = destinationOf(options, 'qc', 'html');
    const qc = await readQcTable(inputs[0], report);
    const samples = await describeSamples(qc.samples, options, report);
    const colorBy = options.colorBy === undefined ? undefined : samples.trait(options.colorBy);
    await writePage(qcPage(qc, samples, { title: options.title ?? 'Sample QC', colorBy }), destination, report);
  },
});
