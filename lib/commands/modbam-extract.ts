import { command } from '../cli/command.js';
import { flagOf, inputFile, integer, noEffect, toggle } from '../cli/options.js';
import { bgzfOption, newerModkitOption, outputOption, regionOption } from '../cli/shared-options.js';
import { UsageError } from '../io/errors.js';
import { statOf } from '../io/read/raw-input.js';
import { openTextSink } from '../io/write/output.js';
import { drainInto } from '../io/write/sink.js';
import { extractRows } from '../modbam/extract/extract.js';
import { openReads, siteChoiceOf, thresholdsFor } from './shared/modbam-input.js';
import {
  estimateOptions,
  ignoreIndexOption,
  includeBedOption,
  modificationsOption,
  motifsOf,
  ONE_BAM,
  readsOptions,
  readTuningOptions,
  referenceMotifOptions,
  samplingOptions,
  thresholdOptions,
  transformOptions,
  transformsOf,
} from './shared/modbam-options.js';

/** Each is a bit of a number, beside three others. */
const MOST_LISTED_MOTIFS = 50;

const REMEDY_OF_SUBCOMMAND = new Map([
  ['full', 'leave it out'],
  ['calls', 'give --calls'],
  ['read-stats', 'give --read-stats'],
]);

function refuseSubcommand([first]: readonly string[]): string | undefined {
  const remedy = REMEDY_OF_SUBCOMMAND.get(first);
  return remedy && !statOf(first)
    ? `${first} is a subcommand of modkit's; ${remedy}, and name any output with -o`
    : undefined;
}

const callingOptions = {
  ...thresholdOptions,
  ...estimateOptions,
  sampleNumReads: samplingOptions.numReads,
  samplingFrac: samplingOptions.samplingFrac,
  seed: samplingOptions.seed,
};

export default command({
  summary: "write a row for each of each read's modification probabilities, or calls",
  job: 'Reads',
  operands: { ...ONE_BAM, refuse: refuseSubcommand },
  options: {
    calls: toggle({ help: 'write a row for each call, with its likeliest state and whether it fails' }),
    readStats: toggle({
      requires: ['modCodes'],
      conflicts: ['calls', 'annotateMotifs'],
      help: 'write a row for each read, with the number of its calls in each state',
    }),
    modCodes: modificationsOption({ requires: ['readStats'], help: 'the modifications to count, such as 5mC or C:m' }),
    newerModkit: newerModkitOption(
      'add the columns alignment_start, alignment_end and motifs, and write --read-stats as CSV',
    ),
    region: { ...regionOption, help: 'only the reads that overlap this region, which is 0-based and half-open' },
    numReads: integer({ min: 1, help: 'only the first so many reads' }),
    allowNonPrimary: toggle({ help: 'take secondary, supplementary and duplicate records too' }),
    mappedOnly: toggle({ aliases: ['--mapped'], help: 'only aligned calls' }),
    includeBed: includeBedOption,
    excludeBed: inputFile({
      aliases: ['--exclude'],
      placeholder: 'BED',
      help: 'leave out the calls aligned to these positions and strands',
    }),
    ...referenceMotifOptions,
    annotateMotifs: toggle({ help: 'keep the calls outside the motifs too; implies --newer-modkit' }),
    ignoreImplicit: toggle({ help: 'leave out the calls that are only inferred to be canonical' }),
    ...transformOptions,
    passOnly: toggle({ aliases: ['--pass'], requires: ['calls'], help: 'leave out the calls that fail' }),
    ...callingOptions,
    kmerSize: integer({ default: 5, min: 1, max: 50, help: 'bases in ref_kmer and query_kmer' }),
    noHeaders: toggle({ help: 'write no line of column names' }),
    ignoreIndex: ignoreIndexOption,
    ...readsOptions,
    output: outputOption(),
    bgzf: bgzfOption,
    force: noEffect({ arity: 0 }),
    outThreads: noEffect(),
    queueSize: noEffect({ short: 'q' }),
    ...readTuningOptions,
    samplingIntervalSize: noEffect(),
  },
  async run({ options, inputs, output, report, given }) {
    const { annotateMotifs, modCodes: modifications, ignoreImplicit, samplingFrac: fraction, seed } = options;
    const makesCalls = options.calls || options.readStats;
    const idle = (Object.keys(callingOptions) as (keyof typeof callingOptions)[]).find(given);
    if (idle !== undefined && !makesCalls) throw new UsageError(`${flagOf(idle)} needs --calls or --read-stats`);
    const motifs = motifsOf(options);
    if (annotateMotifs && motifs.length === 0) throw new UsageError('--annotate-motifs needs --motif or --cpg');
    const isNewer = options.newerModkit || annotateMotifs;
    if (isNewer && motifs.length > MOST_LISTED_MOTIFS)
      throw new UsageError(`the column of motifs can list at most ${MOST_LISTED_MOTIFS}; give fewer`);

    const reads = await openReads(inputs[0], options, report);
    const locus = reads.locate(options.region);
    await reads.requireContigs(locus);
    const sites = await siteChoiceOf(reads, options, annotateMotifs ? [] : motifs);
    const transforms = transformsOf(options);
    const mappedOnly = options.mappedOnly || (motifs.length > 0 && !annotateMotifs) || sites.include !== undefined;
    const sampling = {
      count: options.sampleNumReads,
      fraction,
      seed,
      locus,
      transforms,
      sites: { ...sites, exclude: undefined },
      alignedOnly: mappedOnly,
    };
    const thresholds = makesCalls ? await thresholdsFor(reads, options, sampling) : undefined;
    const selection = { file: reads.name, sites, transforms, mappedOnly, ignoreImplicit };
    const { passOnly, kmerSize, allowNonPrimary, numReads: count } = options;
    const settings =
      modifications && thresholds
        ? { ...selection, thresholds, modifications, isCsv: isNewer }
        : { ...selection, thresholds, passOnly, kmerSize, withSpan: isNewer, listedMotifs: isNewer ? motifs : [] };
    const rows = extractRows(reads, { locus, allowNonPrimary, mappedOnly, count }, settings, !options.noHeaders);
    await drainInto(openTextSink(output.path, output.bgzf), rows);
  },
});
