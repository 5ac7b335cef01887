import { command } from '../cli/command.js';
import { describedSampling, folderOf, openReads } from '../cli/modbam-input.js';
import { describingOptions, folderOptions, ONE_BAM } from '../cli/modbam-options.js';
import { list, toggle, toNumber } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import type { FilePiece } from '../io/folder-files.js';
import { writeText } from '../io/output.js';
import { binConfidences, histogramTable, percentileTable } from '../modbam/sample/probabilities.js';
import { drawSample } from '../modbam/sample/sample.js';

const [THRESHOLDS_FILE, HISTOGRAM_FILE] = ['thresholds.tsv', 'probabilities.tsv'];

export default command({
  summary: 'describe how confident the calls in a sample of reads are',
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    percentiles: list({ short: 'p', default: ['0.1', '0.5', '0.9'], help: 'the quantiles to print, each from 0 to 1' }),
    hist: toggle({ help: 'write a histogram for each base and state' }),
    ...describingOptions,
    ...folderOptions,
    output: { ...outputOption(), short: undefined, conflicts: ['outDir'] },
  },
  async run({ options, inputs, output, report }) {
    const shares = options.percentiles.map((word) => toNumber(word, '--percentiles', { min: 0, max: 1 }));
    const folder = folderOf(options, options.hist ? [THRESHOLDS_FILE, HISTOGRAM_FILE] : [THRESHOLDS_FILE]);
    const reads = await openReads(inputs[0], options, report);
    const sample = await drawSample(reads, await describedSampling(reads, options));
    const files: FilePiece[] = [[THRESHOLDS_FILE, percentileTable(sample, shares)]];
    if (options.hist) files.push([HISTOGRAM_FILE, histogramTable(binConfidences(sample))]);
    await (folder ? folder.write(files) : writeText([Buffer.from(files[files.length - 1][1])], output.path));
  },
});
