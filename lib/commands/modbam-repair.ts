import { command } from '../cli/command.js';
import { inputFile } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { UsageError } from '../io/errors.js';
import { STDIN } from '../io/read/raw-input.js';
import { Reads } from '../modbam/reads/reads.js';
import { repairRecords } from '../modbam/rewrite/repair.js';
import { readsOptionsOf, writeReads } from './shared/modbam-input.js';
import { outputSamOption, readsOptions } from './shared/modbam-options.js';

export default command({
  summary: 'copy modification calls from whole reads onto the same reads after trimming',
  job: 'Reads',
  operands: { usage: '[ACCEPTOR]', least: 0, most: 1 },
  options: {
    donorBam: inputFile({
      short: 'd',
      required: true,
      placeholder: 'BAM',
      help: 'the whole reads with their tags, sorted by name',
    }),
    acceptorBam: inputFile({
      isForPeers: true,
      short: 'a',
      placeholder: 'BAM',
      help: 'the reads to repair, sorted by name; the same as the operand',
    }),
    outputSam: outputSamOption,
    output: outputOption('--output-bam'),
    ...readsOptions,
  },
  async run({ options, inputs: [operand], output, report }) {
    if (options.acceptorBam !== undefined && operand !== STDIN)
      throw new UsageError('give the acceptor as an operand or with --acceptor-bam, not both');
    const opening = await readsOptionsOf(options, report);
    const donors = await Reads.open(options.donorBam, opening);
    const acceptors = await Reads.open(options.acceptorBam ?? operand, opening);
    await writeReads(acceptors, repairRecords(donors, acceptors, report), output, options.outputSam);
  },
});
