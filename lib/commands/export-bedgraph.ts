import { command } from '../cli/command.js';
import { list, text, toggle } from '../cli/options.js';
import { outputOptions, regionOption } from '../cli/shared-options.js';
import { formatBedGraph } from '../formats/bedgraph.js';
import { readTable } from '../formats/read-table.js';
import { writeRows } from '../formats/write-table.js';
import { percentTrack } from '../sites/percent-track.js';
import { parseCode } from '../table/codes.js';

export default command({
  summary: "write one sample's percentage of modified calls as a bedGraph",
  job: 'Table to files',
  options: {
    modCodes: list({ short: 'm', help: 'add the calls of these codes; needed when the input has several' }),
    sampleIds: text({ placeholder: 'SAMPLE', help: 'the sample; needed when the input has several' }),
    negativeStrandValues: toggle({ help: 'make values on the minus strand negative' }),
    region: regionOption,
    ...outputOptions,
  },
  async run({ options, inputs, output, report }) {
    const { modCodes, sampleIds: sample, negativeStrandValues, region } = options;
    const table = await readTable(inputs, { region, report });
    const track = percentTrack(table, { codes: modCodes?.map(parseCode), sample, negativeStrandValues });
    await writeRows(formatBedGraph(track), output);
  },
});
