import { command } from '../cli/command.js';
import { list, text, toggle } from '../cli/options.js';
import { outputOptions } from '../cli/shared-options.js';
import { adjustTable, defaultFamilyColumns } from '../dmr/adjust/adjust-table.js';
import { readDelimited, writeDelimited } from '../formats/any-table/delimited.js';
import { areFoundRegions } from '../formats/dmr/columns.js';
import { P_VALUE_COLUMN, Q_VALUE_COLUMN } from '../formats/dmr/dmr-test.js';
import { InputError } from '../io/errors.js';

export default command({
  summary: 'add Benjamini-Hochberg q-values to any table of p-values',
  job: 'Differences',
  options: {
    column: text({ placeholder: 'COLUMN', default: P_VALUE_COLUMN, help: 'the p-values, by name or by number from 1' }),
    by: list({
      placeholder: 'COLUMNS',
      help: 'adjust apart the rows that differ in these (default: name,group_1,group_2 in a DMR table)',
    }),
    oneFamily: toggle({ conflicts: ['by'], help: 'adjust all rows together' }),
    outputColumn: text({ placeholder: 'NAME', default: Q_VALUE_COLUMN, help: 'the name of the new column' }),
    ...outputOptions,
  },
  async run({ options, inputs, output, report }) {
    const table = await readDelimited(inputs, report);
    if (areFoundRegions(table.columns)) {
      const problem = "has only the best of dmr-find's windows, so adjusting its rows would be far too lenient";
      throw new InputError(`${problem}; use the ${Q_VALUE_COLUMN} that dmr-find gave`, { file: table.file });
    }
    const by = options.oneFamily ? [] : (options.by ?? defaultFamilyColumns(table));
    const rows = adjustTable(table, { column: options.column, by }, report);
    await writeDelimited(table, [options.outputColumn], rows, output, { asWritten: true });
  },
});
