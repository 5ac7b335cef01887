import { command } from '../cli/command.js';
import { inputFile } from '../cli/options.js';
import { referenceSpec } from '../cli/shared-options.js';
import { openFasta } from '../formats/fasta/fasta.js';
import { CXREPORT } from '../formats/site-exports/layouts.js';
import { TRINUCLEOTIDE, withContexts } from '../sites/export/contexts.js';
import { exportOptions, exportSites, FILES_OR_STORES } from './shared/site-export.js';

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
      optionalTexts: fasta ? [] : [TRINUCLEOTIDE],
      stage: (header, batches) => withContexts(header, batches, fasta, report),
    });
  },
});
