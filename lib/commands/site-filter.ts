import { command } from '../cli/command.js';
import { custom, inputFile, list, percentage, real, text, toNumber } from '../cli/options.js';
import {
  allowedChromosomesOption,
  conditionSpec,
  regionOption,
  sampleIdsOption,
  sampleSheetSpec,
  tableOutputOptions,
} from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { readRegions, readRegionsOrNone } from '../formats/side-files/regions-bed.js';
import { readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeTable } from '../formats/write-table.js';
import { UsageError } from '../io/errors.js';
import { dropRegions, keepCodes, keepContigs, keepDeeperThan, keepMeanCoverage, keepRegions } from '../sites/filter.js';
import { blankByCoverage, keepCovered, keepCoveredInGroups, type SampleCount } from '../sites/sample-coverage.js';
import { parseCode } from '../table/codes.js';
import { selectSamples } from '../table/columns.js';
import { allowedContigsOf } from './shared/selection.js';

const toSampleCount = (word: string, flag: string): SampleCount =>
  word.toLowerCase() === 'all' ? 'all' : toNumber(word, flag, { min: 1, whole: true });

export default command({
  summary: 'select sites by place, sample, code and coverage',
  job: 'Table to table',
  options: {
    region: regionOption,
    includeBed: inputFile({ aliases: ['--include-positions'], help: 'only sites in these regions' }),
    excludeBed: inputFile({ help: 'leave out the sites in these regions' }),
    allowedChromosomes: allowedChromosomesOption,
    sampleIds: sampleIdsOption,
    codes: list({ help: 'only these modification codes' }),
    minCoverage: real({
      aliases: ['-mcv'],
      min: 0,
      help: 'only sites whose mean coverage over the samples is at least this',
    }),
    minDepth: real({ min: 0, help: 'drop a site when every sample is at or below this coverage' }),
    minSampleCoverage: real({ min: 0, help: 'blank a sample at the sites where its coverage is below this' }),
    maxSampleCoverage: real({ min: 0, help: 'blank a sample at the sites where its coverage is above this' }),
    maxSamplePercentile: percentage({
      help: 'blank a sample at the sites above this percentile of its own coverage, such as 99.9',
    }),
    minSamples: custom({ placeholder: 'N|all', help: 'only sites that this many samples cover' }, toSampleCount),
    minSamplesPerGroup: custom(
      {
        placeholder: 'N|all',
        requires: ['sampleSheet', 'condition'],
        help: 'only sites that this many samples cover in every group',
      },
      toSampleCount,
    ),
    sampleSheet: inputFile({ ...sampleSheetSpec, requires: ['minSamplesPerGroup'] }),
    condition: text({ ...conditionSpec, requires: ['minSamplesPerGroup'] }),
    ...tableOutputOptions,
  },
  async run({ options, inputs, output, report }) {
    const { region, includeBed, excludeBed, sampleIds, codes, minCoverage, minDepth } = options;
    const { minSampleCoverage: least, maxSampleCoverage: most, maxSamplePercentile: percentile } = options;
    const { minSamplesPerGroup, sampleSheet, condition: column } = options;
    if ((least ?? 0) > (most ?? Infinity))
      throw new UsageError('--min-sample-coverage is above --max-sample-coverage, so nothing could pass');
    const samples = sampleSheet === undefined ? undefined : await readSampleSheet(sampleSheet, report);
    let table = await readTable(inputs, { region, report });
    const contigs = await allowedContigsOf(options, report);
    if (contigs) table = keepContigs(table, contigs, report);
    if (includeBed !== undefined) table = keepRegions(table, await readRegions(includeBed, report), report);
    if (excludeBed !== undefined) table = dropRegions(table, await readRegionsOrNone(excludeBed, report), report);
    if (codes) table = keepCodes(table, codes.map(parseCode), report);
    if (sampleIds) table = selectSamples(table, sampleIds);
    const isBlanked = (least ?? most ?? percentile) !== undefined;
    if (isBlanked) table = await blankByCoverage(table, { least, most, percentile }, report);
    const minSamples = options.minSamples ?? (isBlanked ? 1 : undefined);
    if (minSamples !== undefined) table = keepCovered(table, minSamples, report);
    if (samples && column !== undefined && minSamplesPerGroup !== undefined)
      table = keepCoveredInGroups(table, { samples, column }, minSamplesPerGroup, report);
    if (minCoverage !== undefined) table = keepMeanCoverage(table, minCoverage, report);
    if (minDepth !== undefined) table = keepDeeperThan(table, minDepth, report);
    await writeTable(table, output);
  },
});
