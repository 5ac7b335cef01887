import { command } from '../cli/command.js';
import { bases, choice, inputFile, integer, toggle } from '../cli/options.js';
import { genomeSizesOption, tableOutputOptions } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { readContigSizes } from '../formats/side-files/contig-list.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { formatValueTable } from '../formats/site-table/values.js';
import { writeRows, writeTable } from '../formats/write-table.js';
import { displayName } from '../io/read/raw-input.js';
import { keepLeastSites } from '../sites/filter.js';
import { withEmptyWindows } from '../sites/window/empty-windows.js';
import { DEFAULT_WINDOW_SIZE } from '../sites/window/intervals.js';
import { markCovered, regionStatistic, STATISTICS } from '../sites/window/statistics.js';
import { sumRegions } from '../sites/window/sum-regions.js';
import { sumWindows } from '../sites/window/sum-windows.js';
import { expectContigs } from '../table/clip.js';
import { samplesOf, withContigLengths } from '../table/header.js';

export default command({
  summary: 'sum counts over windows or regions',
  job: 'Table to table',
  options: {
    windowSize: bases({ short: 'w', min: 1, default: DEFAULT_WINDOW_SIZE, help: 'window width in bases' }),
    step: bases({ min: 1, help: 'bases from one window to the next (default: the width)' }),
    regions: inputFile({
      short: 'b',
      aliases: ['--bedfile', '--regions-file', '--dmr-bed-path'],
      placeholder: 'BED',
      conflicts: ['windowSize', 'step'],
      help: 'sum over these regions, in their order, and carry their extra columns',
    }),
    genomeSizes: genomeSizesOption('for a table that declares none'),
    stranded: toggle({ help: 'sum each strand apart' }),
    keepEmpty: toggle({ help: 'write rows of zeros where there are no sites' }),
    numContexts: integer({ aliases: ['-nc'], min: 0, default: 0, help: 'only rows with at least this many sites' }),
    stat: choice(STATISTICS, { default: 'sum', help: 'what to write for each sample' }),
    ...tableOutputOptions,
  },
  async run({ options, inputs, output, report }) {
    const { regions, genomeSizes, stranded, keepEmpty, numContexts, stat } = options;
    const tiling = { size: options.windowSize, step: options.step };
    let table = await readTable(inputs, { report });
    if (samplesOf(table.header).length === 0) report.warn('the table has no counts, so only its sites are summed');
    if (genomeSizes !== undefined) {
      const sizes = await readContigSizes(genomeSizes, report);
      const batches = expectContigs(table.batches, new Set(sizes.keys()), displayName(genomeSizes), report);
      table = { header: withContigLengths(table.header, sizes), batches };
    }
    if (stat === 'covered') table = markCovered(table);
    if (regions !== undefined)
      table = sumRegions(table, await readRegions(regions, report), { stranded, keepEmpty, report });
    else if (keepEmpty) table = withEmptyWindows(sumWindows(table, tiling, stranded), tiling);
    else table = sumWindows(table, tiling, stranded);
    if (numContexts > 0) table = keepLeastSites(table, numContexts, report);

    if (stat === 'sum') await writeTable(table, output);
    else await writeRows(formatValueTable(regionStatistic(table, stat), output.command), output);
  },
});
