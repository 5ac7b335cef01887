import { command } from '../cli/command.js';
import { list, toggle } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { ID_COLUMNS, readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeText } from '../io/write/output.js';

export default command({
  summary: "list a sample sheet's samples as plain text, for scripts and workflows",
  job: 'Summaries',
  operands: { usage: '[SHEET]', least: 0, most: 1 },
  options: {
    columns: list({ placeholder: 'COLUMNS', help: "add these columns after each sample's id" }),
    listColumns: toggle({ conflicts: ['columns'], help: 'list the columns besides the ids, in place of the samples' }),
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const { sheet, ids } = await readSampleSheet(inputs[0], report);
    if (options.listColumns) {
      const names = sheet.columns.filter((name, column) => name !== '' && column !== sheet.find(...ID_COLUMNS));
      return writeText(names.map((name) => `${name}\n`).join(''), output.path);
    }
    const columns = [ids, ...(options.columns ?? []).map((name) => sheet.values(name))];
    await writeText(ids.map((_, row) => `${columns.map((cells) => cells[row]).join('\t')}\n`).join(''), output.path);
  },
});
