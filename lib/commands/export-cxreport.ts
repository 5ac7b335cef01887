import { command } from '../cli/command.js';
import { inputFile } from '../cli/options.js';
import { referenceSpec } from '../cli/shared-options.js';
import { exportOptions, exportSites, FILES_OR_STORES } from '../cli/site-export.js';
import { CXREPORT } from '../formats/exports/layouts.js';
import { openFasta } from '../formats/fasta/fasta.js';
import { TRINUCLEOTIDE, withContexts } from '../sites/export/contexts.js';

export default command({
  summary: "write each sample's sites as a Bismark cytosine report",
  job: 'Table to files',
  operands: FILES_OR_STORES,
  options: {
    ref: inputFile({ ...referenceSpec, help: "the reference, for each cytosine's context and strand" }),
    ...exportOptions,
  },
  async run(run) {
    const { options, report } = run;
    const fasta = options.ref === undefined ? undefined : await openFasta(options.ref, report);
    await exportSites(run, {
      layout: CXREPORT[options.layout],
      wishes: fasta ? [] : [TRINUCLEOTIDE],
      stage: (header, batches) => withContexts(header, batches, fasta, report),
    });
  },
});
