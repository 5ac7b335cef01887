import { join } from 'node:path';
import { command } from '../cli/command.js';
import { checkFiles } from '../cli/files.js';
import { bases, integer, text, toggle } from '../cli/options.js';
import { outputDirSpec, outputOptions, regionOption } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { writeRows } from '../formats/write-table.js';
import { makeFolder } from '../io/write/folder-files.js';
import { segmentSites } from '../sites/cpg-segments.js';
import { sliceStores } from '../stores/slice.js';
import { storesNamed, zarrPathOption } from './shared/store-options.js';

export default command({
  summary: 'make regions from the spacing of sites',
  job: 'Regions and genes',
  options: {
    maxSize: bases({
      aliases: ['--cpg-segmented-region-max-size', '-cpgmxs'],
      min: 2,
      default: 5000,
      help: 'the most bases in a region',
    }),
    splitGap: bases({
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
    zarrPath: { ...zarrPathOption, isForPeers: false, help: 'take the sites of this store, in place of a table' },
    ...outputOptions,
    outputDir: text({
      ...outputDirSpec,
      conflicts: ['output', 'tabix'],
      help: 'write regions.bed in this folder',
    }),
  },
  async run({ options, inputs, output, report }) {
    const { region, zarrPath, stranded, outputDir } = options;
    const table = await (zarrPath.length > 0
      ? sliceStores(storesNamed(zarrPath, inputs), { region, disableStrandMerging: stranded, report })
      : readTable(inputs, { region, needsNoCounts: true, report }));
    const path = outputDir === undefined ? output.path : join(outputDir, 'regions.bed');
    if (outputDir !== undefined) {
      makeFolder(outputDir);
      checkFiles(inputs, [path]);
    }
    await writeRows(segmentSites(table, options, report), { ...output, path });
  },
});
