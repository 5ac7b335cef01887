import { command } from '../cli/command.js';
import { bases, choice, inputFile, integer, noEffect, outputFile, text } from '../cli/options.js';
import { outputOption, sampleIdsOption } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { readContigSizes } from '../formats/side-files/contig-list.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { writeText } from '../io/write/output.js';
import { pageOf } from '../plot/page.js';
import { profileChart } from '../plot/profile.js';
import { chartFile, writePage } from '../plot/write.js';
import { formatProfiles, localize } from '../sites/localize.js';
import { selectSamples } from '../table/columns.js';
import { samplesOf } from '../table/header.js';

export default command({
  summary: 'give the level of each modification by distance from the middle of regions',
  job: 'Summaries',
  options: {
    regions: inputFile({ required: true, placeholder: 'BED', help: 'the regions, in any order' }),
    window: bases({
      short: 'w',
      min: 0,
      max: 10_000_000,
      default: 2000,
      help: "bases on each side of a region's middle",
    }),
    stranded: choice(['same', 'opposite'], { short: 's', help: "only rows on the region's strand, or on the other" }),
    strandedFeatures: choice(['positive', 'negative', 'both'], {
      help: "take rows of this strand, not of the region's",
    }),
    minCoverage: integer({ min: 0, default: 3, help: 'only rows with at least this much valid coverage' }),
    genomeSizes: inputFile({
      short: 'r',
      aliases: ['-g'],
      help: 'only regions on the contigs listed here; a .fai will do',
    }),
    sampleIds: sampleIdsOption,
    output: outputOption('--out-file'),
    chart: outputFile({ help: 'draw the levels too: as HTML, or by a name ending in .svg, .png, .jpg or .pdf' }),
    name: text({ default: 'Modification by offset', help: 'the title of the chart' }),
    force: noEffect({ short: 'f', arity: 0 }),
    threads: noEffect({ short: 't' }),
    ioThreads: noEffect(),
    batchSize: noEffect(),
  },
  async run({ options, inputs, output, report }) {
    const { genomeSizes, sampleIds, chart, name } = options;
    const regions = await readRegions(options.regions, report);
    const contigSizes = genomeSizes === undefined ? undefined : await readContigSizes(genomeSizes, report);
    const table = await readTable(inputs, { report });
    const chosen = sampleIds ? selectSamples(table, sampleIds) : table;
    const profiles = await localize(chosen, regions, { ...options, contigSizes, report });
    if (chart !== undefined)
      await writePage(
        pageOf(name, { name: 'profile', plot: (look) => profileChart(name, profiles, look) }),
        chartFile(chart),
        report,
      );
    await writeText(formatProfiles(profiles, samplesOf(chosen.header).length > 1), output.path);
  },
});
