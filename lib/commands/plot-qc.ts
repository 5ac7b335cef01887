import { command } from '../cli/command.js';
import { version } from '../cli/version.js';
import { readQcTable } from '../formats/any-table/qc-table.js';
import { QC_FIGURES, qcPage } from '../plot/qc/report.js';
import { describeSamples } from '../plot/samples.js';
import { writePage } from '../plot/write.js';
import { destinationOf, reportOptions, sampleOrderOptions } from './shared/picture-options.js';

export default command({
  summary: "report on sample-qc's table: which samples to look at, coverage, correlations and PCA",
  job: 'Pictures',
  operands: { usage: '[FILE]', least: 0, most: 1 },
  options: { ...sampleOrderOptions, ...reportOptions(QC_FIGURES) },
  async run({ options, inputs, output, report }) {
    const destination = destinationOf(options, 'qc', 'html');
    const qc = await readQcTable(inputs[0], report);
    const samples = await describeSamples(qc.samples, options, report);
    const page = await qcPage(qc, samples, {
      title: options.title ?? 'Sample QC',
      version: version(),
      command: output.command,
    });
    await writePage(page, destination, report);
  },
});
