import { type RatioTable, writeRatios } from '../formats/ratio-table.js';
import { readTable } from '../formats/read-table.js';
import type { Header } from '../table/header.js';
import { type Command, command } from './command.js';
import { outputOptions } from './shared-options.js';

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
