import { command } from '../cli/command.js';
import { trackOptions } from '../cli/shared-options.js';
import { formatBedGraph } from '../formats/site-exports/bedgraph.js';
import { bedGraphLayouts } from '../formats/site-exports/layouts.js';
import { writeRows } from '../formats/write-table.js';
import { checkOneBase } from '../sites/percent-track.js';
import { parseCode } from '../table/codes.js';
import { exportOptions, exportSites, FILES_OR_STORES, readsStores } from './shared/site-export.js';
import { columnOption, readTrack } from './shared/track-source.js';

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
    column: { ...columnOption, conflicts: [...(columnOption.conflicts ?? []), ...MODALITY_FLAGS, 'layout'] },
    ...exportOptions,
  },
  async run(run) {
    const { options, inputs, output, report, given } = run;
    const { sampleIds = [], negativeStrandValues, region, layout, column } = options;
    const codes = options.modCodes?.map(parseCode);
    checkOneBase(codes);
    const isModality = readsStores(run) || layout === 'biomodal' || sampleIds.length > 1 || MODALITY_FLAGS.some(given);
    if (isModality && column === undefined) {
      return exportSites(run, { layout: bedGraphLayouts(negativeStrandValues)[layout], codes, takesRegions: true });
    }
    const source = { column, region, codes, sample: sampleIds.at(0), negativeStrandValues };
    const { batches } = await readTrack(inputs, source, report);
    return writeRows(formatBedGraph(batches, column === undefined ? 'single' : 'double'), output);
  },
});
