import { command } from '../cli/command.js';
import { bases, choice, real, repeated } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { writeText } from '../io/write/output.js';
import { Reads } from '../modbam/reads/reads.js';
import { describeAccuracy } from '../modbam/validate/accuracy.js';
import { TruthComparer } from '../modbam/validate/compare.js';
import { baseOfTruth, readTruth, type Truth } from '../modbam/validate/truth.js';
import { readsOptionsOf } from './shared/modbam-input.js';
import { readsOptions, transformOptions, transformsOf } from './shared/modbam-options.js';

export default command({
  summary: 'measure the accuracy of calls at sites whose true state is known',
  job: 'Reads',
  operands: { usage: '', least: 0, most: 0 },
  options: {
    bamAndBed: repeated(
      {
        arity: 2,
        placeholder: 'BAM BED',
        file: 'input',
        required: true,
        help: 'reads, and a BED6 with the true code, or -, in column 4',
      },
      ([bam, bed]) => ({ bam, bed }),
    ),
    canonicalBase: choice(['A', 'C', 'G', 'T'], {
      short: 'c',
      placeholder: 'BASE',
      help: 'the base to judge, if the codes do not imply it',
    }),
    minIdentity: real({ min: 0, help: 'only reads whose alignment has this identity, as a Phred score' }),
    minLength: bases({ min: 0, help: 'only reads that span this many reference bases' }),
    ...transformOptions,
    filterQuantile: real({ short: 'p', default: 0.1, min: 0, max: 1, help: 'filter out this share of the calls' }),
    filterThreshold: real({ min: 0, max: 1, help: 'keep the calls above this probability instead' }),
    output: outputOption('--out-filepath'),
    ...readsOptions,
  },
  async run({ options, output, report }) {
    const truths: Truth[] = [];
    for (const { bed } of options.bamAndBed) truths.push(await readTruth(bed, report));
    const base = baseOfTruth(truths, options.canonicalBase);
    const comparer = new TruthComparer({ ...options, base, transforms: transformsOf(options) }, report);
    const opening = await readsOptionsOf(options, report);
    for (const [index, { bam }] of options.bamAndBed.entries())
      await comparer.add(await Reads.open(bam, opening), truths[index]);
    await writeText(
      describeAccuracy(comparer.table, base, { threshold: options.filterThreshold, share: options.filterQuantile }),
      output.path,
    );
  },
});
