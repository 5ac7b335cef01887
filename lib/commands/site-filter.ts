import { command } from '../cli/command.js';
import { inputFile, list, real } from '../cli/options.js';
import { allowedChromosomesOption, regionOption, sampleIdsOption, tableOutputOptions } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { readRegions, readRegionsOrNone } from '../formats/side-files/regions-bed.js';
import { writeTable } from '../formats/write-table.js';
import { dropRegions, keepCodes, keepContigs, keepDeeperThan, keepMeanCoverage, keepRegions } from '../sites/filter.js';
import { parseCode } from '../table/codes.js';
import { selectSamples } from '../table/columns.js';
import { allowedContigsOf } from './shared/selection.js';

export default command({
  summary: 'select sites by place, sample, code and coverage',
  job: 'Table to table',
  options: {
    region: regionOption,
    includeBed: inputFile({ aliases: ['--include-positions'], help: 'only sites in these regions' }),
    excludeBed: inputFile({ help: 'no sites in these regions' }),
    allowedChromosomes: allowedChromosomesOption,
    sampleIds: sampleIdsOption,
    codes: list({ help: 'only these modification codes' }),
    minCoverage: real({
      aliases: ['-mcv'],
      min: 0,
      help: 'only sites whose mean coverage over the samples is at least this',
    }),
    minDepth: real({ min: 0, help: 'drop a site when every sample is at or below this coverage' }),
    ...tableOutputOptions,
  },
  async run({ options, inputs, output, report }) {
    const { region, includeBed, excludeBed, sampleIds, codes, minCoverage, minDepth } = options;
    let table = await readTable(inputs, { region, report });
    const contigs = await allowedContigsOf(options, report);
    if (contigs) table = keepContigs(table, contigs, report);
    if (includeBed !== undefined) table = keepRegions(table, await readRegions(includeBed, report), report);
    if (excludeBed !== undefined) table = dropRegions(table, await readRegionsOrNone(excludeBed, report), report);
    if (codes) table = keepCodes(table, codes.map(parseCode), report);
    if (sampleIds) table = selectSamples(table, sampleIds);
    if (minCoverage !== undefined) table = keepMeanCoverage(table, minCoverage, report);
    if (minDepth !== undefined) table = keepDeeperThan(table, minDepth, report);
    await writeTable(table, output);
  },
});
