import { command } from '../cli/command.js';
import { QUANT } from '../formats/site-exports/layouts.js';
import { exportOptions, exportSites, FILES_OR_STORES } from './shared/site-export.js';

export default command({
  summary: "write each sample's counts at each site, under a header",
  job: 'Table to files',
  operands: FILES_OR_STORES,
  options: exportOptions,
  run: (run) => exportSites(run, { layout: QUANT[run.options.layout] }),
});
