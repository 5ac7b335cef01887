import { command } from '../cli/command.js';
import { repeated, toggle } from '../cli/options.js';
import { UsageError } from '../io/errors.js';
import { codeInFlag } from '../modbam/calls/codes.js';
import { openReads, rewriteReads, thresholdsFor } from './shared/modbam-input.js';
import {
  ignoreOption,
  needing,
  ONE_BAM,
  samplingOptions,
  thresholdOptions,
  transformsOf,
} from './shared/modbam-options.js';
import { readMotifsOf, rewriteOptions } from './shared/rewrite-options.js';

const { filterThreshold, modThresholds, filterPercentile } = thresholdOptions;

export default command({
  summary: "remove, merge or filter the codes and calls in reads' tags",
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    ignore: ignoreOption,
    convert: repeated(
      { arity: 2, placeholder: 'FROM TO', conflicts: ['ignore'], help: "add one code's probability to another's" },
      (words, flag) => words.map((word) => codeInFlag(word, flag)),
    ),
    filterProbs: toggle({ help: 'delete the calls that fail their threshold' }),
    ...needing('filterProbs', {
      filterThreshold,
      modThresholds,
      filterPercentile,
      numReads: samplingOptions.numReads,
      onlyMapped: toggle({ help: 'sample aligned calls only' }),
    }),
    ...rewriteOptions,
    ff: { ...rewriteOptions.ff, short: 'f' },
  },
  async run({ options, inputs, output, report, given }) {
    if (!(['ignore', 'convert', 'filterProbs', 'edgeFilter', 'motif', 'cpg'] as const).some(given)) {
      throw new UsageError('nothing to do; give --ignore, --convert, --edge-filter, --filter-probs, --motif or --cpg');
    }
    const motifs = readMotifsOf(options);
    const reads = await openReads(inputs[0], options, report);
    const transforms = transformsOf(options);
    const sampling = {
      count: options.numReads,
      locus: reads.locate(options.sampleRegion),
      transforms,
      alignedOnly: options.onlyMapped,
    };
    const thresholds = options.filterProbs
      ? await thresholdsFor(reads, { ...options, noFiltering: false }, sampling)
      : undefined;
    await rewriteReads(reads, { transforms, thresholds, ...motifs, failFast: options.ff }, output, options.outputSam);
  },
});
