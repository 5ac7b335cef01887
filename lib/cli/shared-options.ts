// Flags that several tools have. The same thing has the same flag everywhere.
import { threadsThatFit } from '../io/address-limit.js';
import { defaultThreads } from '../io/threads/workers.js';
import { parseRegion } from '../table/region.js';
import { counter, custom, inputFile, integer, list, type Option, outputFile, text, toggle } from './options.js';

/** The flags that every tool has. */
export const commonOptions = {
  verbose: counter({ short: 'v', omitFromCommand: true, help: 'say more; twice, show the stack trace of an error' }),
  logFilepath: outputFile({ aliases: ['--log'], omitFromCommand: true, help: 'append all messages to this file too' }),
  provenance: outputFile({ omitFromCommand: true, help: 'write a JSON record of this run' }),
  suppressProgress: toggle({ omitFromCommand: true, help: 'show no progress bar' }),
  help: toggle({ short: 'h', help: 'show this help' }),
  version: toggle({ help: 'show the version' }),
};

/** `aliases` are the names that the tool replaced has for `-o`. */
export function outputOption(...aliases: string[]): Option<string | undefined> {
  const help = 'write this file in place of stdout, whole or not at all; a name ending in .gz means BGZF';
  return { ...outputFile({ short: 'o', aliases, omitFromCommand: true, help }), warnIf: misleadingEnding };
}

const WRITERS = [
  { ending: /\.(xlsx?|csv)(\.gz)?$/i, tool: 'export-table' },
  { ending: /\.(bw|bigwig)$/i, tool: 'export-bigwig' },
  { ending: /\.zarrz?$/i, tool: 'zarr-write' },
];

function misleadingEnding(path: string): string | undefined {
  const tool = WRITERS.find(({ ending }) => ending.test(path))?.tool;
  return tool && `does not get the format that its name suggests; pipe the output through ${tool}`;
}

/** The `-o` of a tool that can write more than text, where no ending of a name is misleading. */
export const anyFormatOutputOption = { ...outputOption(), warnIf: undefined };

/** The flags of output whose rows have positions, and so can be indexed. */
export const outputOptions = {
  output: outputOption(),
  tabix: toggle({ omitFromCommand: true, help: 'index the output, which must be -o FILE.gz' }),
};

/** The flags of tools that write a site table. */
export const tableOutputOptions = {
  ...outputOptions,
  binary: toggle({
    omitFromCommand: true,
    conflicts: ['tabix'],
    help: 'write the table as an Arrow stream, which is faster than text for decimals',
  }),
};

export const bgzfOption = toggle({ omitFromCommand: true, help: 'compress the output, whatever its name' });

/** The one flag for all that modkit has changed since the release that we match. `what` it changes differs by tool. */
export function newerModkitOption(what: string): Option<boolean> {
  return toggle({ help: `${what}, as releases of modkit after 0.4.4 do` });
}

/** The `-w` of a source that sums windows in its own process, which saves the pipe to bed-window. */
export const windowSizeSpec = {
  short: 'w',
  min: 1,
  help: 'sum over windows of this width, as bed-window does, and save the pipe',
};

export const regionOption = custom(
  { placeholder: 'REGION', help: 'only this region: CHROM or CHROM:START-END, 0-based and half-open' },
  parseRegion,
);

/** `use` says what the tool does with the lengths. */
export function genomeSizesOption(use: string): Option<string | undefined> {
  return inputFile({ short: 'g', help: `contig names and lengths, ${use}; a .fai will do` });
}

/** The `--output-dir` of the tools that replace modality's. */
export const outputDirSpec = { aliases: ['-otd'], placeholder: 'FOLDER' };

export const allowedChromosomesOption = inputFile({ help: 'only the contigs listed in this file, one a line' });

export const forbidEmptyOption = toggle({
  omitFromCommand: true,
  help: 'fail on an input with no rows, such as that of a command in <(...) that was killed',
});

export const sampleIdsOption = list({ placeholder: 'SAMPLES', help: 'only these samples, in this order' });

/** The flags of tools that write a track of percentages. */
export const trackOptions = {
  modCodes: list({ short: 'm', help: 'add the calls of these codes; needed when the input has several' }),
  negativeStrandValues: toggle({ help: 'make values on the minus strand negative' }),
};

export const sampleSheetSpec = { short: 's', aliases: ['-ss'], help: 'CSV, TSV or .xlsx with a sample_id column' };

export const conditionSpec = {
  short: 'c',
  placeholder: 'COLUMN',
  help: 'the column of the sheet that gives the groups',
};

export const aggregateOptions = {
  aggregateByGroup: text({
    aliases: ['-ag'],
    placeholder: 'COLUMN',
    requires: ['sampleSheet'],
    help: 'add the samples that agree in this column of the sheet',
  }),
  sampleSheet: inputFile({ ...sampleSheetSpec, requires: ['aggregateByGroup'] }),
  caseSensitive: toggle({
    aliases: ['-cs'],
    requires: ['aggregateByGroup'],
    help: 'keep the letter case of group labels',
  }),
};

export const referenceSpec = { aliases: ['--reference'], placeholder: 'FASTA' };

const threads = integer({
  short: 't',
  min: 1,
  omitFromCommand: true,
  help: 'threads to use (default: the cores, up to 4)',
});
export const threadsOption: Option<number> = {
  ...threads,
  parse: (uses, flag) => threadsThatFit(threads.parse(uses, flag) ?? defaultThreads()),
};
