import { command } from '../cli/command.js';
import { toggle } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { writeText } from '../io/write/output.js';
import { withCodesCombined } from '../modbam/sample/job.js';
import { drawSample } from '../modbam/sample/sample.js';
import { summaryTable, summaryTsv } from '../modbam/sample/summary.js';
import { describedSampling, openReads, thresholdsFor } from './shared/modbam-input.js';
import {
  combineModsOption,
  describingOptions,
  estimateOptions,
  ONE_BAM,
  thresholdOptions,
} from './shared/modbam-options.js';

export default command({
  summary: 'count the calls in a sample of reads, by base and code',
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    tsv: toggle({ help: 'write keys and values, not tables' }),
    combineMods: combineModsOption,
    ...thresholdOptions,
    filterPercentile: { ...thresholdOptions.filterPercentile, aliases: ['--filter-quantile'] },
    ...estimateOptions,
    ...describingOptions,
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const reads = await openReads(inputs[0], options, report);
    const { combineMods } = options;
    const sampling = { ...(await describedSampling(reads, options)), combineMods };
    const thresholds = await thresholdsFor(reads, options, sampling);
    const drawn = await drawSample(reads, { ...sampling, thresholds });
    const sample = combineMods ? withCodesCombined(drawn) : drawn;
    const region = sampling.locus && reads.describe(sampling.locus);
    await writeText(options.tsv ? summaryTsv(sample) : summaryTable(sample, thresholds, region), output.path);
  },
});
