import { command } from '../cli/command.js';
import { choice } from '../cli/options.js';
import { outputOption } from '../cli/shared-options.js';
import { cellsOf } from '../formats/exports/cells.js';
import { formatInName, TABLE_FORMATS, writeCells } from '../formats/exports/table.js';
import { readDelimited } from '../formats/text/delimited.js';

export default command({
  summary: 'write any table as CSV, JSON, a workbook or Arrow',
  job: 'Table to files',
  options: {
    format: choice(TABLE_FORMATS, { help: 'what to write (default: as the name of -o says, or csv)' }),
    output: outputOption(),
  },
  async run({ options, inputs, output: { path }, report }) {
    await writeCells(cellsOf(await readDelimited(inputs), report), options.format ?? formatInName(path) ?? 'csv', path);
  },
});
