import { command } from '../cli/command.js';
import { BEDMETHYL, FAILED_CALLS } from '../formats/site-exports/layouts.js';
import type { Column } from '../sites/export/columns.js';
import { exportOptions, exportSites, FILES_OR_STORES } from './shared/site-export.js';

const DETAILS: Column[] = ['other codes', ...FAILED_CALLS.map((field) => ({ field, isOptional: true }))];

export default command({
  summary: "write each sample's sites as a bedMethyl",
  job: 'Table to files',
  operands: FILES_OR_STORES,
  options: exportOptions,
  async run(run) {
    const { layout } = run.options;
    const asModkit = layout === 'community' && { details: DETAILS, eachCode: !run.given('modificationCountColumn') };
    await exportSites(run, { layout: BEDMETHYL[layout], ...asModkit });
  },
});
