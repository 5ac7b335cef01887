import { command } from '../cli/command.js';
import { inputFile, integer, noEffect, toggle } from '../cli/options.js';
import { outputOption, regionOption } from '../cli/shared-options.js';
import { BgzfSink } from '../io/write/bgzf-sink.js';
import { openBinarySink, openTextSink } from '../io/write/output.js';
import { drainInto } from '../io/write/sink.js';
import { extractRows } from '../modbam/extract/extract.js';
import { openReads, siteChoiceOf, thresholdsFor } from './shared/modbam-input.js';
import {
  includeBedOption,
  motifsOf,
  needing,
  ONE_BAM,
  readsOptions,
  referenceMotifOptions,
  samplingOptions,
  thresholdOptions,
  transformOptions,
  transformsOf,
} from './shared/modbam-options.js';

export default command({
  summary: "write a row for each of each read's modification probabilities, or calls",
  job: 'Reads',
  operands: ONE_BAM,
  options: {
    calls: toggle({ help: 'write a row for each call, with its likeliest state and whether it fails' }),
    region: { ...regionOption, help: 'only the reads that overlap this region, which is 0-based and half-open' },
    numReads: integer({ min: 1, help: 'only the first so many reads' }),
    allowNonPrimary: toggle({ help: 'take secondary, supplementary and duplicate records too' }),
    mappedOnly: toggle({ aliases: ['--mapped'], help: 'only aligned calls' }),
    includeBed: includeBedOption,
    excludeBed: inputFile({
      aliases: ['--exclude'],
      placeholder: 'BED',
      help: 'no calls aligned to these positions and strands',
    }),
    ...referenceMotifOptions,
    ignoreImplicit: toggle({ help: 'no calls that are only inferred to be canonical' }),
    ...transformOptions,
    ...needing('calls', {
      passOnly: toggle({ aliases: ['--pass'], help: 'no calls that fail' }),
      ...thresholdOptions,
      sampleNumReads: samplingOptions.numReads,
      samplingFrac: samplingOptions.samplingFrac,
      seed: samplingOptions.seed,
    }),
    kmerSize: integer({ default: 5, min: 1, max: 50, help: 'bases in ref_kmer and query_kmer' }),
    noHeaders: toggle({ help: 'write no line of column names' }),
    ignoreIndex: toggle({ help: 'read the file as if it had no index' }),
    ...readsOptions,
    output: outputOption(),
    bgzf: toggle({ help: 'compress the output, whatever its name' }),
    force: noEffect({ arity: 0 }),
    outThreads: noEffect(),
    queueSize: noEffect({ short: 'q' }),
    intervalSize: noEffect({ short: 'i' }),
    samplingIntervalSize: noEffect(),
  },
  async run({ options, inputs, output, report }) {
    const { passOnly, ignoreImplicit, kmerSize, allowNonPrimary, samplingFrac: fraction, seed } = options;
    const motifs = motifsOf(options);
    const reads = await openReads(inputs[0], options, report);
    const locus = reads.locate(options.region);
    await reads.requireContigs(locus);
    const sites = await siteChoiceOf(reads, options, motifs);
    const transforms = transformsOf(options);
    const mappedOnly = options.mappedOnly || motifs.length > 0 || sites.include !== undefined;
    const sampling = {
      count: options.sampleNumReads,
      fraction,
      seed,
      locus,
      transforms,
      sites: { ...sites, exclude: undefined },
      alignedOnly: mappedOnly,
    };
    const thresholds = options.calls ? await thresholdsFor(reads, options, sampling) : undefined;
    const settings = {
      file: reads.name,
      sites,
      transforms,
      thresholds,
      passOnly,
      mappedOnly,
      ignoreImplicit,
      kmerSize,
    };
    const rows = extractRows(
      reads,
      { locus, allowNonPrimary, mappedOnly, count: options.numReads },
      settings,
      !options.noHeaders,
    );
    await drainInto(options.bgzf ? new BgzfSink(openBinarySink(output.path)) : openTextSink(output.path), rows);
  },
});
