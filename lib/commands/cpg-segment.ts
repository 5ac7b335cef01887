import { command } from '../cli/command.js';
import { integer, toggle } from '../cli/options.js';
import { outputOptions, regionOption } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { writeRows } from '../formats/write-table.js';
import { segmentSites } from '../genes/segments.js';

export default command({
  summary: 'make regions from the spacing of sites',
  job: 'Regions and genes',
  options: {
    maxSize: integer({
      aliases: ['--cpg-segmented-region-max-size', '-cpgmxs'],
      min: 2,
      default: 5000,
      help: 'the most bases in a region',
    }),
    splitGap: integer({
      aliases: ['--cpg-segmented-split-segment-threshold', '-cpgmxd'],
      min: 1,
      default: 500,
      help: 'start a new region where a site is further than this from the one before',
    }),
    minSites: integer({
      aliases: ['--cpg-segmented-min-contexts', '-cpgminc'],
      min: 1,
      default: 5,
      help: 'only regions with at least this many sites',
    }),
    stranded: toggle({ help: 'count the two cytosines of a CpG as two sites' }),
    region: regionOption,
    ...outputOptions,
  },
  async run({ options, inputs, output, report }) {
    const table = await readTable(inputs, { region: options.region, needsNoCounts: true, report });
    await writeRows(segmentSites(table, options, report), output);
  },
});
