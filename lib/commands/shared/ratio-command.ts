// The shared body of the tools that turn a table of population totals into ratios.
import { type Command, command } from '../../cli/command.js';
import { outputOptions } from '../../cli/shared-options.js';
import { type RatioTable, writeRatios } from '../../formats/popgen/ratio-table.js';
import { readTable } from '../../formats/read-table.js';
import type { Header } from '../../table/header.js';

/** A tool that writes one view of a diversity table. */
export function ratioCommand(summary: string, view: (header: Header) => RatioTable): Command<typeof outputOptions> {
  return command({
    summary,
    job: 'Populations',
    options: outputOptions,
    async run({ inputs, output, report }) {
      const table = await readTable(inputs, { writtenBy: 'vcf-diversity', report });
      await writeRatios(table, view(table.header), output);
    },
  });
}
