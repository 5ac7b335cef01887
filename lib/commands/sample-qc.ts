import { command } from '../cli/command.js';
import { integer, outputFile } from '../cli/options.js';
import { aggregateOptions, outputOption, regionOption, sampleIdsOption } from '../cli/shared-options.js';
import { MULTIQC_ENDING } from '../formats/any-table/multiqc.js';
import { formatQcTable } from '../formats/any-table/qc-table.js';
import { readTable } from '../formats/read-table.js';
import { writeText } from '../io/write/output.js';
import { multiqcTable } from '../plot/qc/measures.js';
import { sampleQc } from '../sites/sample-qc.js';
import { selectSamples } from '../table/columns.js';
import { aggregated } from './shared/selection.js';

export default command({
  summary: "measure each sample's coverage, methylation, correlations and principal components",
  job: 'Summaries',
  options: {
    minValid: integer({ min: 1, default: 1, help: 'the fewest valid calls with which a sample covers a row' }),
    components: integer({ min: 1, default: 10, help: 'the most principal components to write' }),
    region: { ...regionOption, short: 'r' },
    sampleIds: sampleIdsOption,
    ...aggregateOptions,
    multiqc: {
      ...outputFile({
        omitFromCommand: true,
        help: `also write a table for MultiQC, whose name must end in ${MULTIQC_ENDING}`,
      }),
      warnIf: (path: string) =>
        path.endsWith(MULTIQC_ENDING)
          ? undefined
          : `will be found by MultiQC only if its name ends in ${MULTIQC_ENDING}`,
    },
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const { region, sampleIds } = options;
    let table = await readTable(inputs, { region, report });
    if (sampleIds) table = selectSamples(table, sampleIds);
    const qc = await sampleQc(await aggregated(table, options, report), { ...options, report });
    if (options.multiqc !== undefined) await writeText(multiqcTable(qc), options.multiqc);
    await writeText(formatQcTable({ ...qc, meta: [...qc.meta, ['command', output.command ?? '']] }), output.path);
  },
});
