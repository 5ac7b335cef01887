import { command } from '../cli/command.js';
import { choice, toggle } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { UsageError } from '../io/errors.js';
import { openReads, rewriteReads } from './shared/modbam-input.js';
import { ONE_BAM, outputSamOption, readsOptions } from './shared/modbam-options.js';

export default command({
  summary: 'rename Mm and Ml tags to MM and ML, and set what unlisted bases mean',
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    mode: choice(['explicit', 'implicit', 'ambiguous'], {
      short: 'm',
      help: 'implicit, the default: unlisted bases are canonical; otherwise they have no call',
    }),
    noImplicitProbs: toggle({ help: 'be explicit, and drop the inferred calls where --mode would list them' }),
    outputSam: outputSamOption,
    output: outputOption(),
    ...readsOptions,
  },
  async run({ options, inputs, output, report }) {
    const { mode, noImplicitProbs } = options;
    if (noImplicitProbs && mode === 'implicit')
      throw new UsageError('--no-implicit-probs cannot be used with --mode implicit');
    const isExplicit = noImplicitProbs || (mode ?? 'implicit') !== 'implicit';
    const reads = await openReads(inputs[0], options, report);
    await rewriteReads(
      reads,
      { retag: { mode: isExplicit ? '?' : '.', dropsInferred: noImplicitProbs } },
      output,
      options.outputSam,
    );
  },
});
