import { command } from '../cli/command.js';
import { openReads, rewriteReads, thresholdsFor } from './shared/modbam-input.js';
import { ONE_BAM, samplingOptions, thresholdOptions, transformsOf } from './shared/modbam-options.js';
import { readMotifsOf, rewriteOptions } from './shared/rewrite-options.js';

export default command({
  summary: "turn the probabilities in reads' tags into calls of 0 or 1",
  job: 'Reads',
  operands: ONE_BAM,
  options: { ...thresholdOptions, ...samplingOptions, ...rewriteOptions },
  async run({ options, inputs, output, report }) {
    const { numReads: count, samplingFrac: fraction, seed, ff: failFast } = options;
    const motifs = readMotifsOf(options);
    const reads = await openReads(inputs[0], options, report);
    const transforms = transformsOf(options);
    const locus = reads.locate(options.sampleRegion);
    const thresholds = await thresholdsFor(reads, options, {
      count,
      fraction,
      seed,
      locus,
      transforms,
      alignedOnly: false,
    });
    await rewriteReads(
      reads,
      { transforms, thresholds, makesCalls: true, ...motifs, failFast },
      output,
      options.outputSam,
    );
  },
});
