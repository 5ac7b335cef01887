// The shared body of the tools that turn a table of population totals into statistics.
import { type Command, command, type Context } from '../../cli/command.js';
import { integer, toggle } from '../../cli/options.js';
import { outputOptions } from '../../cli/shared-options.js';
import { writeRatios, writeTotalRatios } from '../../formats/popgen/ratio-table.js';
import { readTable } from '../../formats/read-table.js';
import type { Report } from '../../popgen/statistics/terms.js';
import { totalsOf } from '../../popgen/statistics/total.js';
import { withVariantSites } from '../../popgen/statistics/variant-sites.js';
import type { Header } from '../../table/header.js';

export const ratioOptions = {
  total: toggle({ conflicts: ['tabix'], help: 'sum all the rows, and give one value for the whole input' }),
  variantSites: toggle({
    help: "add a column with each window's variant sites; vcf-diversity must have had variants in --stats",
  }),
  minSites: integer({
    min: 0,
    help: 'write NaN for windows with fewer variant sites; vcf-diversity must have had variants in --stats',
  }),
  ...outputOptions,
};

export async function writeReport(
  { options, inputs, output, report }: Context<typeof ratioOptions>,
  view: (header: Header) => Report,
): Promise<void> {
  const table = await readTable(inputs, { writtenBy: 'vcf-diversity', report });
  const ratios = withVariantSites(view(table.header), table.header, options, report);
  await (options.total ? writeTotalRatios(await totalsOf(table), ratios, output) : writeRatios(table, ratios, output));
}

/** A tool that writes one view of a diversity table, and has no flags of its own. */
export function ratioCommand(summary: string, view: (header: Header) => Report): Command<typeof ratioOptions> {
  return command({ summary, job: 'Populations', options: ratioOptions, run: (context) => writeReport(context, view) });
}
