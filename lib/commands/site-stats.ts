import { command } from '../cli/command.js';
import { inputFile, integer, list, noEffect, toggle } from '../cli/options.js';
import { outputOption, outputOptions, sampleIdsOption } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { writeRows } from '../formats/write-table.js';
import { regionStats } from '../sites/region-stats.js';
import { parseCode } from '../table/codes.js';
import { selectSamples } from '../table/columns.js';

export default command({
  summary: 'give the level of each modification in each region',
  job: 'Summaries',
  options: {
    regions: inputFile({ required: true, placeholder: 'BED', help: 'the regions, in any order' }),
    modCodes: list({ short: 'c', help: 'write columns for these codes (default: those seen in any region)' }),
    minCoverage: integer({ short: 'm', min: 0, default: 1, help: 'only rows with at least this much valid coverage' }),
    sampleIds: sampleIdsOption,
    noHeader: toggle({ help: 'leave out the line of column names' }),
    ...outputOptions,
    output: outputOption('--out-table'),
    force: noEffect({ arity: 0 }),
    threads: noEffect({ short: 't' }),
    ioThreads: noEffect(),
  },
  async run({ options, inputs, output, report }) {
    const { modCodes, minCoverage, sampleIds } = options;
    const header = !options.noHeader;
    const regions = await readRegions(options.regions, report);
    const table = await readTable(inputs, { report });
    const chosen = sampleIds ? selectSamples(table, sampleIds) : table;
    const rows = regionStats(chosen, regions, { codes: modCodes?.map(parseCode), minCoverage, header, report });
    await writeRows(rows, output, { headerLines: Number(header) });
  },
});
