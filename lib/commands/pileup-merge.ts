import { ANY_FILES, command } from '../cli/command.js';
import {
  bases,
  choice,
  custom,
  inputFile,
  integer,
  list,
  noEffect,
  percentage,
  toggle,
  toNumber,
} from '../cli/options.js';
import {
  allowedChromosomesOption,
  forbidEmptyOption,
  genomeSizesOption,
  newerModkitOption,
  outputOption,
  regionOption,
  sampleSheetSpec,
  tableOutputOptions,
  threadsOption,
  windowSizeSpec,
} from '../cli/shared-options.js';
import { readContigSizes } from '../formats/side-files/contig-list.js';
import { filesOf, readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { formatBedMethyl } from '../formats/site-exports/bedmethyl.js';
import { CONTEXTS } from '../formats/site-formats/context.js';
import { SITE_FORMATS } from '../formats/site-formats/layouts.js';
import { COLUMNS_EXAMPLE, parseNamedColumns } from '../formats/site-formats/named-columns.js';
import { writeRows, writeTable } from '../formats/write-table.js';
import { STDIN } from '../io/read/raw-input.js';
import { mergePileups } from '../sites/merge/merge.js';
import { allowedContigsOf } from './shared/selection.js';

export default command({
  summary: 'join per-site methylation files into one site table',
  job: 'Files to table',
  operands: { ...ANY_FILES, impliesStdin: false },
  options: {
    names: list({ conflicts: ['sum'], help: 'name the samples, in place of the names of their files' }),
    sampleSheet: inputFile({
      ...sampleSheetSpec,
      conflicts: ['names'],
      help: 'name the samples as this sheet does, and with no operands, read the files in its column file',
    }),
    format: choice(SITE_FORMATS, { help: 'read the files as this format, in place of recognising each' }),
    columns: custom(
      {
        placeholder: 'KEY=COLUMN,...',
        conflicts: ['format'],
        help: `read any per-site table, as in ${COLUMNS_EXAMPLE}`,
      },
      parseNamedColumns,
    ),
    context: choice(CONTEXTS, { help: 'only cytosines in this context' }),
    region: regionOption,
    allowedChromosomes: allowedChromosomesOption,
    genomeSizes: genomeSizesOption('which set the order'),
    minSampleCoverage: integer({
      min: 0,
      help: 'take a sample to lack a site where it has less valid coverage than this',
    }),
    minFiles: custom(
      { aliases: ['--min-samples'], placeholder: 'N|all', help: 'only sites covered in at least this many samples' },
      (word, flag) => (word === 'all' ? Infinity : toNumber(word, flag, { min: 0, whole: true })),
    ),
    minFileCoverage: percentage({
      help: 'only sites covered in at least this share of the samples',
    }),
    minReads: integer({ min: 0, help: 'only sites with at least this much valid coverage over all samples' }),
    windowSize: bases({ ...windowSizeSpec, conflicts: ['sum'] }),
    sum: toggle({ conflicts: ['binary'], help: 'add the samples up, and write one bedMethyl' }),
    header: toggle({
      aliases: ['--with-header'],
      requires: ['sum'],
      help: 'start the bedMethyl with a line of column names',
    }),
    newerModkit: { ...newerModkitOption('start that line with #'), requires: ['sum'] },
    mixedDelim: toggle({
      isForPeers: true,
      aliases: ['--mixed-delimiters'],
      requires: ['sum'],
      help: 'put spaces between columns 10 to 18 of the bedMethyl',
    }),
    forbidEmpty: forbidEmptyOption,
    threads: threadsOption,
    ...tableOutputOptions,
    output: outputOption('--out-bed'),
    force: noEffect({ arity: 0 }),
    chunkSize: noEffect(),
    intervalSize: noEffect({ short: 'i' }),
    ioThreads: noEffect(),
    queueSize: noEffect(),
  },
  async run({ options, inputs, output, report, addInputs }) {
    const { sum, sampleSheet, genomeSizes } = options;
    const sheet = sampleSheet === undefined ? undefined : await readSampleSheet(sampleSheet, report);
    const listed = sheet && inputs.length === 0 ? filesOf(sheet) : undefined;
    const paths = inputs.length > 0 ? inputs : addInputs(listed?.paths ?? [STDIN]);
    const table = await mergePileups(paths, {
      ...options,
      ...(listed ? { names: listed.names } : { sheet: sum ? undefined : sheet }),
      report,
      pool: sum,
      details: sum,
      // A bedMethyl has no way to write 0 of 0.
      minReads: Math.max(options.minReads ?? 0, sum ? 1 : 0),
      allowedContigs: await allowedContigsOf(options, report),
      contigSizes: genomeSizes === undefined ? undefined : await readContigSizes(genomeSizes, report),
    });
    if (sum) await writeRows(formatBedMethyl(table.batches, options), output, { headerLines: Number(options.header) });
    else await writeTable(table, output, table.fits32Bits ? 'uint32' : 'float64');
  },
});
