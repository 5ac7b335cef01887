import { command } from '../cli/command.js';
import { choice } from '../cli/options.js';
import { anyFormatOutputOption } from '../cli/shared-options.js';
import { cellsOf } from '../formats/any-table/cells.js';
import { readDelimited } from '../formats/any-table/delimited.js';
import { formatInName, TABLE_FORMATS, writeCells } from '../formats/any-table/export.js';
import { quote, UsageError } from '../io/errors.js';

export default command({
  summary: 'write any table as CSV, JSON, a workbook or Arrow',
  job: 'Table to files',
  options: {
    format: choice(TABLE_FORMATS, { help: 'what to write (default: as the name of -o says, or csv)' }),
    output: anyFormatOutputOption,
  },
  async run({ options, inputs, output: { path }, report }) {
    const format = options.format ?? formatInName(path);
    if (format === undefined && /\.(tsv|tab|bed|xls|ods|parquet)(\.gz)?$/i.test(path))
      throw new UsageError(
        `${quote(path)} names a format that is not written; choose from ${TABLE_FORMATS.join(', ')}`,
      );
    const table = await readDelimited(inputs, report);
    if (table.width === 1 && /[,;]/.test(table.headerLine ?? ''))
      report.warn(`${table.file}: has no delimiter that gives its rows one width, so each line is one cell`);
    await writeCells(cellsOf(table, report), format ?? 'csv', path);
  },
});
