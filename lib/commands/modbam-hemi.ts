import { command } from '../cli/command.js';
import { outputOption, outputOptions } from '../cli/shared-options.js';
import { writeRows } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { pileUp, textOf } from '../modbam/pileup/pileup.js';
import { motifsOf, ONE_BAM, requirePalindromes } from './shared/modbam-options.js';
import { pileupOptions, pileupTuningOptions, preparePileup } from './shared/pileup-options.js';

export default command({
  summary: 'count the pairs of calls that duplex reads have on the two strands of a motif',
  job: 'Reads',
  operands: ONE_BAM,
  options: { ...pileupOptions, ...outputOptions, output: outputOption('--out-bed'), ...pileupTuningOptions },
  async run({ options, inputs, output, report }) {
    const motifs = motifsOf(options);
    requirePalindromes(motifs, 'pairing the strands');
    if (motifs.length > 1) throw new UsageError('takes one motif; run it once for each');
    const { reads, locus, settings } = await preparePileup(inputs[0], options, motifs, report);
    const layout = { mixedDelim: options.mixedDelim };
    await writeRows(textOf(pileUp('hemiJob', reads, locus, { ...settings, combineStrands: true, layout })), output);
  },
});
