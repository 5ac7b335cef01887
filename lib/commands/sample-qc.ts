import { command } from '../cli/command.js';
import { integer } from '../cli/options.js';
import { aggregateOptions, outputOption, regionOption, sampleIdsOption } from '../cli/shared-options.js';
import { formatQcTable } from '../formats/any-table/qc-table.js';
import { readTable } from '../formats/read-table.js';
import { writeText } from '../io/write/output.js';
import { sampleQc } from '../sites/sample-qc.js';
import { selectSamples } from '../table/columns.js';
import { aggregated } from './shared/selection.js';

export default command({
  summary: "each sample's coverage, methylation, correlations and principal components",
  job: 'Summaries',
  options: {
    minValid: integer({ min: 1, default: 1, help: 'the fewest valid calls with which a sample covers a row' }),
    components: integer({ min: 1, default: 10, help: 'the most principal components to write' }),
    region: { ...regionOption, short: 'r' },
    sampleIds: sampleIdsOption,
    ...aggregateOptions,
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const { region, sampleIds } = options;
    let table = await readTable(inputs, { region, report });
    if (sampleIds) table = selectSamples(table, sampleIds);
    const qc = await sampleQc(await aggregated(table, options, report), { ...options, report });
    await writeText(formatQcTable({ ...qc, meta: [...qc.meta, ['command', output.command ?? '']] }), output.path);
  },
});
