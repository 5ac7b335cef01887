import { command } from '../cli/command.js';
import { trackOptions } from '../cli/shared-options.js';
import { readTable } from '../formats/read-table.js';
import { formatBedGraph } from '../formats/site-exports/bedgraph.js';
import { bedGraphLayouts } from '../formats/site-exports/layouts.js';
import { writeRows } from '../formats/write-table.js';
import { checkOneBase, percentTrack } from '../sites/percent-track.js';
import { parseCode } from '../table/codes.js';
import { exportOptions, exportSites, FILES_OR_STORES, readsStores } from './shared/site-export.js';

/** With any of these the tool is modality's export, and otherwise modkit's track. */
const MODALITY_FLAGS = [
  'modificationCountColumn',
  'denominatorColumn',
  'additionalColumns',
  'minCoverage',
  'disableStrandMerging',
  'outputDir',
] as const;

export default command({
  summary: "write each sample's percentage of modified calls as a bedGraph",
  job: 'Table to files',
  operands: FILES_OR_STORES,
  options: {
    ...trackOptions,
    modCodes: { ...trackOptions.modCodes, conflicts: ['modificationCountColumn'] },
    ...exportOptions,
  },
  async run(run) {
    const { options, inputs, output, report, given } = run;
    const { sampleIds = [], negativeStrandValues, region, layout } = options;
    const codes = options.modCodes?.map(parseCode);
    checkOneBase(codes);
    if (readsStores(run) || layout === 'biomodal' || sampleIds.length > 1 || MODALITY_FLAGS.some(given)) {
      return exportSites(run, { layout: bedGraphLayouts(negativeStrandValues)[layout], codes, takesRegions: true });
    }
    const table = await readTable(inputs, { region, report });
    return writeRows(
      formatBedGraph(percentTrack(table, { codes, sample: sampleIds.at(0), negativeStrandValues }, report)),
      output,
    );
  },
});
