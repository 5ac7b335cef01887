import { command } from '../cli/command.js';
import { BISMARK } from '../formats/site-exports/layouts.js';
import { exportOptions, exportSites, FILES_OR_STORES } from './shared/site-export.js';

export default command({
  summary: "write each sample's sites as a Bismark coverage file",
  job: 'Table to files',
  operands: FILES_OR_STORES,
  options: exportOptions,
  run: (run) => exportSites(run, { layout: BISMARK[run.options.layout] }),
});
