import { command } from '../cli/command.js';
import { list } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { readSampleSheet } from '../formats/side-files/sample-sheet.js';
import { writeText } from '../io/write/output.js';

export default command({
  summary: "list a sample sheet's samples as plain text, for scripts and workflows",
  job: 'Summaries',
  operands: { usage: '[SHEET]', least: 0, most: 1 },
  options: {
    columns: list({ placeholder: 'COLUMNS', help: "add these columns after each sample's id" }),
    output: outputOption(),
  },
  async run({ options, inputs, output, report }) {
    const { sheet, ids } = await readSampleSheet(inputs[0], report);
    const columns = [ids, ...(options.columns ?? []).map((name) => sheet.values(name))];
    await writeText(ids.map((_, row) => `${columns.map((cells) => cells[row]).join('\t')}\n`).join(''), output.path);
  },
});
