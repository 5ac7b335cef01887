import { command } from '../cli/command.js';
import { bases, integer, real } from '../cli/options.js';
import { outputOptions, threadsOption } from '../cli/shared-options.js';
import { findRegions } from '../dmr/find/find-regions.js';
import { designOf } from '../dmr/testing/design.js';
import { formatRegionTable } from '../formats/dmr/dmr-test.js';
import { readTable } from '../formats/read-table.js';
import { readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeRows } from '../formats/write-table.js';
import { designOptions, withDesign } from './shared/design-options.js';

export default command({
  summary: 'find the regions that differ between groups of samples, with their own edges and q-values',
  job: 'Differences',
  options: {
    ...designOptions,
    minDifference: real({
      min: 0,
      max: 1,
      default: 0.05,
      help: 'the least difference in a window that starts a region, and at its edges; lower it for 5hmC',
    }),
    minSites: integer({ min: 1, default: 3, help: 'drop regions that have fewer sites' }),
    maxGap: bases({ min: 0, default: 5000, help: 'the most bases between two neighbouring sites of a region' }),
    maxPValue: real({
      min: 0,
      max: 1,
      default: 0.001,
      aliases: ['--max-pvalue'],
      help: 'windows with a higher p-value start no region',
    }),
    threads: threadsOption,
    ...outputOptions,
  },
  async run({ options, inputs, output, report }) {
    const design = designOf(await readSampleSheet(options.sampleSheet, report), options, report);
    const table = withDesign(await readTable(inputs, { report }), design, options, ['dmr-find', 'moderated']);
    const regions = await findRegions(table, design, options, report);
    await writeRows(formatRegionTable(regions, output.command), output);
  },
});
